/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  The modem.
 *
 *  The transmitter turns packets of bytes into complex baseband samples, and the receiver turns
 *  them back. Link with libtanner-radio.
 *
 *  With a block code, each packet is sent as a *burst*. With a convolutional code, all packets are
 *  sent in one continuous *stream*, which a receiver can join at any time.
 *
 *  A sample is two floats, I and Q. Each object may be used by one thread at a time, and its
 *  results do not depend on how the input is divided among calls. */
#ifndef TANNER_RADIO_H
#define TANNER_RADIO_H

#include <tanner/code.h>

/** The version of the waveform. Version 1 is that of the older PSK modem. */
#define TANNER_RADIO_WAVEFORM 2
/** The most bytes in a packet. A packet may also be empty. */
#define TANNER_RADIO_MAX_PACKET 65535
/** The fewest samples per symbol. The ratio need not be an integer. */
#define TANNER_RADIO_MIN_SAMPLES 2
#define TANNER_RADIO_MAX_SAMPLES 10000 /**< The most samples per symbol. */
/** The widest frequency search to either side, in multiples of the symbol rate. */
#define TANNER_RADIO_MAX_SEARCH_RANGE 16
/** The roll-off of the pulse. The signal's bandwidth is 1.35 times the symbol rate. */
#define TANNER_RADIO_ROLL_OFF 0.35
/** The RMS amplitude of the transmitted samples. Their peaks stay below 1. */
#define TANNER_RADIO_AMPLITUDE 0.4

/** The default code of the blocks, of Python and of the command. */
#define TANNER_RADIO_USUAL_CODE "wifi-1944-1/2"
#define TANNER_RADIO_USUAL_MODULATION "qpsk" /**< The default modulation. */
#define TANNER_RADIO_USUAL_SAMPLES 4         /**< The default number of samples per symbol. */
/** The default search range, in multiples of the symbol rate. */
#define TANNER_RADIO_USUAL_SEARCH_RANGE 0.5

/** Lists the names of the modem's modulations. Returns NULL past the last. */
TANNER_API const char *tanner_radio_modulation_name(size_t index);

/** Says where a packet's bytes belong in a longer transfer, such as a file. Sending it adds 10
 *  bytes to the packet. */
typedef struct {
    /** An identifier that the sender chooses, to distinguish this transfer from all others. */
    uint32_t transfer;
    /** The offset of the packet's first byte in the transfer. It must be below 2^47. */
    uint64_t offset;
    bool is_last; /**< Whether the transfer ends with this packet. */
} tanner_radio_position;

/** A piece of the transmitter's output. The library may add fields at the end. */
typedef struct {
    const float *samples; /**< The samples, with I and Q interleaved. */
    size_t count;         /**< The number of complex samples, which is never 0. */
    /** Whether the burst or stream begins with this piece, and whether it ends with it. */
    bool is_start, is_end;
    uint64_t burst_length; /**< The number of samples in the whole burst, or 0 for a stream. */
} tanner_radio_samples;

/** Receives the transmitter's samples in order. They are valid until it returns. */
typedef void tanner_radio_sample_sink(void *user, const tanner_radio_samples *piece);

/** The transmitting half of the modem. */
typedef struct tanner_radio_transmitter tanner_radio_transmitter;

/** Creates a transmitter, or returns NULL on failure. `modulation` is a name from
 *  tanner_radio_modulation_name(). `code` must outlive the transmitter, which allocates only
 *  here. */
TANNER_API tanner_radio_transmitter *tanner_radio_transmitter_create(const tanner_code *code,
                                                                     const char *modulation,
                                                                     double samples_per_symbol,
                                                                     tanner_error *err);
/** Frees a transmitter. NULL is allowed. */
TANNER_API void tanner_radio_transmitter_destroy(tanner_radio_transmitter *transmitter);

/** Transmits a packet of `size` bytes. `position` may be NULL.
 *
 *  A whole burst reaches `sink` before this returns. A stream is output in frames of 12,000 to
 *  35,000 symbols, each as soon as it is full. If the packet or its offset is too large, it returns
 *  false and changes nothing. */
TANNER_API bool tanner_radio_transmitter_push(tanner_radio_transmitter *transmitter,
                                              const uint8_t *data, size_t size,
                                              const tanner_radio_position *position,
                                              tanner_radio_sample_sink *sink, void *user,
                                              tanner_error *err);

/** Fills the rest of a stream's frame with idle bytes, and outputs that frame. Call it whenever the
 *  radio needs samples and there is no data to send. With a block code it outputs nothing, since
 *  there is no signal between bursts. */
TANNER_API void tanner_radio_transmitter_idle(tanner_radio_transmitter *transmitter,
                                              tanner_radio_sample_sink *sink, void *user);

/** Terminates the stream with its tail, if one has begun. The next packet begins a new stream. */
TANNER_API void tanner_radio_transmitter_finish(tanner_radio_transmitter *transmitter,
                                                tanner_radio_sample_sink *sink, void *user);

/** Returns an efficient packet size in bytes. With a block code, a packet of this size with a
 *  position exactly fills one codeword, or several short ones. With a stream, it keeps the overhead
 *  of each packet below 1%. */
TANNER_API size_t tanner_radio_transmitter_packet_size(const tanner_radio_transmitter *transmitter);

