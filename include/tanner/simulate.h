/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Channel models and error-rate simulation.
 *
 *  The messages and the noise depend only on a seed, the channel's operating point and the position
 *  in the run, and are the same on every instruction set. Each object may be used by one thread at
 *  a time. */
#ifndef TANNER_SIMULATE_H
#define TANNER_SIMULATE_H

#include <tanner/decode.h>
#include <tanner/iterative.h>
#include <tanner/modem.h>

/** The quantity in which a channel's operating point is given. */
typedef enum {
    TANNER_AXIS_EBN0,       /**< Eb/N0 in dB, at the code rate after puncturing. */
    TANNER_AXIS_ESN0,       /**< Es/N0 in dB, for each transmitted symbol. */
    TANNER_AXIS_PROBABILITY /**< The probability that a bit is flipped or erased. */
} tanner_axis;

/** A channel's operating point. A field that does not apply is NaN. The library may add fields at
 *  the end. */
typedef struct {
    /** Eb/N0 and Es/N0 in dB, and the probability that a bit is flipped or erased. */
    double ebn0_db, esn0_db, probability;
    /** The theoretical error rate of hard decisions on the transmitted bits. */
    double channel_ber;
    /** The theoretical bit error rate without a code, at the same Eb/N0 or probability. */
    double uncoded_ber;
} tanner_point;

/** A channel model, which turns transmitted bits into exact log-likelihood ratios (LLRs). */
typedef struct tanner_channel tanner_channel;

/** Lists the channel models, and returns NULL past the last. They are:
 *  - "awgn": BPSK in additive white Gaussian noise.
 *  - "rayleigh": the same with Rayleigh fading. Each symbol has an independent gain, which the
 *    receiver knows.
 *  - "bsc": the binary symmetric channel. It flips bits with a probability, or makes hard decisions
 *    on "awgn" at a level in dB.
 *  - "erasure": the binary erasure channel, which erases bits with a probability. */
TANNER_API const char *tanner_channel_name(size_t index);

/** Creates a channel, or returns NULL on failure. `rate` is the code rate, which relates Eb/N0 to
 *  Es/N0. The channel has no noise until tanner_channel_set() is called. */
TANNER_API tanner_channel *tanner_channel_create(const char *name, double rate, tanner_error *err);
/** Frees a channel. NULL is allowed. */
TANNER_API void tanner_channel_destroy(tanner_channel *channel);

/** Returns the channel's name, as tanner_channel_name() spells it. */
TANNER_API const char *tanner_channel_kind(const tanner_channel *channel);

/** Sets the operating point and returns it. The result is valid until the next point is set. On
 *  failure it returns NULL and changes nothing. */
TANNER_API const tanner_point *tanner_channel_set(tanner_channel *channel, tanner_axis axis,
                                                  double value, tanner_error *err);

/** Returns the Shannon limit, which is the value on `axis` at which the channel's capacity equals
 *  the code rate. Returns NaN if there is no such value. */
TANNER_API double tanner_channel_limit(const tanner_channel *channel, tanner_axis axis);

/** Returns the finite-length limit, which is the value on `axis` at which the best block code of
 *  this rate and a length of `bits` bits has the frame error rate `fer`. It uses the normal
 *  approximation, which is accurate from about 100 bits on. Returns NaN if there is no such
 *  value. */
TANNER_API double tanner_channel_finite_limit(tanner_channel *channel, tanner_axis axis,
                                              double bits, double fer);

/** Restarts the noise at the present operating point. Each combination of point, `seed` and
 *  `stream` gives independent noise. */
TANNER_API void tanner_channel_seed(tanner_channel *channel, uint64_t seed, uint64_t stream);

/** Sends `count` bits, one per byte, and writes an LLR for each to `soft`. The result does not
 *  depend on how the bits are divided among calls. */
TANNER_API void tanner_channel_send(tanner_channel *channel, const uint8_t *bits, size_t count,
                                    float *soft);

/** The errors in the message bits of a simulation. The counts of several batches can be added field
 *  by field. The library may add fields at the end.
 *
 *  An error *burst* is the unit of statistically independent errors. With a block code it is one
 *  wrong frame. With a convolutional code, whose frame is memory + 1 instants, it is a run of wrong
 *  frames. That run ends after TANNER_BURST_GAP correct frames, or after TANNER_LONGEST_BURST
 *  frames in all. */
typedef struct {
    /** The numbers of frames, wrong frames, message bits and wrong message bits. */
    uint64_t frames, frame_errors, bits, bit_errors;
    uint64_t undetected; /**< The number of wrong frames that the decoder reported as `ok`. */
    uint64_t bursts;     /**< The number of error bursts. */
    /** The sums over the bursts of the squared number of wrong frames, and of wrong bits.
     *  Confidence intervals are computed from these. */
    double burst_frames_squared, burst_bits_squared;
    double iterations; /**< The total of iterations over all frames. */
} tanner_counts;

#define TANNER_BURST_GAP 16      /**< The number of correct frames that ends an error burst. */
#define TANNER_LONGEST_BURST 256 /**< The most frames in one error burst. */

/** A Monte Carlo simulator, which sends random messages through an encoder, a channel and a
 *  decoder. A run is divided into *batches* of frames, which any number of simulators may process
 *  in any order. */
typedef struct tanner_simulator tanner_simulator;

/** A callback that is called every few thousand bits. It returns false to stop the batch. */
typedef bool tanner_go_on(void *user);

/** Creates a simulator, or returns NULL on failure.
 *  @param code Must outlive the simulator. With NULL the bits are uncoded, and each counts as a
 *      frame.
 *  @param channel A name from tanner_channel_name().
 *  @param options A decoder's options, except those for the ends of a message, for the output and
 *      for threads. With the option `input`, the channel's LLRs are rounded to int8 or to hard
 *      decisions. */
