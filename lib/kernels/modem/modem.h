/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that turn symbols into LLRs, and look for a marker in those. */
#ifndef TANNER_KERNELS_MODEM_MODEM_H
#define TANNER_KERNELS_MODEM_MODEM_H

#include "kernels/kernels.h"

#include <tanner/modem.h>

#define TANNER_TILE 64 /* Symbols, or offsets of a marker, that are worked on side by side. */

/* Some of a symbol's floats, with the bits that depend on those alone. A square QAM has two parts,
 * its axes, and is demapped with 2 sqrt(M) distances instead of M. */
typedef struct {
    size_t first, width; /* Among the floats of the symbol. */
    size_t bits;
    uint8_t bit_indices[TANNER_MAX_SYMBOL_BITS]; /* Of its bits among the symbol's, rising. */
    float *points;                               /* `width` floats for each value of those bits. */
} tanner_part;

typedef struct {
    size_t width, bits; /* Of a symbol. */
    size_t part_count;
    tanner_part parts[2];
    bool twin_axes; /* There are two equal parts, and the first has the first bit. */
} tanner_layout;

typedef struct {
    const tanner_layout *layout;
    const float *symbols, *fading, *priors; /* As in tanner_demap(). */
    size_t count;
    float scale;  /* Brings a symbol to the scale of the parts' points, which is about 1. */
    float weight; /* One over the noise power at that scale. */
    /* Each has room for a tile for each point of a part. */
    float *metrics;
    int32_t *powers;
} tanner_demap_job;

/* Sums over symbols y of means over the points x that each may have been, with e = y - x. */
typedef struct {
    double ee, ex, xx;
} tanner_moments;

typedef struct {
    void (*exact)(const tanner_demap_job *job, float *llrs);
    void (*max_log)(const tanner_demap_job *job, float *llrs);
    tanner_moments (*moments)(const tanner_demap_job *job);
    /* Writes the mean of the points that each symbol may have been, times `unit`. */
    void (*means)(const tanner_demap_job *job, float unit, float *symbols);

    /* For each offset in a tile, the cosine of the angle between `marker`, which holds 1 and -1,
     * and the `length` values from there on. Their squares must have a finite sum. */
    void (*correlate)(float *cosines, const float *llrs, const float *marker, size_t length);
} tanner_modem_kernels;

TANNER_DECLARE_KERNELS(tanner_modem_kernels, tanner_modem)

#endif
