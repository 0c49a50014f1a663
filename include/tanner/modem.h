/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Mapping, interleaving and framing.
 *
 *  These parts stand between a code and a radio: constellations with their demappers, bit
 *  interleavers, and sync markers.
 *
 *  Buffers hold one bit per byte, and a complex sample is two floats, I and Q. A positive LLR
 *  favours the bit 1. A function that creates an object returns NULL on failure.
 *
 *  Constellations and interleavers never change, so threads may share them. Every other object may
 *  be used by one thread at a time, allocates only when it is created, and gives identical output
 *  on every instruction set. */
#ifndef TANNER_MODEM_H
#define TANNER_MODEM_H

#include <tanner/code.h>

#define TANNER_MAX_SYMBOL_BITS 12   /**< The most bits in a symbol. */
#define TANNER_MAX_SYMBOL_SAMPLES 8 /**< The most complex dimensions of a symbol. */
#define TANNER_LARGEST_LLR 1e6F     /**< A demapper clips its output at this magnitude. */
#define TANNER_LARGEST_PRIOR 100.0F /**< A demapper clips its priors at this magnitude. */
/** The most bits in an interleaver's block, or in the frame after a sync marker. */
#define TANNER_MAX_FRAME 16000000
#define TANNER_MAX_MARKER 1024       /**< The most bits in a sync marker. */
#define TANNER_MIN_LEVEL_WINDOW 64   /**< The shortest window of a level estimator, in symbols. */
#define TANNER_MAX_LEVEL_WINDOW 8192 /**< The longest window of a level estimator, in symbols. */

/** A set of signal points, each with a label of bits. The first bit of a symbol is the most
 *  significant bit of its label. */
typedef struct tanner_constellation tanner_constellation;

/** Lists the names of the built-in constellations. Returns NULL past the last. */
TANNER_API const char *tanner_constellation_name(size_t index);

/** Opens a built-in constellation, whose name may be in any letter case. All have a mean symbol
 *  energy of 1. */
TANNER_API tanner_constellation *tanner_constellation_open(const char *name, tanner_error *err);

/** Creates a constellation from a copy of the given points, which are not rescaled.
 *  @param points Holds `count` points, each of `samples` complex samples. `count` must be a power
 *      of two.
 *  @param labels The label of each point. With NULL, point i has the label i. */
TANNER_API tanner_constellation *tanner_constellation_create(const float *points, size_t count,
                                                             size_t samples, const int *labels,
                                                             tanner_error *err);
/** Frees a constellation. NULL is allowed. */
TANNER_API void tanner_constellation_destroy(tanner_constellation *constellation);

/** Returns the constellation's built-in name, or "custom". */
TANNER_API const char *tanner_constellation_kind(const tanner_constellation *constellation);
/** Returns the number of bits in a symbol. */
TANNER_API size_t tanner_constellation_bits(const tanner_constellation *constellation);
/** Returns the number of complex samples in a symbol, which is 1 in every built-in
 *  constellation. */
TANNER_API size_t tanner_constellation_samples(const tanner_constellation *constellation);
/** Returns the points, in the order of their labels. */
TANNER_API const float *tanner_constellation_points(const tanner_constellation *constellation);
/** Returns the mean of |sample|^2 over the points. */
TANNER_API double tanner_constellation_energy(const tanner_constellation *constellation);

/** Maps bits to `count` symbols. It returns false if a byte is above 1, since that usually means
 *  that the bits were not unpacked. The lowest bit of such a byte is still mapped. */
TANNER_API bool tanner_map(const tanner_constellation *constellation, const uint8_t *bits,
                           size_t count, float *symbols, tanner_error *err);

/** The level of received symbols. Each is modelled as a gain times its constellation point, plus
 *  noise. */
typedef struct {
    /** The amplitude gain, and the mean of |noise|^2 on a complex sample. Both are linear, not in
     *  dB. */
    double gain, noise_power;
} tanner_level;

/** Returns Es/N0 in dB for symbols that arrive at `level`. */
TANNER_API double tanner_constellation_snr_db(const tanner_constellation *constellation,
                                              tanner_level level);

/** A soft demapper, which turns symbols into LLRs. */
typedef struct tanner_demapper tanner_demapper;

/** Creates a demapper. `demapping` is "exact", or "max-log" for the faster approximation.
 *  `constellation` must outlive the demapper. */
TANNER_API tanner_demapper *tanner_demapper_create(const tanner_constellation *constellation,
                                                   const char *demapping, tanner_error *err);
/** Frees a demapper. NULL is allowed. */
TANNER_API void tanner_demapper_destroy(tanner_demapper *demapper);

/** Turns `count` symbols into LLRs, which are finite for any input. An input value that is not
 *  finite erases the bits that depend on it.
 *  @param fading May be NULL. For symbols that were divided by a known channel gain h, it holds
 *      |h|^2 for each.
 *  @param priors May be NULL, or hold an a priori LLR for each bit. The output is then extrinsic:
 *      it uses the priors of the symbol's other bits, but not the bit's own.
 *  @param soft Receives an LLR for each bit. It must not overlap any input. */
