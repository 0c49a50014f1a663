/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file The modem: packets of bytes to samples and back. Link with libtanner-radio.
 *
 *  A block code sends each packet as a *burst*. A convolutional code sends one *stream* of packets,
 *  which a receiver can join at any time. A sample is two floats, I and Q. Each object belongs to
 *  one thread at a time, and its results do not depend on how the input is cut into calls. */
#ifndef TANNER_RADIO_H
#define TANNER_RADIO_H

#include <tanner/code.h>

#define TANNER_RADIO_WAVEFORM 2          /**< The version of the waveform; 1 is the PSK modem's. */
#define TANNER_RADIO_MAX_PACKET 65535    /**< Bytes in a packet, which may also be empty. */
#define TANNER_RADIO_MIN_SAMPLES 2       /**< Samples in a symbol, at least */
#define TANNER_RADIO_MAX_SAMPLES 10000   /**< and at most. It need not be a whole number. */
#define TANNER_RADIO_MAX_SEARCH_RANGE 16 /**< In symbol rates. */
#define TANNER_RADIO_ROLL_OFF 0.35       /**< The signal is 1.35 symbol rates wide. */
#define TANNER_RADIO_AMPLITUDE 0.4 /**< The RMS of the samples sent, whose peaks stay under 1. */

/** The defaults of every interface. */
#define TANNER_RADIO_USUAL_CODE "wifi-1944-1/2"
#define TANNER_RADIO_USUAL_MODULATION "qpsk"
#define TANNER_RADIO_USUAL_SAMPLES 4
#define TANNER_RADIO_USUAL_SEARCH_RANGE 0.5

/** The name of modulation number `index`, or NULL past the last. */
TANNER_API const char *tanner_radio_modulation_name(size_t index);

/** Where a packet's bytes belong in a longer transfer, such as a file. Sending it costs 10 bytes.
 */
typedef struct {
    uint32_t transfer; /**< Chosen by the sender, to tell its transfers from all others. */
    uint64_t offset;   /**< Of the packet's first byte, below 2^47. */
    bool is_last;      /**< The transfer ends with this packet. */
} tanner_radio_position;

/** A piece of a burst or stream. The library may add fields at the end. */
typedef struct {
    const float *samples;
    size_t count;          /**< Never 0. */
    bool is_start, is_end; /**< The burst or stream begins, or ends, with this piece. */
    uint64_t burst_length; /**< The samples in the whole burst; 0 for a stream. */
} tanner_radio_samples;

/** Receives samples in order, which are valid until it returns. */
typedef void tanner_radio_sample_sink(void *user, const tanner_radio_samples *piece);

typedef struct tanner_radio_transmitter tanner_radio_transmitter;

/** `code` must outlive the transmitter, which allocates only here. */
TANNER_API tanner_radio_transmitter *tanner_radio_transmitter_create(const tanner_code *code,
                                                                     const char *modulation,
                                                                     double samples_per_symbol,
                                                                     tanner_error *err);
TANNER_API void tanner_radio_transmitter_destroy(tanner_radio_transmitter *transmitter);

/** Sends a packet. A burst reaches `sink` whole before this returns. A stream goes out in frames of
 *  12,000 to 35,000 symbols, each as soon as it is full. `position` may be NULL. A packet or an
 *  offset that is too large is refused, and changes nothing. */
TANNER_API bool tanner_radio_transmitter_push(tanner_radio_transmitter *transmitter,
                                              const uint8_t *data, size_t size,
                                              const tanner_radio_position *position,
                                              tanner_radio_sample_sink *sink, void *user,
                                              tanner_error *err);

/** Fills the rest of a stream's frame with idle bytes, and sends it. Call it whenever the radio
 *  needs samples and the source is silent. Between bursts there is nothing to send. */
TANNER_API void tanner_radio_transmitter_idle(tanner_radio_transmitter *transmitter,
                                              tanner_radio_sample_sink *sink, void *user);

/** Ends a stream, if one has begun, with its tail. The next packet begins a new one. */
TANNER_API void tanner_radio_transmitter_finish(tanner_radio_transmitter *transmitter,
                                                tanner_radio_sample_sink *sink, void *user);

/** The bytes of packet that fill one codeword, or several short ones, with nothing left over, when
 *  they are sent with a position. Of a stream: a size at which the framing costs under 1%. */
TANNER_API size_t tanner_radio_transmitter_packet_size(const tanner_radio_transmitter *transmitter);

