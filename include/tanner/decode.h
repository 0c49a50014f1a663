/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Decoders.
 *
 *  A decoder runs belief propagation, or one of its approximations, on the frames of a block code
 *  or on the stream of a convolutional (spatially coupled) code. A stream is decoded in a sliding
 *  window, and its bits come out in *segments*.
 *
 *  The input is log-likelihood ratios (LLRs), and a positive LLR favours the bit 1. An LLR of 0 or
 *  NaN is an erasure, and any magnitude is safe.
 *
 *  A decoder may be used by one thread at a time, and never allocates while it decodes. In int8
 *  precision its results depend neither on the instruction set nor on how the input is divided
 *  among calls. */
#ifndef TANNER_DECODE_H
#define TANNER_DECODE_H

#include <tanner/code.h>
#include <tanner/pattern.h>

/** With `input=int8`, the input value that stands for an LLR of 1. */
#define TANNER_INT8_INPUT_STEPS 4

/** A decoder for either kind of code. */
typedef struct tanner_decoder tanner_decoder;

/** The result of decoding one frame, or one segment of a stream. The library may add fields at the
 *  end. */
typedef struct {
    /** The message bits, one per byte. If `ok` is false they are the decoder's best guess. */
    const uint8_t *bits;
    /** The number of `bits`. It is 0 only for a last frame or segment that holds no message. */
    size_t count;
    /** Whether every parity check is satisfied and no bit is undecided. With the option `crc`,
     *  whether the CRC is correct. */
    bool ok;
    /** The number of iterations. For a segment it is the mean number of updates of a check node,
     *  rounded up. */
    uint32_t iterations;
    /** The number of input LLRs, including those of parity bits, whose sign the decoder changed. */
    uint32_t corrected;
    /** The number of check-to-variable messages that were computed, as a measure of work. */
    uint64_t edge_updates;
    /** With `output=posterior` or `extrinsic`, the output LLRs of the bits that the option `span`
     *  selects. Otherwise NULL. */
    const float *soft;
    size_t soft_count; /**< The number of LLRs in `soft`. */
    /** For a stream with the option `sync`, `locked` says that the decoder knows the stream's
     *  alignment, and `new_lock` that it found or regained it in this segment. Constant input gives
     *  no lock. */
    bool locked, new_lock;
    /** The hard decision on each of the tanner_code_columns() columns, including the punctured
     *  ones. It is given for a block code with any `output` other than `bits`, and in decoding from
     *  a syndrome. Otherwise it is NULL. */
    const uint8_t *word;
} tanner_report;

/** Receives the reports in order. A report and its arrays are valid until the sink returns. */
typedef void tanner_report_sink(void *user, const tanner_report *report);

/** Creates a decoder of frames or of streams, according to the kind of `code`. `code` must outlive
 *  the decoder, but `options` may be destroyed at once. Returns NULL on failure, as when the
 *  options do not suit the code or each other. */
TANNER_API tanner_decoder *tanner_decoder_create(const tanner_code *code,
                                                 const tanner_options *options, tanner_error *err);

/** A callback that returns the syndrome of the next frame, as tanner_code_checks() bits, one per
 *  byte. Only the lowest bit of a byte is read. The bits must stay valid until the next call. NULL
 *  stands for the all-zero syndrome. */
typedef const uint8_t *tanner_syndrome_source(void *user);

/** Creates a decoder of a block code that searches for the most likely word with a given syndrome,
 *  as Slepian-Wolf coding and key reconciliation need. The result is the `word` of each report, and
 *  `ok` says that it has the syndrome.
 *
 *  `source` is called on the caller's thread, once for each frame, when the frame's last LLR is
 *  pushed. The options `crc` and `padding` are refused, and so are the rules with one-bit
 *  messages. */
TANNER_API tanner_decoder *tanner_decoder_create_for_syndromes(const tanner_code *code,
                                                               const tanner_options *options,
                                                               tanner_syndrome_source *source,
                                                               void *user, tanner_error *err);
/** Frees a decoder. NULL is allowed. */
TANNER_API void tanner_decoder_destroy(tanner_decoder *decoder);

/** Replaces all the options of a running decoder, so those that `options` leaves out return to
 *  their defaults. Frames that are waiting are first decoded with the old options, and passed to
 *  `sink`. If the new options are refused, it returns false and changes nothing.
 *
 *  The options `ending`, `padding`, `puncture`, `input`, `output` and `span` cannot change. On a
 *  stream, `window`, `precision`, `threads` and `sync` cannot change either, `schedule` can change
 *  only from one dynamic schedule to another, and `picks` cannot change between many and one. */