TANNER_API void tanner_demap(tanner_demapper *demapper, const float *symbols, size_t count,
                             tanner_level level, const float *fading, const float *priors,
                             float *soft);

/** Returns the most likely gain and noise power, estimated from the last 8192 of the symbols. Their
 *  carrier phase must be correct, and their bits random. Silence and values that are not finite are
 *  ignored, and if nothing else remains the gain is 0. */
TANNER_API tanner_level tanner_demapper_estimate(tanner_demapper *demapper, const float *symbols,
                                                 size_t count);

/** Estimates the level of a stream of symbols, window by window, for tanner_demap(). */
typedef struct tanner_level_estimator tanner_level_estimator;

/** Receives the symbols in order, with their estimated level. They are valid until it returns. */
typedef void tanner_symbol_sink(void *user, const float *symbols, size_t count, tanner_level level);

/** Creates an estimator that makes one estimate for every `window` symbols. `constellation` must
 *  outlive it. */
TANNER_API tanner_level_estimator *
tanner_level_estimator_create(const tanner_constellation *constellation, size_t window,
                              tanner_error *err);
/** Frees an estimator. NULL is allowed. */
TANNER_API void tanner_level_estimator_destroy(tanner_level_estimator *estimator);

/** Takes any number of symbols, and passes each window that they complete to `sink`. */
TANNER_API void tanner_level_estimator_push(tanner_level_estimator *estimator, const float *symbols,
                                            size_t count, tanner_symbol_sink *sink, void *user);

/** Returns the number of symbols that are waiting for their window to fill. */
TANNER_API size_t tanner_level_estimator_waiting(const tanner_level_estimator *estimator);

/** Passes the waiting symbols to `sink`. Their estimate uses earlier symbols to complete the
 *  window. */
TANNER_API void tanner_level_estimator_flush(tanner_level_estimator *estimator,
                                             tanner_symbol_sink *sink, void *user);

/** Flushes and resets the estimator, so that the next burst is estimated independently. */
TANNER_API void tanner_level_estimator_finish(tanner_level_estimator *estimator,
                                              tanner_symbol_sink *sink, void *user);

/** A bit interleaver, which permutes a block of bits. */
typedef struct tanner_interleaver tanner_interleaver;

/** Lists the kinds of interleaver, and returns NULL past the last. They are:
 *  - "block", which writes down `columns` columns and reads along the rows.
 *  - "random", which is drawn from `seed`, and is the same on every machine and in every version.
 *  - "dvbs2-8psk", "dvbs2-8psk-3/5", "dvbs2-16apsk" and "dvbs2-32apsk", which are those of DVB-S2,
 *    for 16200 or 64800 bits. */
TANNER_API const char *tanner_interleaver_name(size_t index);

/** Creates an interleaver for blocks of `length` bits. `kind` is a name from
 *  tanner_interleaver_name(). `columns` and `seed` must be 0 for a kind that does not use them. */
TANNER_API tanner_interleaver *tanner_interleaver_create(const char *kind, size_t length,
                                                         size_t columns, uint64_t seed,
                                                         tanner_error *err);
/** Frees an interleaver. NULL is allowed. */
TANNER_API void tanner_interleaver_destroy(tanner_interleaver *interleaver);
/** Returns the number of bits in a block. */
TANNER_API size_t tanner_interleaver_length(const tanner_interleaver *interleaver);
/** Returns the permutation: entry i is the input index of output bit i. */
TANNER_API const uint32_t *tanner_interleaver_order(const tanner_interleaver *interleaver);

/** Interleaves one block of `bits` into `sent`. The two buffers must not overlap. */
TANNER_API void tanner_interleave(const tanner_interleaver *interleaver, const uint8_t *bits,
                                  uint8_t *sent);
/** Deinterleaves one block of `received` LLRs into `soft`. The two buffers must not overlap. */
TANNER_API void tanner_deinterleave(const tanner_interleaver *interleaver, const float *received,
                                    float *soft);

/** Writes the bits of a sync marker, and returns their number, or 0 on failure. `marker` is
 *  "ccsds-ar4ja", "ccsds-c2", "packet", "0x" followed by hexadecimal digits, or a string of 0 and
 *  1. */
TANNER_API size_t tanner_marker_bits(const char *marker, uint8_t bits[TANNER_MAX_MARKER],
                                     tanner_error *err);

/** Adds the CCSDS telemetry randomiser's sequence, whose period is 255, to `bits` modulo 2. It
 *  starts at the bit of the sequence whose index is `place`. */
TANNER_API void tanner_randomize(uint8_t *bits, size_t count, uint64_t place);

/** Lists the telemetry randomisers, and returns NULL past the last. They are:
 *  - "ccsds-255", which is that of tanner_randomize().
 *  - "ccsds-131071", which has been the standard's default since CCSDS 131.0-B-5.
 *  - "none". */
TANNER_API const char *tanner_randomizer_name(size_t index);

