/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Decoders for frames and for streams.
 *
 *  The input is log-likelihood ratios (LLRs), and positive means 1. 0 and NaN are erasures, and any
 *  magnitude is safe. A decoder belongs to one thread at a time and never allocates while decoding.
 *  In int8 its results depend neither on the instruction set nor on how the input is cut. */
#ifndef TANNER_DECODE_H
#define TANNER_DECODE_H

#include <tanner/code.h>
#include <tanner/pattern.h>

/** Steps to the LLR unit with `input=int8`. */
#define TANNER_INT8_INPUT_STEPS 4

typedef struct tanner_decoder tanner_decoder;

/** One decoded frame, or segment of a stream. The library may add fields at the end. */
typedef struct {
    const uint8_t *bits; /**< Message bits, one per byte: the best guess even when not `ok`. */
    size_t count;        /**< 0 only for a last frame or segment that holds no message. */
    bool ok; /**< Every check holds and no bit is undecided; with `crc`, the CRC holds. */
    uint32_t iterations; /**< Of a segment: the mean number of updates of a check, rounded up. */
    uint32_t corrected;  /**< Input LLRs, parity too, whose sign the decoder overruled. */
    uint64_t edge_updates;
    /** With `output=posterior` or `extrinsic`, LLRs of the bits that `span` names; else NULL. */
    const float *soft;
    size_t soft_count;
    /** Of a stream with `sync`: whether its alignment is known, and whether it was found, or
     *  found again, with this segment. Constant input gives no lock. */
    bool locked, new_lock;
    /** Of a block code with any `output` but `bits`, or with a syndrome: the decision on each of
     * the tanner_code_columns() columns, sent or not. Else NULL. */
    const uint8_t *word;
} tanner_report;

/** Receives reports in order. A report and its bits are valid until it returns. */
typedef void tanner_report_sink(void *user, const tanner_report *report);

/** Creates the decoder that suits the kind of `code`, which must outlive it; `options` need not. */
TANNER_API tanner_decoder *tanner_decoder_create(const tanner_code *code,
                                                 const tanner_options *options, tanner_error *err);

/** Returns the syndrome of the next frame: tanner_code_checks() bits, one per byte, of which the
 *  lowest bit counts. They must stay valid until the next call. NULL stands for zeros. */
typedef const uint8_t *tanner_syndrome_source(void *user);

/** Creates a decoder of a block code that looks for the likeliest word with a given syndrome. That
 *  is the `word` of a report, and `ok` says that it has the syndrome. `source` is called on the
 *  caller's thread, once for each frame, when its last LLR is pushed. The options `crc` and
 * `padding` are refused, and so are the rules with one-bit messages. */
TANNER_API tanner_decoder *tanner_decoder_create_for_syndromes(const tanner_code *code,
                                                               const tanner_options *options,
                                                               tanner_syndrome_source *source,
                                                               void *user, tanner_error *err);
TANNER_API void tanner_decoder_destroy(tanner_decoder *decoder);

/** Replaces all the options of a running decoder: those left out go back to their defaults.
 *  Waiting frames are first decoded as before, and go to `sink`. `ending`, `padding`, `puncture`,
 *  `input`, `output` and `span` cannot change. Nor can a stream's `window`, `precision`, `threads`
 *  and `sync`, its `schedule` but among the dynamic ones, or its `picks` between many and one. A
 * refusal changes nothing. */
TANNER_API bool tanner_decoder_update(tanner_decoder *decoder, const tanner_options *options,
                                      tanner_report_sink *sink, void *user, tanner_error *err);

/** The bytes in one value of input: 4 for `input=float`, else 1. */
TANNER_API size_t tanner_decoder_input_size(const tanner_decoder *decoder);
/** The bytes in one value of output: 4 for soft output, else 1. */
TANNER_API size_t tanner_decoder_output_size(const tanner_decoder *decoder);

/** Takes any number of LLRs, and gives `sink` whatever is decided by then. With any number
 *  of `threads`, the sink runs on the caller's. */
TANNER_API void tanner_decoder_push(tanner_decoder *decoder, const void *soft, size_t count,
                                    tanner_report_sink *sink, void *user);

/** Whether whole frames wait for others to fill a vector's lanes, or work is with other threads. */
TANNER_API bool tanner_decoder_is_waiting(const tanner_decoder *decoder);

/** Finishes all that now. This changes no result, and the input may go on afterwards. */
TANNER_API void tanner_decoder_flush(tanner_decoder *decoder, tanner_report_sink *sink, void *user);

/** Says that the next value begins a frame or instant, and the puncture mask. One that this cuts
 *  short is filled with erasures if it is half there and not the first, and else dropped; either
 *  is a warning. */
TANNER_API tanner_outcome tanner_decoder_realign(tanner_decoder *decoder, tanner_report_sink *sink,
                                                 void *user, tanner_error *err);

/** Ends the input: drains the decoder, removes tail and padding, and leaves the decoder as new.
 *  Everything that can be decoded reaches `sink`, whatever the outcome. It fails if the input ends
 *  inside a frame or instant, or is shorter than a tail. It only warns if the stream is open, or if
 *  a few missing values of the tail could be made up for. Trailing erasures alone are no fault. */
TANNER_API tanner_outcome tanner_decoder_finish(tanner_decoder *decoder, tanner_report_sink *sink,
                                                void *user, tanner_error *err);

/** Writes the next warning that has not been given yet, or returns false. It tells of a mask that
 *  cannot be recovered from, of a code too weak to notice a slip, of input that is constant, never
 *  negative or bits, and of frames that would decode with the other sign. Each comes once. Ask at
 *  the start, at the end and now and then, but not from a sink. Unlike decoding, it may allocate.
 */
TANNER_API bool tanner_decoder_warning(tanner_decoder *decoder, tanner_error *warning);

/** Makes those warnings judge the input that follows by itself, as a new decoder would. Call it
 *  after tanner_decoder_finish(). Warnings about the code and the options do not come again. */
TANNER_API void tanner_decoder_forget_input(tanner_decoder *decoder);

/** The message bit that belongs to input LLR `index`, for moving tags: the bit itself, else the
 *  next message bit of its frame or instant, else the last. In the tail or the padding this lies
 *  past the end of the message. With `span=sent` or `output=word` it counts those outputs. It holds
 * for the values since the decoder last realigned. */
TANNER_API uint64_t tanner_decoder_output_index(const tanner_decoder *decoder, uint64_t index);

/** The most message bits by which the output lags the input after a flush. */
TANNER_API size_t tanner_decoder_latency(const tanner_decoder *decoder);

/** The options in force, with each "auto" that applies worked out. The decoder owns them. */
TANNER_API const tanner_options *tanner_decoder_options(const tanner_decoder *decoder);

/** Says in a few words how decoding `code` fills the lanes of a vector. Works as snprintf does. */
TANNER_API size_t tanner_decoder_describe(const tanner_code *code, char *text, size_t size);

#endif
