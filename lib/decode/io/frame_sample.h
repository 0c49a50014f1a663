/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A few of the latest frames, kept to find out whether they would decode with the other sign. */
#ifndef TANNER_DECODE_IO_FRAME_SAMPLE_H
#define TANNER_DECODE_IO_FRAME_SAMPLE_H

#include "base/pool.h"
#include "decode/engine.h"

typedef struct {
    const tanner_code *code;
    float *llrs; /* A ring of `room` frames. */
    size_t room;
    uint64_t kept;
    size_t wanted; /* The frames still to keep. Set it to `room` for a fresh sample. */
} tanner_frame_sample;

/* The caller tests `memory` afterwards. */
void tanner_frame_sample_init(tanner_frame_sample *sample, const tanner_code *code,
                              tanner_pool *memory, tanner_error *err);

/* Keeps some of these depunctured frames. */
void tanner_frame_sample_add(tanner_frame_sample *sample, const float *llrs, size_t frames);

/* Whether frames fail that decode once they are inverted. This makes an engine of its own, and is
 * false if there is no memory for that. */
bool tanner_frame_sample_is_inverted(tanner_frame_sample *sample, const tanner_settings *settings,
                                     const tanner_kernels *kernels);

#endif
