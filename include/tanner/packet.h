/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Packets and HARQ.
 *
 *  These functions send packets of bytes over either kind of code, and retransmit them by hybrid
 *  ARQ (HARQ) with incremental redundancy. A packet consists of a header, which has a code and a
 *  CRC of its own, and a payload with a CRC-32. See docs/reference/packet-layer.md.
 *
 *  A format never changes, so threads may share it. Every other object may be used by one thread at
 *  a time, and does not allocate for each packet. A function that creates an object returns NULL on
 *  failure. */
#ifndef TANNER_PACKET_H
#define TANNER_PACKET_H

#include <tanner/decode.h>
#include <tanner/pattern.h>

#define TANNER_PACKET_VERSION 1       /**< The version of the packet layout. */
#define TANNER_MAX_PACKET_BYTES 65536 /**< The most bytes in a packet. */
/** The most bytes that a decoder can use for the LLRs of failed packets. */
#define TANNER_MAX_PACKET_MEMORY 2000000000
/** The most transmissions of one packet. Their redundancy indices count from 0. */
#define TANNER_MAX_TRANSMISSIONS 16
/** The most formats that one decoder can know at a time. */
#define TANNER_MAX_PACKET_FORMATS 32
/** The most packets that can await an acknowledgement. It is half the range of the packet numbers,
 *  so that a late acknowledgement is never taken for that of a new packet. */
#define TANNER_MAX_HARQ_HISTORY 32768

/** What both ends of a link must agree on: a code, and which of its bits each transmission
 *  carries. */
typedef struct tanner_packet_format tanner_packet_format;

/** Creates a format in which every transmission carries all the bits that the puncture `mask`
 *  leaves. The mask may be NULL or empty. `code` must outlive the format. */
TANNER_API tanner_packet_format *tanner_packet_format_create(const tanner_code *code,
                                                             const char *mask, tanner_error *err);

/** Creates a format for HARQ with incremental redundancy. `code` must outlive the format.
 *  @param rates Decreasing code rates, such as "5/6,2/3,1/2". The first transmission has the first
 *      rate, and each retransmission adds the bits that lower it to the next. After the last rate,
 *      the transmissions repeat from the first.
 *  @param order The order in which bits are punctured. It may be destroyed afterwards, and NULL
 *      means tanner_puncture_order_default(). */
TANNER_API tanner_packet_format *
tanner_packet_format_create_nested(const tanner_code *code, const char *rates,
                                   const tanner_puncture_order *order, tanner_error *err);

/** Frees a format. NULL is allowed. */
TANNER_API void tanner_packet_format_destroy(tanner_packet_format *format);

/** Creates a puncture order of a code's parity bits, which keeps the punctured bits apart in the
 *  Tanner graph. For NR it is the standard's order, up to the core parity bits. The same code
 *  always gets the same order. The caller must destroy it. */
TANNER_API tanner_puncture_order *tanner_puncture_order_default(const tanner_code *code,
                                                                tanner_error *err);

/** Returns the number of bits in one transmission of a packet of `length` bytes, including its
 *  header. `redundancy` is the index of the transmission, from 0. Returns 0 if either is out of
 *  range. */
TANNER_API size_t tanner_packet_size(const tanner_packet_format *format, size_t length,
                                     size_t redundancy, tanner_error *err);

/** Returns the number of bits in the header of a packet of `length` bytes. `length` must be in
 *  range. */
TANNER_API size_t tanner_packet_header_size(const tanner_packet_format *format, size_t length);

/** Turns packets of bytes into the bits to transmit. */
typedef struct tanner_packet_encoder tanner_packet_encoder;

/** Creates an encoder. `format` must outlive it. */
TANNER_API tanner_packet_encoder *tanner_packet_encoder_create(const tanner_packet_format *format,
                                                               tanner_error *err);
/** Frees an encoder. NULL is allowed. */
TANNER_API void tanner_packet_encoder_destroy(tanner_packet_encoder *encoder);

/** Encodes one transmission of a packet of `length` bytes. Returns false where tanner_packet_size()
 *  fails.
 *  @param number The packet number, by which a decoder recognises a retransmission.
 *  @param redundancy The index of the transmission, which is 0 for the first.
 *  @param bits Receives tanner_packet_size() bits, one per byte. */
TANNER_API bool tanner_packet_encode(tanner_packet_encoder *encoder, const uint8_t *bytes,
                                     size_t length, uint16_t number, size_t redundancy,
                                     uint8_t *bits, tanner_error *err);

/** The sending side of HARQ. It numbers the packets, and decides from the receiver's feedback what
 *  to retransmit. The caller stores the packets in `history` + 1 slots, and the sender names the
 *  slot of each. */
