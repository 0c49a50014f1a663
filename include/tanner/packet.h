/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Packets of bytes over either kind of code, and HARQ with incremental redundancy.
 *
 *  A packet goes out as a header with a code and CRC of its own, and a payload with a CRC-32.
 *  docs/packets.md defines the layout. A format never changes, so threads may share it. Each other
 *  object belongs to one thread at a time, and does not allocate for a packet. */
#ifndef TANNER_PACKET_H
#define TANNER_PACKET_H

#include <tanner/decode.h>
#include <tanner/pattern.h>

#define TANNER_PACKET_VERSION 1
#define TANNER_MAX_PACKET_BYTES 65536
#define TANNER_MAX_PACKET_MEMORY 2000000000 /**< Bytes in which a decoder keeps LLRs. */
#define TANNER_MAX_TRANSMISSIONS 16         /**< Of one packet: redundancy indices count from 0. */
#define TANNER_MAX_PACKET_FORMATS 32        /**< That one decoder knows at a time. */
/** Half of the packet numbers, so that a late answer never meets a new packet. */
#define TANNER_MAX_HARQ_HISTORY 32768

/** What both ends must agree on: a code, and which of its bits each transmission sends. */
typedef struct tanner_packet_format tanner_packet_format;

/** Every transmission sends all the bits that the puncture `mask` leaves. The mask may be NULL or
 *  empty. `code` must outlive the format. */
TANNER_API tanner_packet_format *tanner_packet_format_create(const tanner_code *code,
                                                             const char *mask, tanner_error *err);

/** For incremental redundancy. `rates` fall, as in "5/6,2/3,1/2": the first transmission has the
 *  first rate, and each later one adds the bits that make up the next. After the last they begin
 *  again. `order` need not outlive the format, and NULL means tanner_puncture_order_default(). */
TANNER_API tanner_packet_format *
tanner_packet_format_create_nested(const tanner_code *code, const char *rates,
                                   const tanner_puncture_order *order, tanner_error *err);

TANNER_API void tanner_packet_format_destroy(tanner_packet_format *format);

/** An order of a code's parity bits that keeps the missing ones apart in the graph. For NR it is
 *  the standard's, up to the core parity. A code always gets the same order. */
TANNER_API tanner_puncture_order *tanner_puncture_order_default(const tanner_code *code,
                                                                tanner_error *err);

/** The bits of one transmission, header included; 0 for a length or index beyond the limits. */
TANNER_API size_t tanner_packet_size(const tanner_packet_format *format, size_t length,
                                     size_t redundancy, tanner_error *err);

/** The bits of the header alone, for a length within the limits. */
TANNER_API size_t tanner_packet_header_size(const tanner_packet_format *format, size_t length);

typedef struct tanner_packet_encoder tanner_packet_encoder;

/** `format` must outlive the encoder. */
TANNER_API tanner_packet_encoder *tanner_packet_encoder_create(const tanner_packet_format *format,
                                                               tanner_error *err);
TANNER_API void tanner_packet_encoder_destroy(tanner_packet_encoder *encoder);

/** Writes tanner_packet_size() bits, one per byte, and fails where that does. */
TANNER_API bool tanner_packet_encode(tanner_packet_encoder *encoder, const uint8_t *bytes,
                                     size_t length, uint16_t number, size_t redundancy,
                                     uint8_t *bits, tanner_error *err);

/** The sending side of HARQ: numbers the packets, and decides from feedback what to send again. The
 *  caller keeps each packet, in the one of `history` + 1 slots that the sender names. */
typedef struct tanner_harq_sender tanner_harq_sender;

/** The last two free the packet's slot. */
typedef enum {
    TANNER_HARQ_SEND,
    TANNER_HARQ_DELIVERED,
    TANNER_HARQ_UNDELIVERED
} tanner_harq_action;

/** What to do with a packet. It is valid until the next call, and the library may add fields. */
typedef struct {
    tanner_harq_action action;
    size_t slot;
    uint16_t number; /**< This and the next are for tanner_packet_encode(). */
    size_t redundancy;
} tanner_harq_step;

/** Remembers `history` packets that await an answer, and gives one up after `transmissions`. */
TANNER_API tanner_harq_sender *tanner_harq_sender_create(size_t history, size_t transmissions,
                                                         tanner_error *err);
TANNER_API void tanner_harq_sender_destroy(tanner_harq_sender *sender);

/** The first transmission of a new packet. A full history forgets the one that has waited longest.
 */
TANNER_API const tanner_harq_step *tanner_harq_sender_add(tanner_harq_sender *sender);

/** Takes the receiver's ACK or NACK. A negative `number`, as after a lost header or a time-out,
 *  means the packet that has waited longest. Returns NULL if no such packet awaits an answer. */
TANNER_API const tanner_harq_step *tanner_harq_sender_feedback(tanner_harq_sender *sender, bool ok,
                                                               int32_t number);

/** The values stay, and more may be added. From TANNER_PACKET_TRUNCATED on, the header was read. */
typedef enum {
    TANNER_PACKET_OK,
    TANNER_PACKET_EMPTY,
    TANNER_PACKET_HEADER,
    TANNER_PACKET_OTHER_VERSION,
    TANNER_PACKET_OTHER_CODE,
    TANNER_PACKET_TRUNCATED,
    TANNER_PACKET_CRC,
    TANNER_PACKET_NO_ROOM,
    TANNER_PACKET_DUPLICATE
} tanner_packet_status;

