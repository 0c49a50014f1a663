/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that move and add bytes. They work in whole vectors, so they may read TANNER_SLACK bytes
 * past their input and, where it says so, overwrite as many past their output. */
#ifndef TANNER_KERNELS_BYTES_BYTES_H
#define TANNER_KERNELS_BYTES_BYTES_H

#include "kernels/kernels.h"

typedef struct {
    /* out[i] = the XOR over all terms of base[offsets[term] + i], for i < count. Overwrites. */
    void (*xor_terms)(uint8_t *out, const uint8_t *base, const uint32_t *offsets, size_t terms,
                      size_t count);

    /* planes[p * stride + i] = interleaved[i * ways + p], for p < ways and i < count. */
    void (*split)(uint8_t *planes, size_t stride, const uint8_t *interleaved, size_t ways,
                  size_t count);

    /* interleaved[i * ways + p] = planes[p * stride + i]. Overwrites. */
    void (*interleave)(uint8_t *interleaved, const uint8_t *planes, size_t stride, size_t ways,
                       size_t count);

    /* floats[i] = steps[i] * step, touching nothing past `count`. */
    void (*widen)(float *floats, const int8_t *steps, size_t count, float step);
} tanner_byte_kernels;

TANNER_DECLARE_KERNELS(tanner_byte_kernels, tanner_bytes)

#endif
