/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Between a code and a radio: constellations, interleavers and sync markers.
 *
 *  Buffers hold one bit per byte, and a complex sample is two floats. Constellations and
 *  interleavers never change, so threads may share them. Each other object belongs to one
 *  thread at a time, allocates only when it is created, and gives the same floats on every
 *  instruction set. */
#ifndef TANNER_MODEM_H
#define TANNER_MODEM_H

#include <tanner/code.h>

#define TANNER_MAX_SYMBOL_BITS 12    /**< Bits in a symbol. */
#define TANNER_MAX_SYMBOL_SAMPLES 8  /**< Complex samples in a symbol. */
#define TANNER_LARGEST_LLR 1e6F      /**< A demapper clips its output here, */
#define TANNER_LARGEST_PRIOR 100.0F  /**< and its priors here. */
#define TANNER_MAX_FRAME 16000000    /**< Bits in an interleaver's block, or behind a marker. */
#define TANNER_MAX_MARKER 1024       /**< Bits in a sync marker. */
#define TANNER_MIN_LEVEL_WINDOW 64   /**< Symbols from which a level is estimated, at least */
#define TANNER_MAX_LEVEL_WINDOW 8192 /**< and at most. */

/** A point for each label. A symbol's first bit is the most significant of its label. */
typedef struct tanner_constellation tanner_constellation;

/** The built-in name number `index`; NULL past the last. */
TANNER_API const char *tanner_constellation_name(size_t index);

/** Opens a built-in constellation, in any letter case. All have unit energy. */
TANNER_API tanner_constellation *tanner_constellation_open(const char *name, tanner_error *err);

/** Copies `count` points, a power of two, each of `samples` complex samples. Point i has the label
 *  labels[i], or i where `labels` is NULL. The points are not rescaled. */
TANNER_API tanner_constellation *tanner_constellation_create(const float *points, size_t count,
                                                             size_t samples, const int *labels,
                                                             tanner_error *err);
TANNER_API void tanner_constellation_destroy(tanner_constellation *constellation);

/** Its built-in name, or "custom". */
TANNER_API const char *tanner_constellation_kind(const tanner_constellation *constellation);
/** Bits in a symbol. */
TANNER_API size_t tanner_constellation_bits(const tanner_constellation *constellation);
/** Complex samples in a symbol; 1 in all that are built in. */
TANNER_API size_t tanner_constellation_samples(const tanner_constellation *constellation);
/** The points in the order of their labels. */
TANNER_API const float *tanner_constellation_points(const tanner_constellation *constellation);
/** The mean of |sample|^2. */
TANNER_API double tanner_constellation_energy(const tanner_constellation *constellation);

/** Makes `count` symbols. A byte above 1 is a fault, since it mostly means packed bytes: its lowest
 *  bit is sent, and the call returns false. */
TANNER_API bool tanner_map(const tanner_constellation *constellation, const uint8_t *bits,
                           size_t count, float *symbols, tanner_error *err);

/** What a receiver sees: `gain` times the point, and noise whose mean |noise|^2 is `noise_power`.
 */
typedef struct {
    double gain, noise_power;
} tanner_level;

/** Es/N0 in dB of symbols that arrive at `level`. */
TANNER_API double tanner_constellation_snr_db(const tanner_constellation *constellation,
                                              tanner_level level);

typedef struct tanner_demapper tanner_demapper;

/** `demapping` is "exact" or "max-log". `constellation` must outlive the demapper. */
TANNER_API tanner_demapper *tanner_demapper_create(const tanner_constellation *constellation,
                                                   const char *demapping, tanner_error *err);
TANNER_API void tanner_demapper_destroy(tanner_demapper *demapper);

/** Turns `count` symbols into log-likelihood ratios, which are finite whatever comes in. A value
 *  that is not finite erases the bits that depend on it.
 *  @param fading NULL, or for symbols that were divided by a known gain h, |h|^2 for each.
 *  @param priors NULL, or a log-likelihood ratio for each bit. The output is then extrinsic: it
 *                draws on the priors of the symbol's other bits, and leaves out the bit's own.
 *  @param soft   Receives an LLR for each bit, and overlaps no input. */
