/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Iterative receivers.
 *
 *  An iterative receiver runs a block decoder in a loop with a *front end*, and the two exchange
 *  extrinsic LLRs. The front end is a demapper (BICM-ID), a multi-user detector (IDMA), or a
 *  function of the caller's, such as an equaliser.
 *
 *  A *round* is one outer iteration: the front end runs once, and then the decoder runs for
 *  `iterations` iterations. A *frame* is what the front end processes at once, which is one
 *  codeword for each user.
 *
 *  A spreader never changes, so threads may share it. Every other object may be used by one thread
 *  at a time, and allocates only when it is created or updated. */
#ifndef TANNER_ITERATIVE_H
#define TANNER_ITERATIVE_H

#include <tanner/code.h>
#include <tanner/modem.h>

#define TANNER_USUAL_ROUNDS 100   /**< The default limit on the number of rounds. */
#define TANNER_USUAL_PASSES 2     /**< The default number of detector passes in each round. */
#define TANNER_MAX_ROUNDS 10000   /**< The most rounds. */
#define TANNER_MAX_PASSES 100     /**< The most detector passes in each round. */
#define TANNER_MAX_USERS 128      /**< The most users. */
#define TANNER_MAX_SPREADING 1024 /**< The largest spreading factor, in chips per bit. */
/** The limit on the product of the users, the spreading factor and the bits of a codeword. */
#define TANNER_MAX_CHIPS 100000000

/** The result for one user's codeword in one frame. The library may add fields at the end. */
typedef struct {
    /** The message bits, one per byte. If `ok` is false they are the decoder's best guess. */
    const uint8_t *bits;
    /** The number of `bits`, and the index of the user whom they belong to. */
    size_t count, user;
    /** Whether every parity check of this codeword is satisfied and no bit is undecided. */
    bool ok;
    /** The rounds that the frame took, and the decoder's iterations in all of them together. */
    uint32_t rounds, iterations;
    /** The number of LLRs from the front end's last round whose sign the decoder changed. */
    uint32_t corrected;
} tanner_loop_report;

/** Receives the reports frame by frame, and within a frame user by user. Each is valid until the
 *  sink returns. */
typedef void tanner_loop_sink(void *user, const tanner_loop_report *report);

/** A callback that runs the front end on the frame with the index `frame`.
 *  @param front The pointer that was given to tanner_loop_run().
 *  @param priors The decoder's LLRs, in the same order as `soft`. It is NULL in the frame's first
 *      round.
 *  @param soft Receives n extrinsic LLRs for each user, one user after another. */
typedef void tanner_front_end(void *front, size_t frame, const float *priors, float *soft);

/** A decoder that exchanges LLRs with a front end of the caller's. It keeps its messages from round
 *  to round, and ends a frame as soon as the parity checks of all users are satisfied. */
typedef struct tanner_loop tanner_loop;

/** Creates a loop that runs at most `rounds` rounds on each frame, or returns NULL on failure.
 *  @param code A block code, which must outlive the loop.
 *  @param options Of the decoder's options it takes `schedule` (layered or flooding), `rule` (a
 *      soft one), `precision`, `early_stop`, `factor`, `offset`, `clamp` and `iterations`. The last
 *      applies to each round. */
TANNER_API tanner_loop *tanner_loop_create(const tanner_code *code, size_t users, size_t rounds,
                                           const tanner_options *options, tanner_error *err);
/** Frees a loop. NULL is allowed. */
TANNER_API void tanner_loop_destroy(tanner_loop *loop);

/** Returns the number of frames that fill the SIMD lanes, and so are decoded in parallel. */
TANNER_API size_t tanner_loop_frames(const tanner_loop *loop);
/** Returns the options in force, in which each "auto" is replaced by the value that was chosen. The
 *  loop owns them. */
TANNER_API const tanner_options *tanner_loop_options(const tanner_loop *loop);

/** Decodes the frames 0 to `frames` - 1, whose LLRs it gets from `front_end`, and passes the
 *  reports to `sink`. No frame's result depends on the other frames. */
TANNER_API void tanner_loop_run(tanner_loop *loop, size_t frames, tanner_front_end *front_end,
                                void *front, tanner_loop_sink *sink, void *user);

/** The signature of one user. Each bit becomes `spreading` real chips of magnitude 1 /
 *  sqrt(spreading), with pseudo-random signs and at pseudo-random positions in the frame. */
typedef struct tanner_spreader tanner_spreader;

/** Creates the spreader of one user, or returns NULL on failure. The signature follows from the
 *  four numbers, and is the same on every machine and in every version.
 *  @param length The number of bits in a codeword.
 *  @param spreading The spreading factor, in chips per bit.
 *  @param user The index of the user, from 0.
 *  @param seed The same for all users and for the detector. */
TANNER_API tanner_spreader *tanner_spreader_create(size_t length, size_t spreading, size_t user,
                                                   uint32_t seed, tanner_error *err);
/** Frees a spreader. NULL is allowed. */
TANNER_API void tanner_spreader_destroy(tanner_spreader *spreader);

/** Spreads the `length` bits of one codeword into `length` * `spreading` chips. It returns false if
 *  a byte is above 1, since that usually means that the bits were not unpacked. The lowest bit of
 *  such a byte is still sent. */
TANNER_API bool tanner_spread(const tanner_spreader *spreader, const uint8_t *bits, float *chips,
                              tanner_error *err);

