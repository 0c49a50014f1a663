/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Soft interference cancellation, for one user's chips at a time. */
#ifndef TANNER_KERNELS_MODEM_CHIPS_H
#define TANNER_KERNELS_MODEM_CHIPS_H

#include "kernels/kernels.h"

/* At one chip time: what was received less the means of all users, and the variance of that. */
typedef float tanner_residual __attribute__((vector_size(8)));

/* The arrays of chips have chip c of bit i at c * length + i. */
typedef struct {
    size_t length, spreading;
    const uint32_t *times;
    const float *weights; /* What the chip adds to the signal when its bit is 1. */
    /* After `detect`: the LLR of each chip's bit from its other chips. After `cancel`: its mean. */
    float *state;
    const float *priors; /* For each bit, or NULL. */
    float *llrs;         /* For each bit. */
} tanner_user_chips;

typedef struct {
    /* First detects, unless `before` is NULL: reads the residuals, which must hold the user's
     * means, and writes `llrs`. Then cancels, unless `after` is NULL: puts new means into those
     * residuals. */
    void (*sweep)(const tanner_user_chips *user, const tanner_residual *before,
                  tanner_residual *after);
} tanner_chip_kernels;

TANNER_DECLARE_KERNELS(tanner_chip_kernels, tanner_chips)

#endif
