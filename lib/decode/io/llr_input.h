/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes float LLRs of the user's input. With scale=auto it measures the gain and the noise to do
 * so. */
#ifndef TANNER_DECODE_IO_LLR_INPUT_H
#define TANNER_DECODE_IO_LLR_INPUT_H

#include "base/pool.h"
#include "base/snr.h"
#include "decode/io/depuncture.h"
#include "decode/io/diagnosis.h"

typedef void tanner_llr_sink(void *user, const float *llrs, size_t count);
/* Returns how many of the values it has taken. */
typedef size_t tanner_int8_sink(void *user, const int8_t *llrs, size_t count);

typedef struct {
    const tanner_depuncturer *depuncturer; /* Says where frames end. */
    const tanner_kernels *kernels;
    tanner_diagnosis *diagnosis;
    tanner_llr_sink *sink;
    tanner_int8_sink *int8_sink; /* Spares int8 input the way through floats. */
    void *user;
    int type;      /* One of TANNER_INPUT_*. */
    bool measures; /* With scale=auto. Change it only after tanner_llr_input_release_held(). */
    bool inverts;

    float bit_magnitude; /* The magnitude of a hard bit's LLR. */
    bool saw_bytes;      /* Some input that should be hard bits was neither 0 nor 1. */
    tanner_snr_tracker tracker;
    float *buffer; /* Begins with the `held` values of a block that is not yet whole. */
    size_t size, held;
} tanner_llr_input;

/* The caller sets the members up to `inverts` first, and tests `memory` afterwards. */
void tanner_llr_input_init(tanner_llr_input *in, tanner_pool *memory, tanner_error *err);

void tanner_llr_input_push(tanner_llr_input *in, const void *input, size_t count);

/* Measures the held values as a block of their own, and passes them on. */
void tanner_llr_input_release_held(tanner_llr_input *in);

/* Forgets the measured gain and noise. */
void tanner_llr_input_restart(tanner_llr_input *in);

#endif