/** Inserts sync markers into bursts of bits. */
typedef struct tanner_framer tanner_framer;

/** Creates a framer.
 *  @param marker The sync marker, in any form that tanner_marker_bits() reads.
 *  @param length The number of bits in a frame. With 0, a marker is inserted only where the framer
 *      is realigned.
 *  @param randomize Whether tanner_randomize() is applied to each frame.
 *  @param lead_in The number of idle bits before each burst, at most TANNER_MAX_FRAME. Idle bits
 *      are the randomiser's sequence.
 *  @param lead_out The number of idle bits after each burst, with the same limit. */
TANNER_API tanner_framer *tanner_framer_create(const char *marker, size_t length, bool randomize,
                                               size_t lead_in, size_t lead_out, tanner_error *err);
/** Frees a framer. NULL is allowed. */
TANNER_API void tanner_framer_destroy(tanner_framer *framer);

/** Selects a randomiser from tanner_randomizer_name() for the frames that follow, whatever
 *  `randomize` was. It allocates, and returns false on failure. */
TANNER_API bool tanner_framer_set_randomizer(tanner_framer *framer, const char *name,
                                             tanner_error *err);

/** Takes any number of bits, and passes all of them to `sink` at once, with their markers. */
TANNER_API void tanner_framer_push(tanner_framer *framer, const uint8_t *bits, size_t count,
                                   tanner_bit_sink *sink, void *user);

/** Makes the next bit begin a frame. An incomplete frame is first filled with zeros, with a
 *  warning. */
TANNER_API tanner_outcome tanner_framer_realign(tanner_framer *framer, tanner_bit_sink *sink,
                                                void *user, tanner_error *err);

/** Completes the frame as tanner_framer_realign() does, ends the burst with its lead-out, and
 *  resets the framer. */
TANNER_API tanner_outcome tanner_framer_finish(tanner_framer *framer, tanner_bit_sink *sink,
                                               void *user, tanner_error *err);

/** Returns the index in the output that the burst's bit `index` will have, so that stream tags can
 *  be moved. That bit must not have been pushed yet. The first bit of a frame maps to the first bit
 *  of its marker. */
TANNER_API uint64_t tanner_framer_output_index(const tanner_framer *framer, uint64_t index);

/** A frame synchroniser, which finds sync markers in LLRs of any magnitude and either polarity. Its
 *  results do not depend on how the input is divided among calls. */
typedef struct tanner_deframer tanner_deframer;

/** Flags for a deframer. They are combined with bitwise OR. */
enum {
    TANNER_DEFRAME_RANDOMIZED = 1, /**< Undoes tanner_randomize() on each frame. */
    /** The LLRs are pairs of I and Q, which may be rotated by a multiple of 90 degrees. */
    TANNER_DEFRAME_QPSK = 2
};

/** The output of a deframer: a frame, or a piece of the stream. The library may add fields at the
 *  end. */
typedef struct {
    const float *soft; /**< The LLRs, with their polarity corrected. */
    size_t count;      /**< The number of LLRs. */
    uint64_t position; /**< The index of the first LLR in the input. */
    /** Whether a sync marker precedes these LLRs. Only then are `locked` and `correlation`
     *  valid. */
    bool is_start;
    bool locked; /**< Whether that marker directly followed the previous frame. */
    /** The normalised correlation of that marker, which is 1 without noise. */
    float correlation;
} tanner_found;

/** Receives the deframer's output in order. It is valid until the sink returns. */
typedef void tanner_found_sink(void *user, const tanner_found *found);

/** Creates a deframer.
 *  @param marker The sync marker, in any form that tanner_marker_bits() reads.
 *  @param length The number of LLRs after each marker, which are output as one frame. With 0, every
 *      LLR is output, and a new piece begins after each marker.
 *  @param flags 0, or a combination of the TANNER_DEFRAME_ flags.
 *  @param threshold The lowest correlation that counts as a marker, up to 1. With 0, it is chosen
 *      so that noise gives a few false markers in a million positions. */
TANNER_API tanner_deframer *tanner_deframer_create(const char *marker, size_t length,
                                                   unsigned flags, double threshold,
                                                   tanner_error *err);
/** Frees a deframer. NULL is allowed. */
TANNER_API void tanner_deframer_destroy(tanner_deframer *deframer);

/** Selects the randomiser to undo, as tanner_framer_set_randomizer() selects the one to apply. */
TANNER_API bool tanner_deframer_set_randomizer(tanner_deframer *deframer, const char *name,
                                               tanner_error *err);

/** Takes any number of LLRs, and passes what it finds in them to `sink`. */
TANNER_API void tanner_deframer_push(tanner_deframer *deframer, const float *soft, size_t count,
                                     tanner_found_sink *sink, void *user);

/** Ends the input, and resets the deframer. It warns if it had to fill a frame with erasures. */
TANNER_API tanner_outcome tanner_deframer_finish(tanner_deframer *deframer, tanner_found_sink *sink,
                                                 void *user, tanner_error *err);

#endif