TANNER_API bool tanner_decoder_update(tanner_decoder *decoder, const tanner_options *options,
                                      tanner_report_sink *sink, void *user, tanner_error *err);

/** Returns the size of one input value in bytes: 4 with `input=float`, and otherwise 1. */
TANNER_API size_t tanner_decoder_input_size(const tanner_decoder *decoder);
/** Returns the size of one output value in bytes: 4 with soft output, and otherwise 1. */
TANNER_API size_t tanner_decoder_output_size(const tanner_decoder *decoder);

/** Takes any number of LLRs, and passes to `sink` every frame or segment that is decoded by then.
 *  The sink runs on the caller's thread, whatever the option `threads` is.
 *  @param soft Holds `count` values of the type that the option `input` names: float, int8_t, or
 *      hard bits with one in each byte. */
TANNER_API void tanner_decoder_push(tanner_decoder *decoder, const void *soft, size_t count,
                                    tanner_report_sink *sink, void *user);

/** Returns whether complete frames are waiting for more frames to fill the SIMD lanes, or other
 *  threads are still decoding. */
TANNER_API bool tanner_decoder_is_waiting(const tanner_decoder *decoder);

/** Finishes all the work that tanner_decoder_is_waiting() refers to, and passes the reports to
 *  `sink`. This changes no result, and more input may follow. */
TANNER_API void tanner_decoder_flush(tanner_decoder *decoder, tanner_report_sink *sink, void *user);

/** Makes the next LLR begin a frame or instant, and restarts the puncture mask.
 *
 *  An incomplete frame or instant causes a warning. It is filled with erasures and decoded if at
 *  least half of it has arrived and it is not the very first. Otherwise it is dropped. */
TANNER_API tanner_outcome tanner_decoder_realign(tanner_decoder *decoder, tanner_report_sink *sink,
                                                 void *user, tanner_error *err);

/** Ends the input. It decodes all that is left, removes the tail and the padding, and resets the
 *  decoder for a new message. Everything that can be decoded reaches `sink`, whatever the outcome.
 *
 *  It fails if the input ends inside a frame or instant, or is shorter than a tail. It only warns
 *  if the stream has `ending=open`, or if just a few values of the tail are missing. Trailing
 *  erasures alone are not an error. */
TANNER_API tanner_outcome tanner_decoder_finish(tanner_decoder *decoder, tanner_report_sink *sink,
                                                void *user, tanner_error *err);

/** Writes the next new warning to `warning` and returns true, or returns false if there is none.
 *  Each warning is given once.
 *
 *  The decoder warns of a puncture mask whose bits it cannot recover, of a code that is too weak to
 *  detect a slip, of input that is constant, never negative or hard bits, and of frames that would
 *  decode with the opposite sign.
 *
 *  Call it at the start, at the end and from time to time, but not from a sink. Unlike decoding, it
 *  may allocate. */
TANNER_API bool tanner_decoder_warning(tanner_decoder *decoder, tanner_error *warning);

/** Makes the warnings about the input start afresh, as in a new decoder. Call it after
 *  tanner_decoder_finish(). Warnings about the code and the options are not repeated. */
TANNER_API void tanner_decoder_forget_input(tanner_decoder *decoder);

/** Returns the index of the message bit that corresponds to input LLR `index`, so that stream tags
 *  can be moved. It is valid for the input since the decoder was last realigned.
 *
 *  A parity bit maps to the next message bit of its frame or instant, or to the last if none
 *  follows. For the tail or the padding, the result lies past the end of the message. With
 *  `span=sent` or `output=word`, the index counts those output values. */
TANNER_API uint64_t tanner_decoder_output_index(const tanner_decoder *decoder, uint64_t index);

/** Returns the largest number of message bits by which the output can lag the input after a
 *  flush. */
TANNER_API size_t tanner_decoder_latency(const tanner_decoder *decoder);

/** Returns the options in force, in which each "auto" that applies is replaced by the value that
 *  was chosen. The decoder owns them. */
TANNER_API const tanner_options *tanner_decoder_options(const tanner_decoder *decoder);

/** Writes a few words on how a decoder of `code` fills the SIMD lanes. Like snprintf, it writes at
 *  most `size` bytes, and returns the length of the whole text. */
TANNER_API size_t tanner_decoder_describe(const tanner_code *code, char *text, size_t size);

#endif