/** A packet that arrived or failed. The library may add fields at the end. */
typedef struct {
    /** Its CRC holds. If not, `data` is the best guess, or is empty where a part of a stream was
     *  lost, with any number of packets in it. */
    bool ok;
    const uint8_t *data;
    size_t size;
    const tanner_radio_position *position; /**< NULL if none was sent, or the packet is not `ok`. */
    const char *code, *modulation;
    double snr_db;           /**< Es/N0, of late. */
    double frequency_offset; /**< In cycles per sample: times the sample rate, it is in Hz. */
    uint64_t sample;         /**< Where its burst, or the latest frame of its stream, began. */
    uint32_t sequence;       /**< The number of that burst or frame, modulo 1024. */
} tanner_radio_packet;

/** Receives packets in order. Each is valid until it returns. */
typedef void tanner_radio_packet_sink(void *user, const tanner_radio_packet *packet);

/** Receives the payload's symbols, equalised and at unit gain, for a plot of the constellation. */
typedef void tanner_radio_symbol_sink(void *user, const float *symbols, size_t count);

/** What a receiver has seen since it was created. The library may add fields at the end. */
typedef struct {
    /** A signal with a good header has been heard within the last 65,536 symbols. */
    bool locked;
    /** These describe the latest signal. Before there is one, the names are "" and the numbers NaN.
     */
    const char *code, *modulation;
    double snr_db, frequency_offset; /**< As in a packet. */
    double clock_offset_ppm;         /**< Positive if its symbols come too fast. */
    bool is_mirrored;                /**< I and Q are swapped. */
    bool is_equalized;               /**< It has echoes. */

    uint64_t samples,
        bad_samples;  /**< The bad ones were not finite or over 1e15, and count as 0. */
    uint64_t headers; /**< Bursts, and frames of streams, whose header was good. */
    uint64_t packets, failed_packets, bytes; /**< `packets` and `bytes` count those that were ok. */
    /** Codewords, or segments of streams; those that failed in the end; those that only decoded
     *  after synchronising again with the decoder's help; and the iterations of them all. */
    uint64_t codewords, failed_codewords, rescued_codewords, iterations;
    /** The bits sent in the codewords that decoded, and how many of them the decoder corrected.
     *  Their ratio is the error rate before decoding. */
    uint64_t channel_bits, corrected_bits;

    /** Headers that were good but could not be followed, such as those of an unknown code, and a
     *  line for people about the latest, or "". */
    uint64_t refused_headers;
    const char *refusal;

    /** `snr_db` less the threshold that the standard gives for the latest frame; else NaN. */
    double margin_db;
} tanner_radio_status;

typedef struct tanner_radio_receiver tanner_radio_receiver;

/** Creates a receiver for every modulation and built-in code. It allocates again only when a header
 *  names a code that is not among the last four.
 *  @param frequency_offset Where the signal is expected, in cycles per sample, from -0.5 to 0.5.
 *  @param search_range     How far from there it may be, to either side, in symbol rates.
 *  @param options          Of the decoder's it takes `rule` (a soft one), `iterations`, for
 *                          streams `window`, and for the header and short codes `osd`. */
TANNER_API tanner_radio_receiver *
tanner_radio_receiver_create(double samples_per_symbol, double frequency_offset,
                             double search_range, const tanner_options *options, tanner_error *err);
TANNER_API void tanner_radio_receiver_destroy(tanner_radio_receiver *receiver);

/** Makes known a code that is not built in, up to 16 of them. It must outlive the receiver. A
 *  built-in code is accepted too, and changes nothing. */
TANNER_API bool tanner_radio_receiver_add_code(tanner_radio_receiver *receiver,
                                               const tanner_code *code, tanner_error *err);

/** From now on gives `sink` the symbols, from within the next two functions. NULL stops that. */
TANNER_API void tanner_radio_receiver_watch(tanner_radio_receiver *receiver,
                                            tanner_radio_symbol_sink *sink, void *user);

/** Takes any number of samples, at any level from 1e-15 to 1e15. A burst's packet reaches `sink`
 *  with the burst's last sample. A stream's packets lag by the latency of its decoder. */
TANNER_API void tanner_radio_receiver_push(tanner_radio_receiver *receiver, const float *samples,
                                           size_t count, tanner_radio_packet_sink *sink,
                                           void *user);

/** Ends the input, and gives `sink` all that can still be decoded. More input may follow, as
 *  another recording would. */
TANNER_API void tanner_radio_receiver_finish(tanner_radio_receiver *receiver,
                                             tanner_radio_packet_sink *sink, void *user);

/** The receiver owns the status, and keeps it up to date. */
TANNER_API const tanner_radio_status *
tanner_radio_receiver_status(const tanner_radio_receiver *receiver);

#endif
