/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watches a decoder's input and reports for mistakes that the parity checks do not show, or do not
 * explain. Ordinary input costs next to nothing, since each test ends at the first sign of health.
 */
#ifndef TANNER_DECODE_IO_DIAGNOSIS_H
#define TANNER_DECODE_IO_DIAGNOSIS_H

#include "decode/io/frame_sample.h"
#include "decode/io/sign_tally.h"

typedef struct {
    const tanner_code *code;
    tanner_outlet out;
    bool is_hard;      /* With input=bits. */
    bool has_finished; /* Some input has ended, so there is no more to wait for. */
    bool checked_mask, told_of_values, told_of_sign;

    uint64_t values, reports, failures, next_trial;
    /* What has been seen. Once `negative` is set, the others may lag. */
    bool negative, positive, zero, other_than_bits;

    tanner_sign_tally signs;
    size_t skipped;        /* The values to pass over before the next tally. */
    uint64_t constant_run; /* The values since the input last varied. */
    uint64_t idle_bits;    /* The bits since the message last varied, while that matters. */
    bool has_varied;

    tanner_frame_sample sample; /* Only of a block code. */
} tanner_diagnosis;

/* The caller tests `memory` afterwards. */
void tanner_diagnosis_init(tanner_diagnosis *d, const tanner_code *code, bool is_hard,
                           tanner_pool *memory, tanner_error *err);

/* As tanner_decoder_forget_input(). */
void tanner_diagnosis_forget(tanner_diagnosis *d);

/* How many of the next values it need not see. They may be passed over instead. */
size_t tanner_diagnosis_unwatched(const tanner_diagnosis *d);
void tanner_diagnosis_pass_over(tanner_diagnosis *d, size_t count);

/* Takes the input as floats, before it is scaled or inverted. */
void tanner_diagnosis_see(tanner_diagnosis *d, const float *values, size_t count);

/* Returns the outlet through which reports reach `out`. */
tanner_outlet tanner_diagnosis_open(tanner_diagnosis *d, tanner_outlet out);

/* As tanner_decoder_warning(). */
bool tanner_diagnosis_warning(tanner_diagnosis *d, const tanner_settings *settings,
                              const tanner_kernels *kernels, tanner_error *warning);

#endif