TANNER_API void tanner_demap(tanner_demapper *demapper, const float *symbols, size_t count,
                             tanner_level level, const float *fading, const float *priors,
                             float *soft);

/** The most likely level of symbols whose phase is right and whose bits are random, judged by the
 *  last 8192 of them. Silence, and values that are not finite, are left out; if nothing else is
 *  there, the gain is 0. */
TANNER_API tanner_level tanner_demapper_estimate(tanner_demapper *demapper, const float *symbols,
                                                 size_t count);

/** Estimates the level of a stream of symbols, window by window, for tanner_demap(). */
typedef struct tanner_level_estimator tanner_level_estimator;

/** Receives the symbols in order, with their level. They are valid until it returns. */
typedef void tanner_symbol_sink(void *user, const float *symbols, size_t count, tanner_level level);

/** `window` is a number of symbols. `constellation` must outlive the estimator. */
TANNER_API tanner_level_estimator *
tanner_level_estimator_create(const tanner_constellation *constellation, size_t window,
                              tanner_error *err);
TANNER_API void tanner_level_estimator_destroy(tanner_level_estimator *estimator);

/** Takes any number of symbols, and gives `sink` each window that they complete. */
TANNER_API void tanner_level_estimator_push(tanner_level_estimator *estimator, const float *symbols,
                                            size_t count, tanner_symbol_sink *sink, void *user);

/** The symbols that wait for their window to fill. */
TANNER_API size_t tanner_level_estimator_waiting(const tanner_level_estimator *estimator);

/** Gives out the symbols that wait. Those before them make up the window for the estimate. */
TANNER_API void tanner_level_estimator_flush(tanner_level_estimator *estimator,
                                             tanner_symbol_sink *sink, void *user);

/** Flushes, and leaves the estimator as new, so that the next burst is estimated apart. */
TANNER_API void tanner_level_estimator_finish(tanner_level_estimator *estimator,
                                              tanner_symbol_sink *sink, void *user);

/** A permutation of a block of bits. */
typedef struct tanner_interleaver tanner_interleaver;

/** The kind of interleaver number `index`, or NULL past the last:
 *  - "block": written down `columns` columns, and read along the rows.
 *  - "random": drawn from `seed`, and the same on every machine and in every version.
 *  - "dvbs2-8psk", "dvbs2-8psk-3/5", "dvbs2-16apsk", "dvbs2-32apsk": of 16200 or 64800 bits. */
TANNER_API const char *tanner_interleaver_name(size_t index);

/** `columns` and `seed` must be 0 for a kind that does not use them. */
TANNER_API tanner_interleaver *tanner_interleaver_create(const char *kind, size_t length,
                                                         size_t columns, uint64_t seed,
                                                         tanner_error *err);
TANNER_API void tanner_interleaver_destroy(tanner_interleaver *interleaver);
TANNER_API size_t tanner_interleaver_length(const tanner_interleaver *interleaver);
/** For each index of an interleaved block, the index that its bit came from. */
TANNER_API const uint32_t *tanner_interleaver_order(const tanner_interleaver *interleaver);

/** Each takes one block, and writes to a buffer that does not overlap it. */
TANNER_API void tanner_interleave(const tanner_interleaver *interleaver, const uint8_t *bits,
                                  uint8_t *sent);
TANNER_API void tanner_deinterleave(const tanner_interleaver *interleaver, const float *received,
                                    float *soft);

/** Writes the bits of a sync marker, and returns their number or 0. `marker` is "ccsds-ar4ja",
 *  "ccsds-c2", "packet", hexadecimal digits behind "0x", or a string of 0 and 1. */
TANNER_API size_t tanner_marker_bits(const char *marker, uint8_t bits[TANNER_MAX_MARKER],
                                     tanner_error *err);

/** Adds the sequence of the CCSDS telemetry randomiser, from its bit number `place` on. */
TANNER_API void tanner_randomize(uint8_t *bits, size_t count, uint64_t place);

/** The name of telemetry randomiser number `index`, or NULL past the last:
 *  - "ccsds-255": that of tanner_randomize().
 *  - "ccsds-131071": the standard's default since CCSDS 131.0-B-5.
 *  - "none". */
