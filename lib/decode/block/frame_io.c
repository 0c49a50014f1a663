/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/frame_io.h"

#include "base/memory.h"

#include <string.h>

bool tanner_frame_io_init(tanner_frame_io *io, const tanner_code *code,
                          const tanner_frame_plan *plan, const tanner_cnp *cnp,
                          const tanner_byte_kernels *bytes, tanner_error *err)
{
    const size_t length = tanner_code_columns(code), size = cnp->arithmetic->size;
    const size_t frames = plan->lanes.frames;
    *io = (tanner_frame_io){code, plan, cnp, bytes, .length = length};
    /* Slack, and an odd number of cache lines. */
    io->stride = ((tanner_divide_up(length, TANNER_LANES) + 1) | 1) * TANNER_LANES;
    io->received = tanner_alloc(frames * io->stride, size, err);
    io->fetched = tanner_alloc(tanner_min(frames, TANNER_FRAME_GROUP) * io->stride, size, err);
    io->bits = tanner_alloc(length, 1, err);
    io->woven_bits = tanner_alloc(length - plan->graph->interleaved_from * plan->graph->z, 1, err);
    return io->received && io->fetched && io->bits && io->woven_bits;
}

void tanner_frame_io_release(tanner_frame_io *io)
{
    tanner_free(io->received);
    tanner_free(io->fetched);
    tanner_free(io->bits);
    tanner_free(io->woven_bits);
}

static void *received_of(const tanner_frame_io *io, size_t frame)
{
    return tanner_value_at(io->cnp, io->received, frame * io->stride);
}

/* Runs can be short and many, so each goes in whole pieces, and zeros behind it mend the excess. */
static void spread(const tanner_frame_io *io, void *columns, const char *values)
{
    enum { PIECE = 32 };
    const size_t size = io->cnp->arithmetic->size;
    const tanner_runs sent = *tanner_code_sent_runs(io->code);
    for (const tanner_run *run = sent.runs; run < sent.runs + sent.count; run++) {
        char *const to = (char *)columns + run->start * size;
        const size_t bytes = run->length * size;
        for (size_t i = 0; i < bytes; i += PIECE)
            memcpy(to + i, values + i, PIECE);
        memset(to + bytes, 0, PIECE);
        values += bytes;
    }
}

const void *tanner_frame_io_receive(tanner_frame_io *io, size_t frame, const void *soft)
{
    const tanner_cnp *const cnp = io->cnp;
    const tanner_graph *const graph = io->plan->graph;
    const size_t size = cnp->arithmetic->size, plain = graph->interleaved_from * graph->z;
    void *const received = received_of(io, frame);
    void *const woven = tanner_value_at(cnp, received, plain);

    /* Columns that are not sent stay 0, unless the last frame's parity was moved over them. */
    if (plain < io->length && tanner_code_n(io->code) < io->length)
        memset(woven, 0, (io->length - plain) * size);
    const tanner_runs *const sent = tanner_code_sent_runs(io->code);
    void *const converted =
        sent->count > 1 ? io->fetched : tanner_value_at(cnp, received, sent->runs->start);
    soft = tanner_cnp_convert(cnp, converted, soft, tanner_code_n(io->code));
    if (sent->count > 1)
        spread(io, received, io->fetched);
    if (plain < io->length) {
        memcpy(io->fetched, woven, (io->length - plain) * size);
        cnp->arithmetic->split(woven, graph->z, io->fetched,
                               graph->columns - graph->interleaved_from, graph->z);
    }
    return soft;
}

static tanner_frame_group take_group(uint64_t *frames)
{
    tanner_frame_group group = {0};
    for (; *frames && group.count < TANNER_FRAME_GROUP; *frames &= *frames - 1)
        group.frame[group.count++] = __builtin_ctzll(*frames);
    return group;
}

void tanner_frame_io_place(tanner_frame_io *io, void *posteriors, uint64_t frames)
{
    while (frames) {
        tanner_frame_group group = take_group(&frames);
        for (size_t i = 0; i < group.count; i++)
            group.values[i] = received_of(io, group.frame[i]);
        io->cnp->lanes->place(posteriors, &io->plan->lanes, &group);
    }
}

tanner_frame_group tanner_frame_io_fetch(tanner_frame_io *io, const void *posteriors,
                                         uint64_t *frames)
{
    tanner_frame_group group = take_group(frames);
    for (size_t i = 0; i < group.count; i++)
        group.values[i] = tanner_value_at(io->cnp, io->fetched, i * io->stride);
    io->cnp->lanes->fetch(posteriors, &io->plan->lanes, &group);
    return group;
}

bool tanner_frame_io_undecided(const tanner_frame_io *io, const void *fetched)
{
    return io->cnp->arithmetic->undecided(fetched, 0, 1, io->length);
}

size_t tanner_frame_io_corrected(const tanner_frame_io *io, const void *fetched, size_t frame)
{
    return io->cnp->arithmetic->corrected(fetched, received_of(io, frame), io->length);
}

void tanner_frame_io_decide(tanner_frame_io *io, const void *fetched, uint8_t *message)
{
    const tanner_graph *const graph = io->plan->graph;
    const tanner_runs *const info = tanner_code_info_runs(io->code);
    const tanner_run *const last = &info->runs[info->count - 1];
    const size_t end = last->start + last->length, plain = graph->interleaved_from * graph->z;
    if (last->start == 0 && end <= plain) {
        io->cnp->arithmetic->decide(message, fetched, end);
        return;
    }
    io->cnp->arithmetic->decide(io->bits, fetched, io->length);
    if (end > plain) {
        io->bytes->interleave(io->woven_bits, io->bits + plain, graph->z,
                              graph->columns - graph->interleaved_from, graph->z);
        memcpy(io->bits + plain, io->woven_bits, io->length - plain);
    }
    for (const tanner_run *run = info->runs; run <= last; run++) {
        memcpy(message, io->bits + run->start, run->length);
        message += run->length;
    }
}

void tanner_frame_io_export(tanner_frame_io *io, const void *fetched, size_t frame, bool extrinsic,
                            float *soft, float *spare)
{
    const tanner_graph *const graph = io->plan->graph;
    const size_t plain = graph->interleaved_from * graph->z,
                 ways = graph->columns - graph->interleaved_from;
    tanner_cnp_export(io->cnp, soft, fetched, extrinsic ? received_of(io, frame) : NULL,
                      io->length);
    memcpy(spare, soft + plain, (io->length - plain) * sizeof(float));
    for (size_t way = 0; way < ways; way++)
        for (size_t r = 0; r < graph->z; r++)
            soft[plain + r * ways + way] = spare[way * graph->z + r];
}
