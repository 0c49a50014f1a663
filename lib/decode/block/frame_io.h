/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves frames between the user's order and a schedule's: the lanes that frame_plan.h lays out, or
 * one frame in the order of H. Sets of frames have a bit for each frame in the lanes. */
#ifndef TANNER_DECODE_BLOCK_FRAME_IO_H
#define TANNER_DECODE_BLOCK_FRAME_IO_H

#include "base/pool.h"
#include "code/matrix/graph.h"
#include "decode/rules/processor.h"
#include "kernels/bytes/bytes.h"

typedef struct {
    const tanner_code *code;
    const tanner_lanes *lanes; /* NULL for the order of H. */
    /* The columns that are decoded, or NULL for all. The others are erased, and decided as 0. */
    const tanner_runs *used;
    const tanner_check_processor *processor;
    const tanner_byte_kernels *bytes;

    /* In the lanes, the columns of H from `plain` on are DVB's parity, which is interleaved: a
     * circulant of size z gets every `ways`-th of them. */
    size_t length, plain, ways, z;

    /* These are in the schedule's order: position r of circulant column j at j * z + r. */
    size_t stride;
    void *received; /* For each frame in the lanes. */
    void *fetched;  /* For each frame of a group. */
    uint8_t *bits;
    void *parity; /* Room for the interleaved columns, as floats. */
} tanner_frame_io;

/* `pool` gets the buffers, and tells whether memory ran out. */
void tanner_frame_io_init(tanner_frame_io *io, const tanner_code *code, const tanner_lanes *lanes,
                          const tanner_check_processor *processor, const tanner_kernels *kernels,
                          tanner_pool *pool, tanner_error *err);

/* Keeps n LLRs as what was received of `frame`, and returns where the next stand. */
const void *tanner_frame_io_receive(tanner_frame_io *io, size_t frame, const void *llrs);

static inline void *tanner_frame_io_received(const tanner_frame_io *io, size_t frame)
{
    return tanner_value_at(io->processor, io->received, frame * io->stride);
}

/* Makes what was received the posteriors of the `frames`. */
void tanner_frame_io_place(tanner_frame_io *io, void *posteriors, uint64_t frames);

/* Copies out the posteriors of one group of the `frames`, and removes it from the set. */
tanner_frame_group tanner_frame_io_fetch(tanner_frame_io *io, void *posteriors, uint64_t *frames);

bool tanner_frame_io_undecided(const tanner_frame_io *io, const void *fetched);
size_t tanner_frame_io_corrected(const tanner_frame_io *io, const void *fetched, size_t frame);

/* Writes k message bits, and may overwrite TANNER_SLACK more. */
void tanner_frame_io_decide(tanner_frame_io *io, const void *fetched, uint8_t *message);

/* The same for every column. */
void tanner_frame_io_decide_all(tanner_frame_io *io, const void *fetched, uint8_t *word);

/* Writes the soft output of every column. */
void tanner_frame_io_export(tanner_frame_io *io, const void *fetched, size_t frame, bool extrinsic,
                            float *llrs);

#endif