TANNER_API tanner_simulator *tanner_simulator_create(const tanner_code *code, const char *channel,
                                                     const tanner_options *options,
                                                     tanner_error *err);
/** Frees a simulator. NULL is allowed. */
TANNER_API void tanner_simulator_destroy(tanner_simulator *simulator);

/** Adds an outer code. `name` is "bch" for the BCH code of a DVB code, or "none". The rate and the
 *  counts then refer to the outer code's message. Call this before anything else, since it replaces
 *  the channel. Returns false on failure. */
TANNER_API bool tanner_simulator_add_outer(tanner_simulator *simulator, const char *name,
                                           tanner_error *err);

/** How a simulator maps bits to symbols, and symbols to LLRs. A field that is NULL has the first
 *  value that is listed for it. */
typedef struct {
    const char *constellation; /**< "bpsk", or another built-in constellation. */
    const char *demapping;     /**< "exact" or "max-log". */
    /** "auto", "none", or a kind of interleaver, which spans one frame or 3840 bits of a stream.
     *
     *  "auto" means none for BPSK and QPSK, the standard's interleaver for DVB-S2's constellations
     *  and frame lengths, and otherwise a random one. */
    const char *interleaver;
} tanner_modulation;

/** Makes the simulator send its bits as symbols, which needs the channel "awgn" or "rayleigh". Set
 *  the channel's operating point afterwards. On failure it returns false and changes nothing. */
TANNER_API bool tanner_simulator_modulate(tanner_simulator *simulator,
                                          const tanner_modulation *modulation, tanner_error *err);
/** Returns the modulation in force, with "auto" replaced by what was chosen. The library owns the
 *  strings. */
TANNER_API tanner_modulation tanner_simulator_modulation(const tanner_simulator *simulator);

/** The settings of an iterative receiver in a simulation. A field that is 0 has its default. */
typedef struct {
    size_t rounds; /**< The most rounds of front end and decoder for each frame. */
    /** The number of users, and the chips per bit. If either is set, the front end is a multi-user
     *  detector, and otherwise it is the demapper. Es and Eb are those of each user, and the
     *  channel "rayleigh" keeps a user's gain constant for `spreading` chips. */
    size_t users, spreading;
    size_t passes; /**< The number of detector passes in each round. */
} tanner_looping;

/** Makes the simulator use an iterative receiver, after which the modulation cannot change. A frame
 *  then consists of one codeword from each user. On failure it returns false and changes
 *  nothing. */
TANNER_API bool tanner_simulator_loop(tanner_simulator *simulator, const tanner_looping *looping,
                                      tanner_error *err);
/** Returns the settings of the iterative receiver, with the defaults filled in. All are 0 if there
 *  is none. */
TANNER_API tanner_looping tanner_simulator_looping(const tanner_simulator *simulator);

/** The input of a channel model that the caller provides. The library may add fields at the end. */
typedef struct {
    const tanner_point *point; /**< The operating point to simulate. */
    /** The transmitted bits, one per byte, row after row. A row is one frame after puncturing, or
     *  as many frames as hold a whole number of puncture masks. For a stream or for uncoded bits, a
     *  row is an arbitrary piece. */
    const uint8_t *bits;
    /** The number of rows, and the number of bits in each. */
    size_t rows, row_bits;
    /** A seed for the channel's random numbers. It differs from call to call, and is the same when
     *  the run is repeated. */
    uint64_t key[4];
} tanner_channel_input;

/** A channel model that the caller provides. It writes an LLR for each bit, positive for 1. It
 *  returns false to stop the batch, as a tanner_go_on does. */
typedef bool tanner_custom_channel(void *user, const tanner_channel_input *input, float *llrs);

/** Makes the simulator send its bits through `send`. The built-in channel then only holds the
 *  operating point. Since `send` takes bits, it cannot be combined with a modulation or an
 *  iterative receiver. On failure it returns false and changes nothing. */
TANNER_API bool tanner_simulator_use_channel(tanner_simulator *simulator,
                                             tanner_custom_channel *send, void *user,
                                             tanner_error *err);

/** Returns the simulator's channel, for tanner_channel_set(). The simulator owns it. */
TANNER_API tanner_channel *tanner_simulator_channel(const tanner_simulator *simulator);
/** Returns the code rate after puncturing, in message bits per transmitted bit. */
TANNER_API double tanner_simulator_rate(const tanner_simulator *simulator);
/** Returns the number of message bits in a frame. */
TANNER_API size_t tanner_simulator_frame_bits(const tanner_simulator *simulator);
/** Returns the options in force, as tanner_decoder_options() does, or NULL if there is no code. */
TANNER_API const tanner_options *tanner_simulator_options(const tanner_simulator *simulator);

/** Returns a suitable number of frames for the batch that begins at frame `first`. Early batches
 *  are small, so that a point with many errors ends soon. Later ones are large enough to hide the
 *  cost of starting a batch. */
TANNER_API uint64_t tanner_simulator_batch(const tanner_simulator *simulator, uint64_t first);

/** Simulates the batch of `frames` frames that begins at frame `first`, and returns counts that are
 *  valid until the next batch. Returns NULL if `go_on`, which may be NULL, stopped it.
 *
 *  With a convolutional code, the batch lies in the middle of a longer stream of its own, so that
 *  neither the known initial state nor a tail helps the decoder. */
TANNER_API const tanner_counts *tanner_simulator_run(tanner_simulator *simulator, uint64_t seed,
                                                     uint64_t first, uint64_t frames,
                                                     tanner_go_on *go_on, void *user);

#endif
