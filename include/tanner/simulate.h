/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Channels, and error counting over them.
 *
 *  Messages and noise are a pure function of a seed, the point and a place in the run, and are the
 *  same on every instruction set. Each object belongs to one thread at a time. */
#ifndef TANNER_SIMULATE_H
#define TANNER_SIMULATE_H

#include <tanner/decode.h>
#include <tanner/iterative.h>
#include <tanner/modem.h>

/** The ways to say how good a channel is. */
typedef enum {
    TANNER_AXIS_EBN0,       /**< dB, at the rate really sent. */
    TANNER_AXIS_ESN0,       /**< dB, for each sent symbol. */
    TANNER_AXIS_PROBABILITY /**< That a bit is flipped or erased. */
} tanner_axis;

/** A channel's setting, with NaN where a field has no meaning. Fields may be added at the end. */
typedef struct {
    double ebn0_db, esn0_db, probability;
    double channel_ber; /**< In theory, of hard decisions on the sent bits. */
    double uncoded_ber; /**< In theory, without a code at the same Eb/N0 or probability. */
} tanner_point;

/** Turns sent bits into true log-likelihood ratios. */
typedef struct tanner_channel tanner_channel;

/** The name of channel number `index`, or NULL past the last:
 *  - "awgn": BPSK in Gaussian noise.
 *  - "rayleigh": the same, with a fresh gain for each symbol, which the receiver knows.
 *  - "bsc": bits flipped at a probability, or by hard decisions on "awgn" at a level in dB.
 *  - "erasure": bits erased at a probability. */
TANNER_API const char *tanner_channel_name(size_t index);

/** `rate` is message bits for each sent bit. The channel is noiseless until it is set. */
TANNER_API tanner_channel *tanner_channel_create(const char *name, double rate, tanner_error *err);
TANNER_API void tanner_channel_destroy(tanner_channel *channel);

/** Its name, as tanner_channel_name() spells it. */
TANNER_API const char *tanner_channel_kind(const tanner_channel *channel);

/** Moves the channel to a point, which stays valid until the next. A failure changes nothing. */
TANNER_API const tanner_point *tanner_channel_set(tanner_channel *channel, tanner_axis axis,
                                                  double value, tanner_error *err);

/** Where on `axis` the channel's capacity equals its rate; NaN if nowhere. */
TANNER_API double tanner_channel_limit(const tanner_channel *channel, tanner_axis axis);

/** Where on `axis` the best block code of that rate, with `bits` sent bits, has the frame error
 * rate `fer`, by the normal approximation; NaN if nowhere. It is close from about 100 bits on. */
TANNER_API double tanner_channel_finite_limit(tanner_channel *channel, tanner_axis axis,
                                              double bits, double fer);

/** Restarts the noise of the present point. Points, seeds and streams are all independent. */
TANNER_API void tanner_channel_seed(tanner_channel *channel, uint64_t seed, uint64_t stream);

/** Sends bits, one per byte. The result does not depend on how they are cut into calls. */
TANNER_API void tanner_channel_send(tanner_channel *channel, const uint8_t *bits, size_t count,
                                    float *soft);

/** Errors in message bits. Every field adds up over batches; more may be added at the end.
 *
 *  A *burst* is the unit of independent errors. Of a block code it is a wrong frame. In a stream,
 *  whose frame is memory + 1 instants, it is a run of wrong frames that ends at
 *  TANNER_BURST_GAP right ones, or after TANNER_LONGEST_BURST frames in all. */
typedef struct {
    uint64_t frames, frame_errors, bits, bit_errors;
    uint64_t undetected; /**< Wrong frames that the decoder called good. */
    uint64_t bursts;
    double burst_frames_squared, burst_bits_squared; /**< Summed over the bursts' errors. */
    double iterations;                               /**< Summed over the frames. */
} tanner_counts;

#define TANNER_BURST_GAP 16
#define TANNER_LONGEST_BURST 256

/** Random messages through an encoder, a channel and a decoder. A run is cut into *batches* of
 *  frames, which any number of simulators may work on in any order. */
typedef struct tanner_simulator tanner_simulator;

/** Asked every few thousand bits whether to go on. */
typedef bool tanner_go_on(void *user);

/** `code` must outlive the simulator. NULL sends uncoded bits, each a frame of its own.
 *  `options` are a decoder's, without those about the ends of a message, its output, or threads.
 *  With `input`, the channel's values are rounded to int8 or decided. */