/** One word for programs, such as "crc", and a sentence for people. */
TANNER_API const char *tanner_packet_reason(tanner_packet_status status);
TANNER_API const char *tanner_packet_explanation(tanner_packet_status status);

/** What came of a transmission. The library may add fields at the end. */
typedef struct {
    tanner_packet_status status;
    /** NULL if no header was read, and then all that follows is 0. */
    const tanner_packet_format *format;
    uint16_t number;
    size_t redundancy;
    size_t size;          /**< LLRs that belong to it, header included. */
    const uint8_t *bytes; /**< The best guess, also where the CRC fails. */
    size_t length;        /**< 0 for a duplicate, or if decoding was not tried. */
    uint32_t iterations;  /**< Of the slowest frame, or segment of a stream. */
    uint32_t corrected;   /**< LLRs of the payload whose sign the decoder overruled. */
} tanner_packet;

typedef struct tanner_packet_decoder tanner_packet_decoder;

/** `format` must outlive the decoder. It keeps the LLRs of failed packets in `memory` bytes,
 *  to add later transmissions to them; the oldest make room. `scale=auto` measures each packet. The
 *  options that shape input and output are refused, `puncture` too, which is the format's. */
TANNER_API tanner_packet_decoder *tanner_packet_decoder_create(const tanner_packet_format *format,
                                                               const tanner_options *options,
                                                               size_t memory, tanner_error *err);
TANNER_API void tanner_packet_decoder_destroy(tanner_packet_decoder *decoder);

/** Lets the decoder take another format too; each header says which it is. Returns the format that
 *  it now uses for such packets: `format`, which must then last until it is removed, or an equal
 *  one that it had. */
TANNER_API const tanner_packet_format *tanner_packet_decoder_add(tanner_packet_decoder *decoder,
                                                                 const tanner_packet_format *format,
                                                                 tanner_error *err);
/** Undoes that. The format with which the decoder was created stays. */
TANNER_API void tanner_packet_decoder_remove(tanner_packet_decoder *decoder,
                                             const tanner_packet_format *format);

/** Replaces all the options: those left out go back to their defaults. A refusal changes nothing.
 */
TANNER_API bool tanner_packet_decoder_update(tanner_packet_decoder *decoder,
                                             const tanner_options *options, tanner_error *err);

/** The options in force for the first format's code, whose `scale` is always 1 and `invert` off. */
TANNER_API const tanner_options *
tanner_packet_decoder_options(const tanner_packet_decoder *decoder);

/** For cutting a packet from a stream: how many values tanner_packet_decode() wants, judging by the
 *  first `count`. With `*found` that is the packet's size. Otherwise ask again with that many,
 *  unless they were there already, which means that no header begins here. */
TANNER_API size_t tanner_packet_measure(tanner_packet_decoder *decoder, const float *soft,
                                        size_t count, bool *found);

/** Decodes the transmission that begins at the first LLR. Anything may follow it, and
 *  missing values count as erased. The result is valid until the next call. */
TANNER_API const tanner_packet *tanner_packet_decode(tanner_packet_decoder *decoder,
                                                     const float *soft, size_t count);

/** Burst acquisition: cuts transmissions from a stream of LLRs, at marks where one may begin. A
 *  header ends whatever began before it. A mark without a header is given out too, so that it can
 *  be reported, unless it lies inside a transmission. The results do not depend on how the input is
 *  cut into calls. It holds the longest transmission of the decoder's formats, at 4 bytes an LLR.
 */
typedef struct tanner_burst_finder tanner_burst_finder;

/** Receives the LLRs from the mark at `position` in the input, for tanner_packet_decode(). They are
 *  valid until it returns. It may use the decoder, but not the finder. */
typedef void tanner_burst_sink(void *user, uint64_t position, const float *llrs, size_t count);

/** Reads headers with `decoder`, which must outlive the finder. */
TANNER_API tanner_burst_finder *tanner_burst_finder_create(tanner_packet_decoder *decoder,
                                                           tanner_error *err);
TANNER_API void tanner_burst_finder_destroy(tanner_burst_finder *finder);

/** Marks the next LLR. If the decoder has gained a format with longer transmissions, this allocates
 *  for them. Where that fails the mark stands, and a transmission that does not fit is cut short.
 */
TANNER_API bool tanner_burst_finder_mark(tanner_burst_finder *finder, tanner_error *err);

/** Says that no transmission may begin at the mark that was just made, whatever its header says. It
 *  then ends no other, and is given out like any mark without a header. */
TANNER_API void tanner_burst_finder_reject(tanner_burst_finder *finder);

TANNER_API void tanner_burst_finder_push(tanner_burst_finder *finder, const float *llrs,
                                         size_t count, tanner_burst_sink *sink, void *user);

/** Gives out a whole transmission that waits only to learn whether a mark near its end has a
 * header. Returns whether any mark still waits for LLRs. */
TANNER_API bool tanner_burst_finder_flush(tanner_burst_finder *finder, tanner_burst_sink *sink,
                                          void *user);

/** Gives out all that waits, and leaves the finder as new. */
TANNER_API void tanner_burst_finder_finish(tanner_burst_finder *finder, tanner_burst_sink *sink,
                                           void *user);

#endif