typedef struct tanner_harq_sender tanner_harq_sender;

/** What the caller must do with a packet. */
typedef enum {
    TANNER_HARQ_SEND,       /**< Encode the packet and transmit it. */
    TANNER_HARQ_DELIVERED,  /**< The packet has arrived, and its slot is free. */
    TANNER_HARQ_UNDELIVERED /**< The sender gives the packet up, and its slot is free. */
} tanner_harq_action;

/** An instruction from the sender. It is valid until the sender's next call, and the library may
 *  add fields at the end. */
typedef struct {
    tanner_harq_action action; /**< What to do. */
    size_t slot;               /**< The slot that holds the packet. */
    uint16_t number;           /**< The packet number, for tanner_packet_encode(). */
    size_t redundancy;         /**< The redundancy index, for tanner_packet_encode(). */
} tanner_harq_step;

/** Creates a sender that remembers up to `history` packets that await an acknowledgement, and gives
 *  a packet up after `transmissions` transmissions. */
TANNER_API tanner_harq_sender *tanner_harq_sender_create(size_t history, size_t transmissions,
                                                         tanner_error *err);
/** Frees a sender. NULL is allowed. */
TANNER_API void tanner_harq_sender_destroy(tanner_harq_sender *sender);

/** Registers a new packet, and returns the instruction for its first transmission. If the history
 *  is full, the packet that has waited longest is forgotten. */
TANNER_API const tanner_harq_step *tanner_harq_sender_add(tanner_harq_sender *sender);

/** Takes the receiver's ACK (`ok` is true) or NACK for packet `number`, and returns what to do with
 *  that packet. A negative `number`, as after a lost header or a timeout, means the packet that has
 *  waited longest. Returns NULL if no such packet awaits an acknowledgement. */
TANNER_API const tanner_harq_step *tanner_harq_sender_feedback(tanner_harq_sender *sender, bool ok,
                                                               int32_t number);

/** The outcome of decoding a transmission. From TANNER_PACKET_TRUNCATED on, the header was decoded.
 *  The values will not change, but more may be added. */
typedef enum {
    TANNER_PACKET_OK,            /**< The payload's CRC is correct. */
    TANNER_PACKET_EMPTY,         /**< The input is empty. */
    TANNER_PACKET_HEADER,        /**< The header did not decode. */
    TANNER_PACKET_OTHER_VERSION, /**< The header has another version of the layout. */
    TANNER_PACKET_OTHER_CODE,    /**< The header is for another code, mask or set of rates. */
    TANNER_PACKET_TRUNCATED,     /**< Too few of the announced LLRs arrived. */
    TANNER_PACKET_CRC,           /**< The payload has errors that were not corrected. */
    /** The payload has errors, and its LLRs do not fit in the decoder's memory for soft
     *  combining. */
    TANNER_PACKET_NO_ROOM,
    TANNER_PACKET_DUPLICATE /**< The packet has already been delivered. */
} tanner_packet_status;

/** Returns a status as one word for programs, such as "crc". */
TANNER_API const char *tanner_packet_reason(tanner_packet_status status);
/** Returns a status as a sentence for the user. */
TANNER_API const char *tanner_packet_explanation(tanner_packet_status status);

/** The result of decoding one transmission. The library may add fields at the end. */
typedef struct {
    tanner_packet_status status; /**< Whether the packet arrived, and if not, why. */
    /** The format that the header names. It is NULL if no header was decoded, and then all the
     *  following fields are 0. */
    const tanner_packet_format *format;
    uint16_t number;      /**< The packet number from the header. */
    size_t redundancy;    /**< The redundancy index from the header. */
    size_t size;          /**< The number of LLRs in the transmission, including its header. */
    const uint8_t *bytes; /**< The payload, which is the best guess if the CRC is wrong. */
    /** The number of `bytes`. It is 0 for a duplicate, and if decoding was not attempted. */
    size_t length;
    uint32_t iterations; /**< The iterations of the slowest frame or segment. */
    uint32_t corrected;  /**< The number of payload LLRs whose sign the decoder changed. */
} tanner_packet;

/** Decodes packets, and soft-combines the transmissions of each. */
typedef struct tanner_packet_decoder tanner_packet_decoder;

/** Creates a decoder. `format` must outlive it.
 *  @param options A decoder's options, except those that set the format of the input and the
 *      output, and except `puncture`, which belongs to the format. `scale=auto` measures each
 *      packet separately.
 *  @param memory The number of bytes in which the LLRs of failed packets wait for a retransmission.
 *      When they are full, the oldest packets are discarded. */
