/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Puncture patterns, and the orders that make them rate-compatible.
 *
 *  Neither ever changes, so threads may share them. */
#ifndef TANNER_PATTERN_H
#define TANNER_PATTERN_H

#include <tanner/code.h>

#define TANNER_MAX_ORDER_LENGTH 16000000

/** A puncture mask, repeated for ever. A *position* counts bits before puncturing and an *index*
 *  counts the bits that are sent, both from the start of the stream. */
typedef struct tanner_pattern tanner_pattern;

/** `mask` is a string of 1 (sent) and 0 (not sent), of any length, with at least one 1. */
TANNER_API tanner_pattern *tanner_pattern_create(const char *mask, tanner_error *err);
TANNER_API void tanner_pattern_destroy(tanner_pattern *pattern);
TANNER_API size_t tanner_pattern_length(const tanner_pattern *pattern);
/** The number of bits sent before `position`, which is the index of the next one. */
TANNER_API uint64_t tanner_pattern_index(const tanner_pattern *pattern, uint64_t position);
/** The position of the sent bit `index`. */
TANNER_API uint64_t tanner_pattern_position(const tanner_pattern *pattern, uint64_t index);
/** How many positions `received` values account for: those up to the last value, and the unsent
 *  ones that follow it within the same turn of the mask. */
TANNER_API uint64_t tanner_pattern_reach(const tanner_pattern *pattern, uint64_t received);

/** Punctures `count` bits that begin at `position`. Returns the number written to `sent`. */
TANNER_API size_t tanner_puncture(const tanner_pattern *pattern, uint64_t position,
                                  const uint8_t *bits, size_t count, uint8_t *sent);

/** Fills `count` positions of `soft`, beginning at `position`, with values from `received` and
 *  with 0 where nothing was sent. Returns the number of values taken. */
TANNER_API size_t tanner_depuncture(const tanner_pattern *pattern, uint64_t position,
                                    const float *received, float *soft, size_t count);

/** Warns if belief propagation cannot recover the bits that `mask` leaves out, even without noise,
 *  or if it leaves no redundancy. A stream must recover without the help of its known start. `mask`
 * may be NULL or empty. Encoders, simulators and packet formats take such a mask without a word, so
 * ask here first. */
TANNER_API tanner_outcome tanner_mask_check(const tanner_code *code, const char *mask,
                                            tanner_error *err);

/** Finds whether checks fail when every sent bit is inverted. If none does, input of the wrong sign
 *  decodes to wrong bits that are `ok`. `mask` may be NULL or empty. */
TANNER_API bool tanner_code_notices_inversion(const tanner_code *code, const char *mask,
                                              bool *notices, tanner_error *err);

/** An order lists positions, from the first that is left out to the last. Each rate leaves out a
 *  beginning of the list, so it sends all that any higher rate sends. Positions count the bits that
 *  the code sends, and repeat after the order's length. docs/codes.md defines the file. */
typedef struct tanner_puncture_order tanner_puncture_order;

/** `length` must be a multiple of the code's n, or divide it. The `count` positions must differ,
 *  lie below `length`, and leave a rate of at most 1. Neither they nor `code` need outlive it. */
TANNER_API tanner_puncture_order *tanner_puncture_order_create(const tanner_code *code,
                                                               size_t length,
                                                               const uint32_t *positions,
                                                               size_t count, tanner_error *err);

/** Reads a pattern file, and refuses one that was made for another code. */
TANNER_API tanner_puncture_order *tanner_puncture_order_open(const tanner_code *code,
                                                             const char *path, tanner_error *err);

/** A failure leaves an older file whole. */
TANNER_API bool tanner_puncture_order_save(const tanner_puncture_order *order, const char *path,
                                           tanner_error *err);

TANNER_API void tanner_puncture_order_destroy(tanner_puncture_order *order);

TANNER_API size_t tanner_puncture_order_length(const tanner_puncture_order *order);
TANNER_API size_t tanner_puncture_order_count(const tanner_puncture_order *order);
TANNER_API const uint32_t *tanner_puncture_order_positions(const tanner_puncture_order *order);

/** The rate with the first `count` positions left out. */
TANNER_API double tanner_puncture_order_rate(const tanner_puncture_order *order, size_t count);

/** How many positions to leave out for the rate nearest to `rate`, which is text such as "3/4" or
 *  "0.75". Fails if that misses it by more than 1%. */
TANNER_API bool tanner_puncture_order_choose(const tanner_puncture_order *order, const char *rate,
                                             size_t *count, tanner_error *err);

/** Writes the mask that leaves out the first `count` positions, for the option `puncture` or for
 *  tanner_pattern_create(): as many characters as the order's length, and a NUL. */
TANNER_API void tanner_puncture_order_mask(const tanner_puncture_order *order, size_t count,
                                           char *mask);

#endif
