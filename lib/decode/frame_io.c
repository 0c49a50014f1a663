/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/frame_io.h"

#include "base/memory.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

bool tanner_frame_io_init(tanner_frame_io *io, const tanner_code *code,
                          const tanner_frame_plan *plan, const tanner_checker *checker,
                          const tanner_byte_kernels *bytes, tanner_error *err)
{
    const size_t length = tanner_code_columns(code), size = checker->arithmetic->size;
    *io = (tanner_frame_io){code, plan, checker, bytes, .length = length};
    io->received_stride = tanner_round_up(length, TANNER_LANES);
    io->received = tanner_alloc(plan->frames * io->received_stride, size, err);
    io->values = tanner_alloc(length, size, err);
    io->bits = tanner_alloc(length, 1, err);
    io->woven_bits = tanner_alloc(length - plan->graph->woven_from * plan->graph->z, 1, err);
    return io->received && io->values && io->bits && io->woven_bits;
}

void tanner_frame_io_release(tanner_frame_io *io)
{
    tanner_free(io->received);
    tanner_free(io->values);
    tanner_free(io->bits);
    tanner_free(io->woven_bits);
}

/* Copies in whole chunks, which beats memcpy at these sizes, and so overruns by up to a chunk. */
static void copy_roughly(char *to, const char *from, size_t bytes)
{
    for (size_t i = 0; i < bytes; i += TANNER_SLACK)
        memcpy(to + i, from + i, TANNER_SLACK);
}

/* `size` is a constant at each call, so that a value is one move. */
INLINE void copy_strided(char *to, size_t to_step, const char *from, size_t from_step, size_t count,
                         size_t size)
{
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * to_step * size, from + i * from_step * size, size);
}

INLINE void copy_values(char *to, size_t to_step, const char *from, size_t from_step, size_t count,
                        size_t size)
{
    if (to_step == 1 && from_step == 1)
        copy_roughly(to, from, count * size);
    else if (size == 1)
        copy_strided(to, to_step, from, from_step, count, 1);
    else
        copy_strided(to, to_step, from, from_step, count, sizeof(float));
}

static void place_columns(const tanner_frame_plan *plan, char *posteriors, size_t frame,
                          const char *values, size_t size)
{
    const size_t z = plan->graph->z, frames = plan->frames;
    if (z == 1) {
        copy_values(posteriors + frame * size, plan->stride, values, 1, plan->graph->columns, size);
        return;
    }
    for (size_t j = 0; j < plan->graph->columns; j++, values += z * size) {
        const size_t turn = plan->rotation[j], rest = z - turn;
        char *const home = posteriors + j * plan->stride * size;
        copy_values(home + frame * size, frames, values + turn * size, 1, rest, size);
        copy_values(home + (rest * frames + frame) * size, frames, values, 1, turn, size);
        memmove(home + plan->lanes * size, home, TANNER_LANES * size);
    }
}

static void fetch_columns(const tanner_frame_plan *plan, char *values, const char *posteriors,
                          size_t frame, size_t size)
{
    const size_t z = plan->graph->z, frames = plan->frames;
    if (z == 1) {
        copy_values(values, 1, posteriors + frame * size, plan->stride, plan->graph->columns, size);
        return;
    }
    for (size_t j = 0; j < plan->graph->columns; j++, values += z * size) {
        const size_t turn = plan->rotation[j], rest = z - turn;
        const char *const home = posteriors + j * plan->stride * size;
        copy_values(values, 1, home + (rest * frames + frame) * size, frames, turn, size);
        copy_values(values + turn * size, 1, home + frame * size, frames, rest, size);
    }
}

static void *received_of(const tanner_frame_io *io, size_t frame)
{
    return tanner_value_at(io->checker, io->received, frame * io->received_stride);
}

void tanner_frame_io_load(tanner_frame_io *io, void *posteriors, size_t frame, const float *soft)
{
    const tanner_checker *const checker = io->checker;
    const tanner_graph *const graph = io->plan->graph;
    const size_t size = checker->arithmetic->size, plain = graph->woven_from * graph->z;
    void *const received = received_of(io, frame);
    void *const woven = tanner_value_at(checker, received, plain);

    if (tanner_code_n(io->code) < io->length)
        memset(received, 0, io->length * size);
    const tanner_runs *const sent = tanner_code_sent_runs(io->code);
    for (const tanner_run *run = sent->runs; run < sent->runs + sent->count; run++) {
        tanner_checker_convert(checker, tanner_value_at(checker, received, run->start), soft,
                               run->length);
        soft += run->length;
    }
    if (plain < io->length) {
        memcpy(io->values, woven, (io->length - plain) * size);
        checker->arithmetic->split(woven, graph->z, io->values, graph->columns - graph->woven_from,
                                   graph->z);
    }
    place_columns(io->plan, posteriors, frame, received, size);
}

bool tanner_frame_io_fetch(tanner_frame_io *io, const void *posteriors, size_t frame)
{
    const tanner_arithmetic *const arithmetic = io->checker->arithmetic;
    fetch_columns(io->plan, io->values, posteriors, frame, arithmetic->size);
    return !arithmetic->undecided(io->values, 0, 1, io->length);
}

size_t tanner_frame_io_corrected(const tanner_frame_io *io, size_t frame)
{
    return io->checker->arithmetic->corrected(io->values, received_of(io, frame), io->length);
}

void tanner_frame_io_decide(tanner_frame_io *io, uint8_t *message)
{
    const tanner_graph *const graph = io->plan->graph;
    const tanner_runs *const info = tanner_code_info_runs(io->code);
    const size_t end = tanner_code_info_columns(io->code)[tanner_code_k(io->code) - 1] + 1;
    const size_t plain = graph->woven_from * graph->z;
    io->checker->arithmetic->decide(io->bits, io->values, end <= plain ? end : io->length);
    if (end > plain) {
        io->bytes->weave(io->woven_bits, io->bits + plain, graph->z,
                         graph->columns - graph->woven_from, graph->z);
        memcpy(io->bits + plain, io->woven_bits, io->length - plain);
    }
    for (const tanner_run *run = info->runs; run < info->runs + info->count; run++) {
        copy_roughly((char *)message, (const char *)io->bits + run->start, run->length);
        message += run->length;
    }
}
