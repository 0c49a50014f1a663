/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/hard/batch.h"

#include "base/memory.h"
#include "code/code.h"
#include "kernels/bytes/slices.h"

#include <string.h>

bool tanner_hard_batch_init(tanner_hard_batch *batch, const tanner_code *code,
                            tanner_hard_layout *layout, const tanner_kernels *kernels,
                            tanner_error *err)
{
    const size_t length = tanner_code_columns(code), ways = layout->state.frames / 8;
    /* Slack, and an odd number of cache lines. */
    const size_t stride = ((tanner_divide_up(length, TANNER_SLACK) + 1) | 1) * TANNER_SLACK;
    *batch = (tanner_hard_batch){code, layout, kernels, length, stride, .erasures = false};
    batch->sheets =
        tanner_pool_alloc(&layout->pool, (2 + layout->state.level_planes) * ways, stride, err);
    batch->spare = tanner_pool_alloc(&layout->pool, ways, stride, err);
    batch->bits = tanner_pool_alloc(&layout->pool, tanner_code_k(code), 1, err);
    return !layout->pool.failed;
}

static size_t ways_of(const tanner_hard_batch *batch)
{
    return batch->layout->state.frames / 8;
}

void tanner_hard_batch_add(tanner_hard_batch *batch, size_t frame, const int8_t *values,
                           const tanner_quantizer *quantizer)
{
    const bool erasures =
        tanner_hard_io(batch->kernels)
            ->slice(batch->sheets + frame / 8 * batch->stride, ways_of(batch) * batch->stride,
                    values, batch->length, frame % 8, quantizer);
    batch->erasures = erasures || (frame > 0 && batch->erasures);
}

static void copy_strips(uint8_t *to, size_t to_stride, const uint8_t *from, size_t from_stride,
                        size_t length, size_t count)
{
    if (to_stride == from_stride)
        memcpy(to, from, count * length);
    else
        for (size_t i = 0; i < count; i++)
            memcpy(to + i * to_stride, from + i * from_stride, length);
}

static void fill_plane(tanner_hard_batch *batch, size_t index, uint8_t *plane)
{
    const tanner_graph *const graph = batch->layout->graph;
    const tanner_hard_graph *const v = &batch->layout->state;
    const tanner_byte_kernels *const bytes = tanner_bytes(batch->kernels);
    const size_t ways = ways_of(batch), plain = (size_t)graph->interleaved_from * graph->z;
    uint8_t *const sheets = batch->sheets + index * ways * batch->stride;
    for (size_t way = 0; way < ways && plain < batch->length; way++) {
        uint8_t *const parity = sheets + way * batch->stride + plain;
        memcpy(batch->spare, parity, batch->length - plain);
        bytes->split(parity, graph->z, batch->spare, graph->columns - graph->interleaved_from,
                     graph->z);
    }
    if (ways > 1)
        bytes->interleave(batch->spare, sheets, batch->stride, ways, batch->length);
    copy_strips(plane, v->stride, ways > 1 ? batch->spare : sheets, v->length, v->length,
                graph->columns);
}

void tanner_hard_batch_place(tanner_hard_batch *batch)
{
    const tanner_hard_graph *const v = &batch->layout->state;
    fill_plane(batch, 0, v->received);
    if (batch->erasures)
        fill_plane(batch, 1, v->erased);
    else
        memset(v->erased, 0, batch->layout->graph->columns * v->stride);
    for (size_t p = 0; p < v->level_planes; p++)
        fill_plane(batch, 2 + p, v->levels[p]);
}

/* Leaves the message columns, or for words all of them, at the start of the first plane's sheets.
 */
void tanner_hard_batch_fetch(tanner_hard_batch *batch)
{
    const tanner_graph *const graph = batch->layout->graph;
    const tanner_hard_graph *const v = &batch->layout->state;
    const tanner_byte_kernels *const bytes = tanner_bytes(batch->kernels);
    const tanner_runs *const info = tanner_code_info_runs(batch->code);
    const tanner_run *const last = &info->runs[info->count - 1];
    const size_t ways = ways_of(batch), plain = (size_t)graph->interleaved_from * graph->z,
                 end =
                     batch->word
                         ? batch->length
                         : tanner_code_rising_info(batch->code)[tanner_code_k(batch->code) - 1] + 1;
    const size_t columns = end > plain ? graph->columns : tanner_divide_up(end, graph->z);
    copy_strips(ways > 1 ? batch->spare : batch->sheets, v->length, v->decided, v->stride,
                v->length, columns);
    if (ways > 1)
        bytes->split(batch->sheets, batch->stride, batch->spare, ways, columns * graph->z);

    for (size_t way = 0; way < ways; way++) {
        uint8_t *const sheet = batch->sheets + way * batch->stride, *next = sheet;
        if (end > plain) {
            bytes->interleave(batch->spare, sheet + plain, graph->z,
                              graph->columns - graph->interleaved_from, graph->z);
            memcpy(sheet + plain, batch->spare, batch->length - plain);
        }
        /* Runs that do not rise would overwrite each other. */
        const uint8_t *const word =
            tanner_code_has_message_order(batch->code) ? memcpy(batch->spare, sheet, end) : sheet;
        for (const tanner_run *run = info->runs; !batch->word && run <= last; next += run++->length)
            memmove(next, word + run->start, run->length);
    }
}

const uint8_t *tanner_hard_batch_message(tanner_hard_batch *batch, size_t frame)
{
    const tanner_slice_kernels *const slices = tanner_slices(batch->kernels);
    const uint8_t *const sheet = batch->sheets + frame / 8 * batch->stride;
    if (batch->word) {
        slices->unslice(batch->word, sheet, frame % 8, batch->length);
        tanner_code_pick_message(batch->code, batch->word, batch->bits);
    } else {
        slices->unslice(batch->bits, sheet, frame % 8, tanner_code_k(batch->code));
    }
    return batch->bits;
}
