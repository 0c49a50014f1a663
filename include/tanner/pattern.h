/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Puncturing.
 *
 *  Puncturing raises the rate of a code by leaving out some of its bits. A *pattern* applies one
 *  mask. A puncture *order* defines a rate-compatible family of masks, as HARQ with incremental
 *  redundancy needs. Neither object ever changes, so threads may share them. */
#ifndef TANNER_PATTERN_H
#define TANNER_PATTERN_H

#include <tanner/code.h>

/** The greatest length of a puncture order, in bits. */
#define TANNER_MAX_ORDER_LENGTH 16000000

/** A puncture mask that repeats without end. A *position* counts the bits before puncturing, and an
 *  *index* counts the bits that are transmitted. Both count from the start of the stream. */
typedef struct tanner_pattern tanner_pattern;

/** Creates a pattern, or returns NULL on failure. `mask` is a string of any length, with a 1 for
 *  each bit that is transmitted and a 0 for each that is punctured. It must have at least one 1. */
TANNER_API tanner_pattern *tanner_pattern_create(const char *mask, tanner_error *err);
/** Frees a pattern. NULL is allowed. */
TANNER_API void tanner_pattern_destroy(tanner_pattern *pattern);
/** Returns the length of the mask. */
TANNER_API size_t tanner_pattern_length(const tanner_pattern *pattern);
/** Returns the number of bits that are transmitted before `position`, which is the index of the
 *  next transmitted bit. */
TANNER_API uint64_t tanner_pattern_index(const tanner_pattern *pattern, uint64_t position);
/** Returns the position of the transmitted bit `index`. */
TANNER_API uint64_t tanner_pattern_position(const tanner_pattern *pattern, uint64_t index);
/** Returns the number of positions that can be depunctured from the first `received` values. They
 *  run up to the last value, and include the punctured positions that follow it in the same
 *  repetition of the mask. */
TANNER_API uint64_t tanner_pattern_reach(const tanner_pattern *pattern, uint64_t received);

/** Punctures `count` bits, of which the first is at `position`. Returns the number of bits that it
 *  wrote to `sent`. */
TANNER_API size_t tanner_puncture(const tanner_pattern *pattern, uint64_t position,
                                  const uint8_t *bits, size_t count, uint8_t *sent);

/** Writes `count` LLRs to `soft`, of which the first is at `position`. A transmitted position gets
 *  the next LLR of `received`, and a punctured position gets 0, which is an erasure. Returns the
 *  number of LLRs that it read. */
TANNER_API size_t tanner_depuncture(const tanner_pattern *pattern, uint64_t position,
                                    const float *received, float *soft, size_t count);

/** Checks whether a puncture mask suits a code. `mask` may be NULL or empty.
 *
 *  It warns if belief propagation cannot recover the punctured bits even without noise, or if the
 *  mask leaves no redundancy. A stream must be recoverable without the help of its known initial
 *  state. Encoders, simulators and packet formats accept such a mask silently, so call this
 *  first. */
TANNER_API tanner_outcome tanner_mask_check(const tanner_code *code, const char *mask,
                                            tanner_error *err);

/** Sets `*notices` to whether any parity check fails when every transmitted bit is inverted. If
 *  none does, LLRs of the wrong sign decode to wrong bits that are reported as `ok`. `mask` may be
 *  NULL or empty. Returns false on failure. */
TANNER_API bool tanner_code_notices_inversion(const tanner_code *code, const char *mask,
                                              bool *notices, tanner_error *err);

/** A list of positions, in the order in which they are punctured. Each rate punctures a prefix of
 *  the list, so it transmits every bit that any higher rate transmits.
 *
 *  Positions count the bits that the code transmits, and repeat after the order's length.
 *  docs/reference/matrices.md defines the file. */
typedef struct tanner_puncture_order tanner_puncture_order;

/** Creates an order from `count` positions, or returns NULL on failure. Neither `positions` nor
 *  `code` has to outlive it.
 *
 *  `length` must be a multiple or a divisor of the code's n. The positions must be distinct, lie
 *  below `length`, and leave a rate of at most 1. */
TANNER_API tanner_puncture_order *tanner_puncture_order_create(const tanner_code *code,
                                                               size_t length,
                                                               const uint32_t *positions,
                                                               size_t count, tanner_error *err);

/** Reads an order from a pattern file. Returns NULL on failure, as when the file was made for
 *  another code. */
TANNER_API tanner_puncture_order *tanner_puncture_order_open(const tanner_code *code,
                                                             const char *path, tanner_error *err);

/** Writes a pattern file. On failure it returns false, and leaves an existing file as it was. */
TANNER_API bool tanner_puncture_order_save(const tanner_puncture_order *order, const char *path,
                                           tanner_error *err);

/** Frees an order. NULL is allowed. */
TANNER_API void tanner_puncture_order_destroy(tanner_puncture_order *order);

/** Returns the number of bits after which the positions repeat. */
TANNER_API size_t tanner_puncture_order_length(const tanner_puncture_order *order);
/** Returns the number of positions in the list. */
TANNER_API size_t tanner_puncture_order_count(const tanner_puncture_order *order);
/** Returns the positions, beginning with the first to be punctured. */
TANNER_API const uint32_t *tanner_puncture_order_positions(const tanner_puncture_order *order);

/** Returns the code rate when the first `count` positions are punctured. */
TANNER_API double tanner_puncture_order_rate(const tanner_puncture_order *order, size_t count);

/** Sets `*count` to the number of positions to puncture for the rate nearest to `rate`, which is
 *  text such as "3/4" or "0.75". Returns false if the nearest rate differs by more than 1%. */
TANNER_API bool tanner_puncture_order_choose(const tanner_puncture_order *order, const char *rate,
                                             size_t *count, tanner_error *err);

/** Writes the mask that punctures the first `count` positions, for the option `puncture` or for
 *  tanner_pattern_create(). `mask` must have room for tanner_puncture_order_length() characters and
 *  a NUL. */
TANNER_API void tanner_puncture_order_mask(const tanner_puncture_order *order, size_t count,
                                           char *mask);

#endif
