/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves frames between the user's order and the lanes that frame_plan.h lays out. Sets of frames
 * have a bit for each frame in the lanes. */
#ifndef TANNER_DECODE_BLOCK_FRAME_IO_H
#define TANNER_DECODE_BLOCK_FRAME_IO_H

#include "decode/block/frame_plan.h"
#include "kernels/bytes/bytes.h"

typedef struct {
    const tanner_code *code;
    const tanner_frame_plan *plan;
    const tanner_cnp *cnp;
    const tanner_byte_kernels *bytes;

    /* These are in the graph's order: place r of column j at j * z + r. */
    size_t length, stride;
    void *received; /* For each frame in the lanes. */
    void *fetched;  /* For each frame of a group. */
    uint8_t *bits;
    uint8_t *woven_bits; /* DVB's parity in the order of H. */
} tanner_frame_io;

/* Release `io` whatever the result. */
bool tanner_frame_io_init(tanner_frame_io *io, const tanner_code *code,
                          const tanner_frame_plan *plan, const tanner_cnp *cnp,
                          const tanner_byte_kernels *bytes, tanner_error *err);
void tanner_frame_io_release(tanner_frame_io *io);

/* Keeps n soft values as what was received of `frame`, and returns where the next stand. */
const void *tanner_frame_io_receive(tanner_frame_io *io, size_t frame, const void *soft);

/* Makes what was received the posteriors of the `frames`. */
void tanner_frame_io_place(tanner_frame_io *io, void *posteriors, uint64_t frames);

/* Copies out the posteriors of one group of the `frames`, and removes it from the set. */
tanner_frame_group tanner_frame_io_fetch(tanner_frame_io *io, const void *posteriors,
                                         uint64_t *frames);

bool tanner_frame_io_undecided(const tanner_frame_io *io, const void *fetched);
size_t tanner_frame_io_corrected(const tanner_frame_io *io, const void *fetched, size_t frame);

/* Writes k message bits, and may overwrite TANNER_SLACK more. */
void tanner_frame_io_decide(tanner_frame_io *io, const void *fetched, uint8_t *message);

/* Writes the soft output of every column. `spare` has room for as many. */
void tanner_frame_io_export(tanner_frame_io *io, const void *fetched, size_t frame, bool extrinsic,
                            float *soft, float *spare);

#endif