/** A multi-user detector that does soft interference cancellation chip by chip. Its cost is
 *  proportional to the users times the spreading factor, and its output is identical on every
 *  instruction set. */
typedef struct tanner_detector tanner_detector;

/** Creates a detector for the users 0 to `users` - 1, or returns NULL on failure. The other
 *  arguments must be those of their spreaders. */
TANNER_API tanner_detector *tanner_detector_create(size_t length, size_t spreading, size_t users,
                                                   uint32_t seed, tanner_error *err);
/** Frees a detector. NULL is allowed. */
TANNER_API void tanner_detector_destroy(tanner_detector *detector);

/** Loads the received chips of a new frame. A chip is erased if it, or one of its gains, is not
 *  finite.
 *  @param chips Each is the sum over the users of gain times chip, plus noise.
 *  @param gains For each chip in turn, the gain of each user. NULL means that all are 1.
 *  @param noise_power The variance of the noise on a chip, which is N0 / 2. */
TANNER_API void tanner_detector_load(tanner_detector *detector, const float *chips,
                                     const float *gains, double noise_power);

/** Runs `passes` passes on the loaded frame, but at least one, and writes extrinsic LLRs to `soft`
 *  in the layout of a tanner_front_end.
 *
 *  In each pass, the prior of a chip combines the prior of its bit, unless `priors` is NULL, with
 *  the estimates of the bit's other chips from the previous pass. That pass may have been in an
 *  earlier call. */
TANNER_API void tanner_detect(tanner_detector *detector, size_t passes, const float *priors,
                              float *soft);

/** An iterative receiver with one of the library's own front ends. It takes a stream of symbols or
 *  chips, which may be divided among calls in any way. */
typedef struct tanner_receiver tanner_receiver;

/** Creates a receiver that does iterative demapping, or returns NULL on failure. It takes the
 *  symbols of codewords that were interleaved and then mapped one after the other.
 *
 *  `code`, `interleaver` and `constellation` must outlive the receiver, and `interleaver` may be
 *  NULL. `demapping` is "exact" or "max-log". `rounds` and `options` are as in
 *  tanner_loop_create(). */
TANNER_API tanner_receiver *
tanner_iterative_receiver_create(const tanner_code *code, const tanner_interleaver *interleaver,
                                 const tanner_constellation *constellation, const char *demapping,
                                 size_t rounds, const tanner_options *options, tanner_error *err);

/** Describes a system of users who transmit codewords of the same code at the same time. */
typedef struct {
    /** The number of users, and the spreading factor in chips per bit. */
    size_t users, spreading;
    size_t passes; /**< The number of detector passes in each round. */
    uint32_t seed; /**< The seed of the users' spreaders. */
} tanner_multiuser;

/** Creates a multi-user receiver, which takes real chips, or returns NULL on failure. `code` must
 *  outlive it. `rounds` and `options` are as in tanner_loop_create(). */
TANNER_API tanner_receiver *
tanner_multiuser_receiver_create(const tanner_code *code, const tanner_multiuser *system,
                                 size_t rounds, const tanner_options *options, tanner_error *err);
/** Frees a receiver. NULL is allowed. */
TANNER_API void tanner_receiver_destroy(tanner_receiver *receiver);

/** Replaces the limit on rounds and all the options, for every frame that is not yet decoded. If
 *  they are refused, it returns false and changes nothing. */
TANNER_API bool tanner_receiver_update(tanner_receiver *receiver, size_t rounds,
                                       const tanner_options *options, tanner_error *err);
/** Returns the options in force, as tanner_loop_options() does. */
TANNER_API const tanner_options *tanner_receiver_options(const tanner_receiver *receiver);

/** Sets the noise power, which is the mean of |noise|^2 on a sample, for every frame that is not
 *  yet complete. It is 1 at first. With NaN, a receiver of symbols estimates the noise power and
 *  the gain for each frame. */
TANNER_API bool tanner_receiver_set_noise_power(tanner_receiver *receiver, double noise_power,
                                                tanner_error *err);
/** Sets the gain of each user, for chips that are pushed without gains. They are all 1 at first. */
TANNER_API bool tanner_receiver_set_gains(tanner_receiver *receiver, const float *gains,
                                          size_t count, tanner_error *err);

/** Takes `count` complex symbols or real chips, and passes to `sink` every frame that is decoded by
 *  then.
 *  @param channel May be NULL. For symbols it is `fading` as in tanner_demap(), and for chips it is
 *      `gains` as in tanner_detector_load(). */
TANNER_API void tanner_receiver_push(tanner_receiver *receiver, const float *samples,
                                     const float *channel, size_t count, tanner_loop_sink *sink,
                                     void *user);

/** Returns whether complete frames are waiting for more frames to fill the SIMD lanes. */
TANNER_API bool tanner_receiver_is_waiting(const tanner_receiver *receiver);
/** Decodes the frames that are waiting. This changes no result, and more input may follow. */
TANNER_API void tanner_receiver_flush(tanner_receiver *receiver, tanner_loop_sink *sink,
                                      void *user);
/** Returns whether the next sample begins a frame. */
TANNER_API bool tanner_receiver_is_aligned(const tanner_receiver *receiver);

/** Flushes the receiver, and makes the next sample begin a frame. An incomplete frame causes a
 *  warning. It is filled with erasures and decoded if at least half of it has arrived, and is
 *  otherwise dropped. */
TANNER_API tanner_outcome tanner_receiver_finish(tanner_receiver *receiver, tanner_loop_sink *sink,
                                                 void *user, tanner_error *err);

#endif