TANNER_API tanner_packet_decoder *tanner_packet_decoder_create(const tanner_packet_format *format,
                                                               const tanner_options *options,
                                                               size_t memory, tanner_error *err);
/** Frees a decoder. NULL is allowed. */
TANNER_API void tanner_packet_decoder_destroy(tanner_packet_decoder *decoder);

/** Lets the decoder accept another format too. The header of each packet identifies its format.
 *
 *  Returns the format that the decoder now uses for such packets, or NULL on failure. That is
 *  either an equal format that it already had, or `format`, which must then stay valid until it is
 *  removed. */
TANNER_API const tanner_packet_format *tanner_packet_decoder_add(tanner_packet_decoder *decoder,
                                                                 const tanner_packet_format *format,
                                                                 tanner_error *err);
/** Removes a format that was added. The format with which the decoder was created always stays. */
TANNER_API void tanner_packet_decoder_remove(tanner_packet_decoder *decoder,
                                             const tanner_packet_format *format);

/** Replaces all the options, so those that `options` leaves out return to their defaults. If they
 *  are refused, it returns false and changes nothing. */
TANNER_API bool tanner_packet_decoder_update(tanner_packet_decoder *decoder,
                                             const tanner_options *options, tanner_error *err);

/** Returns the options in force for the code of the first format. In these, `scale` is always 1 and
 *  `invert` is always off. The decoder owns them. */
TANNER_API const tanner_options *
tanner_packet_decoder_options(const tanner_packet_decoder *decoder);

/** Finds how many LLRs tanner_packet_decode() needs, given the first `count`, so that a packet can
 *  be cut from a stream.
 *
 *  If it sets `*found`, the result is the size of the transmission. Otherwise, call it again with
 *  as many LLRs as it returned. If that many were already given, no header begins here. */
TANNER_API size_t tanner_packet_measure(tanner_packet_decoder *decoder, const float *soft,
                                        size_t count, bool *found);

/** Decodes the transmission that begins at the first LLR. Any LLRs after its end are ignored, and
 *  missing LLRs count as erasures. The result is valid until the next call. */
TANNER_API const tanner_packet *tanner_packet_decode(tanner_packet_decoder *decoder,
                                                     const float *soft, size_t count);

/** Cuts transmissions from a stream of LLRs. The caller *marks* each position where one may begin,
 *  as a preamble detector does, and the finder tries to decode a header there.
 *
 *  A valid header ends any transmission that began before it. A mark without a header is passed on
 *  too, so that it can be reported, unless it lies inside a transmission. The results do not depend
 *  on how the input is divided among calls. The finder buffers the longest transmission of the
 *  decoder's formats, at 4 bytes for each LLR. */
typedef struct tanner_burst_finder tanner_burst_finder;

/** Receives the LLRs that begin at a mark, for tanner_packet_decode(). `position` is the index of
 *  the mark in the input, and the LLRs are valid until the sink returns. The sink may use the
 *  decoder, but not the finder. */
typedef void tanner_burst_sink(void *user, uint64_t position, const float *llrs, size_t count);

/** Creates a finder that decodes headers with `decoder`, which must outlive it. */
TANNER_API tanner_burst_finder *tanner_burst_finder_create(tanner_packet_decoder *decoder,
                                                           tanner_error *err);
/** Frees a finder. NULL is allowed. */
TANNER_API void tanner_burst_finder_destroy(tanner_burst_finder *finder);

/** Marks the next LLR as a possible start. If the decoder has gained a format with longer
 *  transmissions, this allocates a larger buffer. If that fails it returns false, but the mark
 *  stands, and a transmission that does not fit is truncated. */
TANNER_API bool tanner_burst_finder_mark(tanner_burst_finder *finder, tanner_error *err);

/** Declares that no transmission may begin at the latest mark, whatever its header says. The mark
 *  then ends no other transmission, and is passed on like any mark without a header. */
TANNER_API void tanner_burst_finder_reject(tanner_burst_finder *finder);

/** Takes any number of LLRs, and passes the transmissions that they complete to `sink`. */
TANNER_API void tanner_burst_finder_push(tanner_burst_finder *finder, const float *llrs,
                                         size_t count, tanner_burst_sink *sink, void *user);

/** Passes on a complete transmission that is waiting only to learn whether a mark near its end has
 *  a header. Returns whether any mark is still waiting for LLRs. */
TANNER_API bool tanner_burst_finder_flush(tanner_burst_finder *finder, tanner_burst_sink *sink,
                                          void *user);

/** Ends the input. It passes on everything that is waiting, and resets the finder. */
TANNER_API void tanner_burst_finder_finish(tanner_burst_finder *finder, tanner_burst_sink *sink,
                                           void *user);

#endif
