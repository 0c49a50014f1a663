/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that draw random values and put bits through channels. */
#ifndef TANNER_KERNELS_MODEM_NOISE_H
#define TANNER_KERNELS_MODEM_NOISE_H

#include "base/random.h"
#include "kernels/kernels.h"

#define TANNER_DRAW 1024      /* Floats of one draw. */
#define TANNER_BIT_DRAW 16384 /* Bits of one draw. */

/* A draw advances the counter, which must begin at a multiple of TANNER_DRAW and serve one kind of
 * draw. Uniform values have 44 bits, so the tails of the others reach a chance of 3e-14. */
typedef void tanner_draw(tanner_random *random, float *values);

typedef struct {
    void (*bits)(tanner_random *random, uint8_t *bits);
    tanner_draw *uniform;     /* In (0, 1]. */
    tanner_draw *exponential; /* Of mean 1. */
    tanner_draw *normal;      /* Of mean 0 and variance 1. */

    /* With s = +1 for a 1 and -1 for a 0: llrs = s * mean + noise * spread. */
    void (*add_noise)(float *llrs, const uint8_t *bits, const float *noise, size_t count,
                      float mean, float spread);
    /* llrs = s * power * mean + noise * sqrt(power) * spread. */
    void (*fade)(float *llrs, const uint8_t *bits, const float *noise, const float *power,
                 size_t count, float mean, float spread);
    /* llrs = s * hit where uniform <= chance, and s * spared elsewhere. */
    void (*flip_or_erase)(float *llrs, const uint8_t *bits, const float *uniform, size_t count,
                          float chance, float hit, float spared);
} tanner_noise_kernels;

TANNER_DECLARE_KERNELS(tanner_noise_kernels, tanner_noise)

#endif
