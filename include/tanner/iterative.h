/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Iterative receivers: a block decoder in a loop with a demapper, a multi-user detector, or
 *  a front end of the caller's.
 *
 *  A *round* is one turn of the front end and `iterations` of the decoder. A *frame* is what the
 *  front end works on at once: one codeword for each of its users. Spreaders never change, so
 *  threads may share them. Every other object belongs to one thread at a time, and allocates only
 *  when it is created or updated. */
#ifndef TANNER_ITERATIVE_H
#define TANNER_ITERATIVE_H

#include <tanner/code.h>
#include <tanner/modem.h>

#define TANNER_USUAL_ROUNDS 100
#define TANNER_USUAL_PASSES 2
#define TANNER_MAX_ROUNDS 10000
#define TANNER_MAX_PASSES 100
#define TANNER_MAX_USERS 128
#define TANNER_MAX_SPREADING 1024
#define TANNER_MAX_CHIPS 100000000 /**< Users times spreading times the bits of a codeword. */

/** One user's codeword of one frame. The library may add fields at the end. */
typedef struct {
    const uint8_t *bits; /**< Message bits, one per byte: the best guess even when not `ok`. */
    size_t count, user;
    bool ok; /**< Every check of this codeword holds, and no bit is undecided. */
    uint32_t rounds, iterations; /**< Of the frame, in all. */
    uint32_t corrected;          /**< Last LLRs of the front end that the decoder overruled. */
} tanner_loop_report;

/** Receives reports frame by frame, and user by user. Each is valid until it returns. */
typedef void tanner_loop_sink(void *user, const tanner_loop_report *report);

/** Writes n extrinsic log-likelihood ratios for each user of `frame`, one user after another.
 *  `priors` are the decoder's in the same order, and NULL in the frame's first round. */
typedef void tanner_front_end(void *front, size_t frame, const float *priors, float *soft);

/** The decoder keeps its messages from round to round, and a frame ends as soon as the checks of
 *  all its users hold. */
typedef struct tanner_loop tanner_loop;

/** `code` is a block code, and must outlive the loop. Of the decoder's options it takes `schedule`
 *  (layered or flooding), `rule` (a soft one), `precision`, `early_stop`, `factor`, `offset`,
 *  `clamp`, and `iterations`, which counts for each round. */
TANNER_API tanner_loop *tanner_loop_create(const tanner_code *code, size_t users, size_t rounds,
                                           const tanner_options *options, tanner_error *err);
TANNER_API void tanner_loop_destroy(tanner_loop *loop);

/** So many frames fill the lanes of a vector, and are decoded side by side. */
TANNER_API size_t tanner_loop_frames(const tanner_loop *loop);
/** The options in force, with each "auto" worked out. The loop owns them. */
TANNER_API const tanner_options *tanner_loop_options(const tanner_loop *loop);

/** Decodes the frames 0 to `frames` - 1. No frame's result depends on the others. */
TANNER_API void tanner_loop_run(tanner_loop *loop, size_t frames, tanner_front_end *front_end,
                                void *front, tanner_loop_sink *sink, void *user);

/** One user's signature: each bit becomes `spreading` real chips of magnitude 1 / sqrt(spreading),
 * with random signs and at random positions of the frame. It follows from these four numbers, and
 * is the same on every machine and in every version. Users count from 0, and share one seed. */
typedef struct tanner_spreader tanner_spreader;

TANNER_API tanner_spreader *tanner_spreader_create(size_t length, size_t spreading, size_t user,
                                                   uint32_t seed, tanner_error *err);
TANNER_API void tanner_spreader_destroy(tanner_spreader *spreader);

/** Turns `length` bits into `length` * `spreading` chips. A byte above 1 is a fault, since it
 *  mostly means packed bytes: its lowest bit is sent, and the call returns false. */
TANNER_API bool tanner_spread(const tanner_spreader *spreader, const uint8_t *bits, float *chips,
                              tanner_error *err);

/** Soft interference cancellation on chips, whose cost is in step with users times spreading. It
 *  gives the same floats on every instruction set. */
typedef struct tanner_detector tanner_detector;

