/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/frame_io.h"

#include "base/memory.h"
#include "code/code.h"

#include <string.h>

void tanner_frame_io_init(tanner_frame_io *io, const tanner_code *code, const tanner_lanes *lanes,
                          const tanner_check_processor *processor, const tanner_kernels *kernels,
                          tanner_pool *pool, tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t length = tanner_code_columns(code), size = processor->arithmetic->size;
    const size_t frames = lanes ? lanes->frames : 1,
                 ways = lanes ? graph->columns - graph->interleaved_from : 0;
    *io = (tanner_frame_io){.code = code,
                            .lanes = lanes,
                            .processor = processor,
                            .bytes = tanner_bytes(kernels),
                            .length = length,
                            .plain = length - ways * graph->z,
                            .ways = ways,
                            .z = graph->z};
    /* Slack, and an odd number of cache lines. */
    io->stride = ((tanner_divide_up(length, TANNER_LANES) + 1) | 1) * TANNER_LANES;
    io->received = tanner_pool_alloc(pool, frames * io->stride, size, err);
    io->fetched =
        tanner_pool_alloc(pool, tanner_min(frames, TANNER_FRAME_GROUP) * io->stride, size, err);
    io->bits = tanner_pool_alloc(pool, length, 1, err);
    io->parity = tanner_pool_alloc(pool, length - io->plain, sizeof(float), err);
}

/* Runs can be short and many, so each goes in whole pieces, and zeros behind it mend the excess. */
static void spread(const tanner_frame_io *io, void *columns, const char *values)
{
    enum { PIECE = 32 };
    const size_t size = io->processor->arithmetic->size;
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

const void *tanner_frame_io_receive(tanner_frame_io *io, size_t frame, const void *llrs)
{
    const tanner_check_processor *const processor = io->processor;
    const size_t size = processor->arithmetic->size, plain = io->plain;
    void *const received = tanner_frame_io_received(io, frame);
    void *const parity = tanner_value_at(processor, received, plain);

    /* Columns that are not sent stay 0, unless the last frame's parity was moved over them. */
    if (plain < io->length && tanner_code_n(io->code) < io->length)
        memset(parity, 0, (io->length - plain) * size);
    const tanner_runs *const sent = tanner_code_sent_runs(io->code);
    void *const converted =
        sent->count > 1 ? io->fetched : tanner_value_at(processor, received, sent->runs->start);
    llrs = tanner_check_processor_convert(processor, converted, llrs, tanner_code_n(io->code));
    if (sent->count > 1)
        spread(io, received, io->fetched);
    if (plain < io->length) {
        memcpy(io->fetched, parity, (io->length - plain) * size);
        processor->arithmetic->split(parity, io->z, io->fetched, io->ways, io->z);
    }
    return llrs;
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
    if (frames && !io->lanes)
        memcpy(posteriors, io->received, io->length * io->processor->arithmetic->size);
    while (frames && io->lanes) {
        tanner_frame_group group = take_group(&frames);
        for (size_t i = 0; i < group.count; i++)
            group.values[i] = tanner_frame_io_received(io, group.frame[i]);
        io->processor->lanes->place(posteriors, io->lanes, &group);
    }
}

tanner_frame_group tanner_frame_io_fetch(tanner_frame_io *io, void *posteriors, uint64_t *frames)
{
    tanner_frame_group group = take_group(frames);
    if (!io->lanes) {
        group.values[0] = posteriors;
        return group;
    }
    for (size_t i = 0; i < group.count; i++)
        group.values[i] = tanner_value_at(io->processor, io->fetched, i * io->stride);
    io->processor->lanes->fetch(posteriors, io->lanes, &group);
    return group;
}

static size_t used_length(const tanner_frame_io *io)
{
    const tanner_run *const last = io->used ? &io->used->runs[io->used->count - 1] : NULL;
    return last ? last->start + last->length : io->length;
}

bool tanner_frame_io_undecided(const tanner_frame_io *io, const void *fetched)
{
    const tanner_arithmetic *const arithmetic = io->processor->arithmetic;
    if (!io->used)
        return arithmetic->undecided(fetched, 0, 1, io->length);
    for (const tanner_run *run = io->used->runs; run < io->used->runs + io->used->count; run++)
        if (arithmetic->undecided((const char *)fetched + run->start * arithmetic->size, 0, 1,
                                  run->length))
            return true;
    return false;
}

size_t tanner_frame_io_corrected(const tanner_frame_io *io, const void *fetched, size_t frame)
{
    return io->processor->arithmetic->corrected(fetched, tanner_frame_io_received(io, frame),
                                                used_length(io));
}

void tanner_frame_io_decide_all(tanner_frame_io *io, const void *fetched, uint8_t *word)
{
    const size_t used = used_length(io);
    io->processor->arithmetic->decide(word, fetched, used);
    memset(word + used, 0, io->length - used);
    if (io->plain < io->length) {
        io->bytes->interleave(io->parity, word + io->plain, io->z, io->ways, io->z);
        memcpy(word + io->plain, io->parity, io->length - io->plain);
    }
}

void tanner_frame_io_decide(tanner_frame_io *io, const void *fetched, uint8_t *message)
{
    const tanner_runs *const info = tanner_code_info_runs(io->code);
    const tanner_run *const last = &info->runs[info->count - 1];
    const size_t end = last->start + last->length;
    if (info->count == 1 && last->start == 0 && end <= io->plain) {
        io->processor->arithmetic->decide(message, fetched, end);
        return;
    }
    tanner_frame_io_decide_all(io, fetched, io->bits);
    tanner_code_pick_message(io->code, io->bits, message);
}

void tanner_frame_io_export(tanner_frame_io *io, const void *fetched, size_t frame, bool extrinsic,
                            float *llrs)
{
    tanner_check_processor_export(io->processor, llrs, fetched,
                                  extrinsic ? tanner_frame_io_received(io, frame) : NULL,
                                  io->length);
    const float *const parity =
        memcpy(io->parity, llrs + io->plain, io->ways * io->z * sizeof *llrs);
    for (size_t way = 0; way < io->ways; way++)
        for (size_t r = 0; r < io->z; r++)
            llrs[io->plain + r * io->ways + way] = parity[way * io->z + r];
}
