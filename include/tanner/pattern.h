/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Rate-compatible puncturing.
 *
 *  An order lists positions, from the first that is left out to the last. Each rate leaves out a
 *  beginning of the list, so it sends all that any higher rate sends. Positions count the bits that
 *  the code sends, and repeat after the order's length. An order never changes, so threads may
 *  share it. docs/codes.md defines the file. */
#ifndef TANNER_PATTERN_H
#define TANNER_PATTERN_H

#include <tanner/code.h>

#define TANNER_MAX_ORDER_LENGTH 16000000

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
TANNER_API bool tanner_puncture_order_write(const tanner_puncture_order *order, const char *path,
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
