/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Holds the latest LLRs of a stream, and looks for a sync marker in them. */
#ifndef TANNER_LINK_MODEM_FINDER_H
#define TANNER_LINK_MODEM_FINDER_H

#include "kernels/modem/modem.h"

#define TANNER_FINDER_CHUNK 4096

/* How values differ from what was sent, as a set of bits. The first and last need QPSK. */
enum { TANNER_QUARTER_TURN = 1, TANNER_HALF_TURN = 2, TANNER_MIRRORED = 4 };

typedef struct {
    uint64_t position; /* Of the marker's first value. */
    float correlation;
    unsigned orientation;
} tanner_marker_hit;

typedef struct {
    size_t ways; /* Orientations to try, apart from the sign: 1, 2 for QPSK, or 4 with mirroring. */
    size_t step; /* Markers begin at multiples of this, which is 1 or 2. */
    size_t memory; /* So many values stay held behind those that are added. */

    /* tanner_finder_init() sets the rest. */
    float pattern[TANNER_MAX_MARKER];
    size_t marker;
    float threshold; /* Random values reach it at a few positions in a million. */
    const tanner_modem_kernels *kernels;
    size_t capacity;
    float *held;
    uint64_t first, end; /* The positions that `held` covers. */
} tanner_finder;

/* tanner_free(finder->held) ends it. */
bool tanner_finder_init(tanner_finder *finder, const uint8_t *marker, size_t count,
                        tanner_error *err);

/* Adds at most TANNER_FINDER_CHUNK values, which are erasures if `llrs` is NULL. */
void tanner_finder_add(tanner_finder *finder, const float *llrs, size_t count);

/* Where the last whole symbol ends. */
uint64_t tanner_finder_end(const tanner_finder *finder);

/* One past the last position where a whole marker is held. */
uint64_t tanner_finder_searchable(const tanner_finder *finder);

/* The first marker of at least that correlation from `*cursor` on and before `stop`. Moves the
 * cursor past it, or to the end. */
bool tanner_finder_search(const tanner_finder *finder, uint64_t *cursor, uint64_t stop, float least,
                          tanner_marker_hit *found);

tanner_marker_hit tanner_finder_look(const tanner_finder *finder, uint64_t position);

/* Copies values with their orientation put right. Those that have not come are erasures. */
void tanner_finder_read(const tanner_finder *finder, uint64_t position, size_t count,
                        unsigned orientation, float *llrs);

/* A correlation that leaves little doubt, for a marker that contradicts what else is known. */
static inline float tanner_firm_correlation(float threshold)
{
    return (3 * threshold + 1) / 4;
}

/* One that is enough where a marker is expected. */
static inline float tanner_expected_correlation(float threshold)
{
    return 0.75F * threshold;
}

#endif