TANNER_API tanner_simulator *tanner_simulator_create(const tanner_code *code, const char *channel,
                                                     const tanner_options *options,
                                                     tanner_error *err);
TANNER_API void tanner_simulator_destroy(tanner_simulator *simulator);

/** Adds the outer code "bch" of a DVB code, or "none". The rate and the counts are then those of
 *  its message. Call it before anything else, since it replaces the channel. */
TANNER_API bool tanner_simulator_add_outer(tanner_simulator *simulator, const char *name,
                                           tanner_error *err);

/** How bits become symbols, and symbols soft values. NULL stands for the first of each. */
typedef struct {
    const char *constellation; /**< "bpsk", or another built-in name. */
    const char *demapping;     /**< "exact" or "max-log". */
    /** "auto", "none", or a kind of interleaver, which spans a frame or 3840 bits of a stream.
     *  Auto is none up to QPSK, the standard's with DVB-S2's labels and lengths, and else random.
     */
    const char *interleaver;
} tanner_modulation;

/** Sends the bits as symbols from now on, which takes the channel "awgn" or "rayleigh". Set the
 *  channel's point afterwards. A failure changes nothing. */
TANNER_API bool tanner_simulator_modulate(tanner_simulator *simulator,
                                          const tanner_modulation *modulation, tanner_error *err);
/** The modulation in force, with "auto" worked out. The library owns the texts. */
TANNER_API tanner_modulation tanner_simulator_modulation(const tanner_simulator *simulator);

/** A decoder in a loop with its front end. 0 stands for a default. */
typedef struct {
    size_t rounds;
    /** With either of these the front end is a multi-user detector, and else the demapper. Es and
     *  Eb are each user's, and "rayleigh" holds a user's gain for `spreading` chips. */
    size_t users, spreading;
    size_t passes;
} tanner_looping;

/** Receives iteratively from now on, after which the modulation cannot change. A frame is then a
 *  word of every user. A failure changes nothing. */
TANNER_API bool tanner_simulator_loop(tanner_simulator *simulator, const tanner_looping *looping,
                                      tanner_error *err);
/** The loop in force, with its defaults worked out; all 0 if there is none. */
TANNER_API tanner_looping tanner_simulator_looping(const tanner_simulator *simulator);

/** What a channel of the caller's own is given. The library may add fields at the end. */
typedef struct {
    const tanner_point *point;
    /** Rows of bits, one per byte. A row is a frame as it is sent, or as many frames as hold a
     *  whole number of masks. Of a stream or of uncoded bits, it is just a piece. */
    const uint8_t *bits;
    size_t rows, row_bits;
    /** Noise drawn from these numbers is independent from call to call, and repeats with the run.
     */
    uint64_t key[4];
} tanner_channel_input;

/** Writes an LLR for each bit. Returning false ends the batch, as `go_on` does. */
typedef bool tanner_custom_channel(void *user, const tanner_channel_input *input, float *llrs);

/** Sends the bits through `send` from now on. The built-in channel then only holds the point. It
 *  takes bits, so it goes with no modulation and no loop. A failure changes nothing. */
TANNER_API bool tanner_simulator_use_channel(tanner_simulator *simulator,
                                             tanner_custom_channel *send, void *user,
                                             tanner_error *err);

/** The simulator's own channel, for tanner_channel_set(). */
TANNER_API tanner_channel *tanner_simulator_channel(const tanner_simulator *simulator);
/** Message bits for each sent bit, after puncturing. */
TANNER_API double tanner_simulator_rate(const tanner_simulator *simulator);
/** Message bits in a frame. */
TANNER_API size_t tanner_simulator_frame_bits(const tanner_simulator *simulator);
/** As tanner_decoder_options(); NULL without a code. */
TANNER_API const tanner_options *tanner_simulator_options(const tanner_simulator *simulator);

/** A good number of frames for the batch that begins at frame `first`. Early batches are small, so
 *  that a bad point ends soon, and later ones large enough to hide what each costs to start. */
TANNER_API uint64_t tanner_simulator_batch(const tanner_simulator *simulator, uint64_t first);

/** Runs one batch, and returns counts that are valid until the next; NULL if `go_on`, which may be
 *  NULL, said no. A stream's batch lies in the middle of a longer stream of its own, where neither
 *  the known start nor a tail helps the decoder. */
TANNER_API const tanner_counts *tanner_simulator_run(tanner_simulator *simulator, uint64_t seed,
                                                     uint64_t first, uint64_t frames,
                                                     tanner_go_on *go_on, void *user);

#endif