TANNER_API const char *tanner_randomizer_name(size_t index);

/** Puts sync markers into bursts of bits. */
typedef struct tanner_framer tanner_framer;

/** Marks each frame of `length` bits, to which `randomize` applies tanner_randomize(). With a
 * length of 0 it marks only where it is realigned. Each burst stands between `lead_in` and
 * `lead_out` idle bits, at most TANNER_MAX_FRAME each, which are the randomiser's sequence. */
TANNER_API tanner_framer *tanner_framer_create(const char *marker, size_t length, bool randomize,
                                               size_t lead_in, size_t lead_out, tanner_error *err);
TANNER_API void tanner_framer_destroy(tanner_framer *framer);

/** Randomises the frames by this name from now on, whatever `randomize` was. It allocates. */
TANNER_API bool tanner_framer_set_randomizer(tanner_framer *framer, const char *name,
                                             tanner_error *err);

/** Takes any number of bits, and holds none back. */
TANNER_API void tanner_framer_push(tanner_framer *framer, const uint8_t *bits, size_t count,
                                   tanner_bit_sink *sink, void *user);

/** Makes the next bit begin a frame. One that this cuts short is filled with zeros, with a warning.
 */
TANNER_API tanner_outcome tanner_framer_realign(tanner_framer *framer, tanner_bit_sink *sink,
                                                void *user, tanner_error *err);

/** Ends the frame likewise, then the burst, and leaves the framer as new. */
TANNER_API tanner_outcome tanner_framer_finish(tanner_framer *framer, tanner_bit_sink *sink,
                                               void *user, tanner_error *err);

/** Where the burst's bit `index`, which must not have been pushed yet, will stand in its output.
 *  This is for moving tags, so the first bit of a frame maps to the first of its marker. */
TANNER_API uint64_t tanner_framer_output_index(const tanner_framer *framer, uint64_t index);

/** Finds sync markers in LLRs of any magnitude and either sign. Its results do not depend on how
 *  the input is cut into calls. */
typedef struct tanner_deframer tanner_deframer;

/** How to deframe, as a set of bits. */
enum {
    TANNER_DEFRAME_RANDOMIZED = 1, /**< Undoes tanner_randomize() on each frame. */
    TANNER_DEFRAME_QPSK = 2        /**< Values come in pairs, perhaps turned by a right angle. */
};

/** A frame, or a piece of the stream. The library may add fields at the end. */
typedef struct {
    const float *soft; /**< With the sign put right. */
    size_t count;
    uint64_t position; /**< Of the first value, in the input. */
    bool is_start;     /**< A marker stands before it. Only then do the next two count. */
    bool locked;       /**< That marker stood right behind the frame before. */
    float correlation; /**< Of that marker: 1 without noise. */
} tanner_found;

/** Receives what was found, in order, which is valid until it returns. */
typedef void tanner_found_sink(void *user, const tanner_found *found);

/** Gives out the `length` values behind each marker, a whole frame at a time. With a length of 0 it
 *  gives out every value, in pieces that break behind each marker.
 *  `threshold` is the least correlation of a marker, up to 1. With 0 it is such that random values
 *  pass for a marker at a few positions in a million. */
TANNER_API tanner_deframer *tanner_deframer_create(const char *marker, size_t length,
                                                   unsigned flags, double threshold,
                                                   tanner_error *err);
TANNER_API void tanner_deframer_destroy(tanner_deframer *deframer);

/** As tanner_framer_set_randomizer(). */
TANNER_API bool tanner_deframer_set_randomizer(tanner_deframer *deframer, const char *name,
                                               tanner_error *err);

TANNER_API void tanner_deframer_push(tanner_deframer *deframer, const float *soft, size_t count,
                                     tanner_found_sink *sink, void *user);

/** Ends the input, and leaves the deframer as new. Warns if it had to fill a frame with erasures.
 */
TANNER_API tanner_outcome tanner_deframer_finish(tanner_deframer *deframer, tanner_found_sink *sink,
                                                 void *user, tanner_error *err);

#endif