/** Takes the numbers that the spreaders of the users 0 to `users` - 1 were made from. */
TANNER_API tanner_detector *tanner_detector_create(size_t length, size_t spreading, size_t users,
                                                   uint32_t seed, tanner_error *err);
TANNER_API void tanner_detector_destroy(tanner_detector *detector);

/** Begins a frame. A chip is erased if it, or one of its gains, is not finite.
 *  @param chips       The sum over the users of gain times chip, and noise.
 *  @param gains       For each chip in turn, the gain of each user; NULL if all are 1.
 *  @param noise_power The mean square of the noise on a chip, which is N0 / 2. */
TANNER_API void tanner_detector_load(tanner_detector *detector, const float *chips,
                                     const float *gains, double noise_power);

/** Makes at least one pass, and writes extrinsic LLRs as a tanner_front_end does. In each pass a
 *  chip's prior is that of its bit, if `priors` is not NULL, and what the bit's other chips said in
 *  the pass before, also if that was in an earlier call. */
TANNER_API void tanner_detect(tanner_detector *detector, size_t passes, const float *priors,
                              float *soft);

/** A loop with one of the library's front ends, for a stream that is cut into calls in any way. */
typedef struct tanner_receiver tanner_receiver;

/** Takes the symbols of codewords that went through `interleaver`, which may be NULL, and were
 *  mapped one behind the other. `demapping` is a demapper's. The first three must outlive it. */
TANNER_API tanner_receiver *
tanner_iterative_receiver_create(const tanner_code *code, const tanner_interleaver *interleaver,
                                 const tanner_constellation *constellation, const char *demapping,
                                 size_t rounds, const tanner_options *options, tanner_error *err);

/** Users who send codewords of one code at the same time. */
typedef struct {
    size_t users, spreading;
    size_t passes; /**< Of the detector, in each round. */
    uint32_t seed; /**< Of the spreaders. */
} tanner_multiuser;

/** Takes chips. `code` must outlive it. */
TANNER_API tanner_receiver *
tanner_multiuser_receiver_create(const tanner_code *code, const tanner_multiuser *system,
                                 size_t rounds, const tanner_options *options, tanner_error *err);
TANNER_API void tanner_receiver_destroy(tanner_receiver *receiver);

/** Replaces the loop's settings, for every frame that is not yet decoded. A refusal changes
 *  nothing. */
TANNER_API bool tanner_receiver_update(tanner_receiver *receiver, size_t rounds,
                                       const tanner_options *options, tanner_error *err);
TANNER_API const tanner_options *tanner_receiver_options(const tanner_receiver *receiver);

/** Sets the mean of |noise|^2 on a sample, for every frame that is not yet whole. It begins at 1.
 *  With NaN a receiver of symbols estimates it for each frame, and their gain too. */
TANNER_API bool tanner_receiver_set_noise_power(tanner_receiver *receiver, double noise_power,
                                                tanner_error *err);
/** Sets the gain of each user for chips that come without gains. They begin at 1. */
TANNER_API bool tanner_receiver_set_gains(tanner_receiver *receiver, const float *gains,
                                          size_t count, tanner_error *err);

/** Takes `count` symbols or chips, and gives `sink` whatever is decoded by then.
 *  @param channel NULL; or `fading` as in tanner_demap(), or `gains` as in tanner_detector_load().
 */
TANNER_API void tanner_receiver_push(tanner_receiver *receiver, const float *samples,
                                     const float *channel, size_t count, tanner_loop_sink *sink,
                                     void *user);

/** Whether whole frames wait for others to fill the lanes. */
TANNER_API bool tanner_receiver_is_waiting(const tanner_receiver *receiver);
/** Decodes those now. This changes no result, and the input may go on afterwards. */
TANNER_API void tanner_receiver_flush(tanner_receiver *receiver, tanner_loop_sink *sink,
                                      void *user);
/** Whether the next sample begins a frame. */
TANNER_API bool tanner_receiver_is_aligned(const tanner_receiver *receiver);

/** Flushes, and makes the next sample begin a frame. One that this cuts short is filled with
 *  erasures if it is half there, and else dropped; either is a warning. */
TANNER_API tanner_outcome tanner_receiver_finish(tanner_receiver *receiver, tanner_loop_sink *sink,
                                                 void *user, tanner_error *err);

#endif
