/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves one frame into and out of the lanes that frame_plan.h lays out. */
#ifndef TANNER_DECODE_FRAME_IO_H
#define TANNER_DECODE_FRAME_IO_H

#include "decode/frame_plan.h"

typedef struct {
    const tanner_code *code;
    const tanner_frame_plan *plan;
    const tanner_checker *checker;
    const tanner_byte_kernels *bytes;

    /* These are in the graph's order: place r of column j at j * z + r. */
    size_t length, received_stride;
    void *received; /* For each frame in the lanes. */
    void *values;
    uint8_t *bits;
    uint8_t *woven_bits; /* DVB's parity in the order of H. */
} tanner_frame_io;

/* Release `io` whatever the result. */
bool tanner_frame_io_init(tanner_frame_io *io, const tanner_code *code,
                          const tanner_frame_plan *plan, const tanner_checker *checker,
                          const tanner_byte_kernels *bytes, tanner_error *err);
void tanner_frame_io_release(tanner_frame_io *io);

/* Makes n soft values the posteriors of `frame`. */
void tanner_frame_io_load(tanner_frame_io *io, void *posteriors, size_t frame, const float *soft);

/* Takes out the posteriors of `frame`, and returns whether every bit is decided. */
bool tanner_frame_io_fetch(tanner_frame_io *io, const void *posteriors, size_t frame);

/* Of the frame last fetched. */
size_t tanner_frame_io_corrected(const tanner_frame_io *io, size_t frame);

/* Writes its k message bits, and may overwrite TANNER_SLACK more. */
void tanner_frame_io_decide(tanner_frame_io *io, uint8_t *message);

#endif