/** A received packet, which may have failed. The library may add fields at the end. */
typedef struct {
    bool ok; /**< Whether the packet's CRC is correct. */
    /** The payload, which is the best guess if `ok` is false. A failed packet that is empty stands
     *  for a lost part of a stream, which may have held any number of packets. */
    const uint8_t *data;
    size_t size; /**< The number of bytes in `data`. */
    /** Its position in a transfer. It is NULL if none was sent, or if `ok` is false. */
    const tanner_radio_position *position;
    /** The names of the code and the modulation that the packet was sent with. */
    const char *code, *modulation;
    double snr_db; /**< The recent Es/N0, in dB. */
    /** The carrier's offset in cycles per sample. Multiply it by the sample rate to get Hz. */
    double frequency_offset;
    /** The index of the input sample at which its burst, or the latest frame of its stream,
     *  began. */
    uint64_t sample;
    uint32_t sequence; /**< The sequence number of that burst or frame, modulo 1024. */
} tanner_radio_packet;

/** Receives the packets in order. Each is valid until the sink returns. */
typedef void tanner_radio_packet_sink(void *user, const tanner_radio_packet *packet);

/** Receives `count` complex symbols of the payload, equalised and at unit gain, for a constellation
 *  plot. */
typedef void tanner_radio_symbol_sink(void *user, const float *symbols, size_t count);

/** The state of a receiver, and its totals since it was created. The library may add fields at the
 *  end.
 *
 *  The fields from `code` to `is_equalized` describe the latest signal. Until there is one, the
 *  names are "" and the numbers are NaN. */
typedef struct {
    bool locked; /**< Whether a valid header has been received within the last 65,536 symbols. */
    /** The names of the signal's code and modulation. */
    const char *code, *modulation;
    /** Es/N0 in dB, and the carrier's offset in cycles per sample. */
    double snr_db, frequency_offset;
    /** The offset of the symbol clock in parts per million. It is positive if the symbols arrive
     *  too fast. */
    double clock_offset_ppm;
    bool is_mirrored; /**< Whether I and Q are swapped. */
    /** Whether the signal has multipath echoes, which the equaliser removes. */
    bool is_equalized;

    /** The number of input samples, and the number of them that were replaced by 0 because they
     *  were not finite or were above 1e15. */
    uint64_t samples, bad_samples;
    /** The number of bursts, and of frames of streams, whose header was valid. */
    uint64_t headers;
    /** The number of good packets, the number of failed packets, and the bytes in the good
     *  packets. */
    uint64_t packets, failed_packets, bytes;
    /** `codewords` counts codewords, or segments of streams, and `failed_codewords` those that
     *  never decoded. `rescued_codewords` counts those that decoded only after the receiver had
     *  synchronised again with the decoder's help. `iterations` is the total over all codewords. */
    uint64_t codewords, failed_codewords, rescued_codewords, iterations;
    /** The number of transmitted bits in the codewords that decoded, and the number of those that
     *  the decoder corrected. Their ratio is the bit error rate before decoding. */
    uint64_t channel_bits, corrected_bits;

    /** The number of valid headers whose payload the receiver could not handle, as when they name
     *  an unknown code. */
    uint64_t refused_headers;
    /** One line for the user on why the latest such header was refused, or "". */
    const char *refusal;

    /** The link margin in dB, which is `snr_db` minus the threshold that the standard gives for the
     *  latest frame. It is NaN where there is no such threshold. */
    double margin_db;
} tanner_radio_status;

/** A receiver of samples. It recovers the gain, carrier frequency, timing and phase, and decodes
 *  the packets. */
typedef struct tanner_radio_receiver tanner_radio_receiver;

/** Creates a receiver for every modulation and every built-in code, or returns NULL on failure. It
 *  allocates again only when a header names a code that is not among the last four that were used.
 *  @param samples_per_symbol The sample rate divided by the symbol rate.
 *  @param frequency_offset The expected centre frequency of the signal, in cycles per sample, from
 *      -0.5 to 0.5.
 *  @param search_range How far to search on either side of that, in multiples of the symbol rate.
 *  @param options Of the decoder's options it takes `rule` (a soft one), `iterations`, `window` for
 *      streams, and `osd` for the header and for short codes. */
TANNER_API tanner_radio_receiver *
tanner_radio_receiver_create(double samples_per_symbol, double frequency_offset,
                             double search_range, const tanner_options *options, tanner_error *err);
/** Frees a receiver. NULL is allowed. */
TANNER_API void tanner_radio_receiver_destroy(tanner_radio_receiver *receiver);

/** Lets the receiver decode a code that is not built in. Up to 16 can be added, and each must
 *  outlive the receiver. Adding a built-in code has no effect. Returns false on failure. */
TANNER_API bool tanner_radio_receiver_add_code(tanner_radio_receiver *receiver,
                                               const tanner_code *code, tanner_error *err);

/** Sets a sink for the equalised symbols, or removes it if `sink` is NULL. It is called from within
 *  tanner_radio_receiver_push() and tanner_radio_receiver_finish(). */
TANNER_API void tanner_radio_receiver_watch(tanner_radio_receiver *receiver,
                                            tanner_radio_symbol_sink *sink, void *user);

/** Takes any number of complex samples, at any amplitude from 1e-15 to 1e15. The packet of a burst
 *  reaches `sink` as soon as the burst's last sample is pushed. The packets of a stream lag by the
 *  latency of its decoder. */
TANNER_API void tanner_radio_receiver_push(tanner_radio_receiver *receiver, const float *samples,
                                           size_t count, tanner_radio_packet_sink *sink,
                                           void *user);

/** Ends the input, and passes everything that can still be decoded to `sink`. Any input that
 *  follows is treated as a new recording. */
TANNER_API void tanner_radio_receiver_finish(tanner_radio_receiver *receiver,
                                             tanner_radio_packet_sink *sink, void *user);

/** Returns the receiver's status. The receiver owns it, and keeps it up to date. */
TANNER_API const tanner_radio_status *
tanner_radio_receiver_status(const tanner_radio_receiver *receiver);

#endif
