/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/distance/frames.h"

#include "base/number.h"
#include "base/options.h"
#include "code/code.h"

#include <string.h>

#define RING_MEMORIES 5
#define LEAST_RING 64
#define STREAM_ITERATIONS "200"
#define BATCH_BITS ((size_t)1 << 17)
#define LEAST_BATCH 4

tanner_lifted_node tanner_noisy_frames_node(const tanner_noisy_frames *frames, size_t column)
{
    const size_t z = frames->graph.z;
    return frames->ring ? (tanner_lifted_node){(uint32_t)(column / z), (uint32_t)(column % z)}
                        : tanner_lifted_node_of(&frames->graph, column);
}

static bool close_ring(tanner_noisy_frames *frames, size_t span, tanner_error *err)
{
    const tanner_code *const code = frames->graph.code;
    const size_t period = code->graph.period, memory = tanner_divide_up(code->memory + 1, period);
    const size_t z = tanner_max(tanner_max(RING_MEMORIES * memory, span + 2 * memory),
                                tanner_divide_up(LEAST_RING, period));
    frames->graph.z = (uint32_t)z;
    frames->code = frames->ring = tanner_code_tail_biting(code, z * period, err);
    return frames->ring != NULL;
}

static bool create_coders(tanner_noisy_frames *frames, const tanner_options *options,
                          tanner_error *err)
{
    tanner_options *const own = tanner_options_copy(options, err);
    const bool set = own && tanner_options_set(own, "output", "word", err) &&
                     (!frames->ring || tanner_options_has(own, TANNER_OPT_ITERATIONS) ||
                      tanner_options_set(own, "iterations", STREAM_ITERATIONS, err));
    frames->decoder = set ? tanner_decoder_create(frames->code, own, err) : NULL;
    tanner_options_destroy(own);
    frames->encoder = frames->decoder ? tanner_encoder_create(frames->code, NULL, err) : NULL;
    const tanner_code *const code = frames->graph.code;
    frames->channel = frames->encoder
                          ? tanner_channel_create("awgn", (double)code->k / (double)code->n, err)
                          : NULL;
    return frames->channel != NULL;
}

bool tanner_noisy_frames_init(tanner_noisy_frames *frames, const tanner_lifted *graph, size_t span,
                              const tanner_options *options, uint64_t seed, tanner_error *err)
{
    *frames = (tanner_noisy_frames){.code = graph->code, .graph = *graph, .random.seed = seed};
    if ((graph->code->memory && !close_ring(frames, span, err)) ||
        !create_coders(frames, options, err))
        return false;
    const size_t n = frames->n = frames->code->n, columns = tanner_code_columns(frames->code);
    frames->k = frames->code->k;
    frames->count = tanner_min(TANNER_MOST_NOISY_FRAMES, tanner_max(LEAST_BATCH, BATCH_BITS / n));
    frames->positions = tanner_pool_alloc(&frames->pool, columns, sizeof(uint32_t), err);
    frames->message = tanner_pool_alloc(&frames->pool, frames->k, 1, err);
    frames->sent = tanner_pool_alloc(&frames->pool, n, 1, err);
    frames->llrs = tanner_pool_alloc(&frames->pool, frames->count * n, sizeof(float), err);
    if (frames->pool.failed)
        return false;
    for (uint32_t i = 0; i < n; i++) {
        const tanner_lifted_node node = tanner_noisy_frames_node(frames, frames->code->sent[i]);
        frames->positions[(size_t)node.block * frames->graph.z + node.offset] = i;
    }
    return true;
}

void tanner_noisy_frames_free(tanner_noisy_frames *frames)
{
    tanner_channel_destroy(frames->channel);
    tanner_encoder_destroy(frames->encoder);
    tanner_decoder_destroy(frames->decoder);
    tanner_code_destroy(frames->ring);
    tanner_pool_free(&frames->pool);
}

void tanner_noisy_frames_set(tanner_noisy_frames *frames, double ebn0_db)
{
    const tanner_point *const point =
        tanner_channel_set(frames->channel, TANNER_AXIS_EBN0, ebn0_db, NULL);
    frames->mean = (float)(4 * tanner_from_db(point->esn0_db));
}

static void take_bits(void *user, const uint8_t *bits, size_t count)
{
    tanner_noisy_frames *const frames = user;
    memcpy(frames->sent + frames->cursor, bits, count);
    frames->cursor += count;
}

void tanner_noisy_frames_send(tanner_noisy_frames *frames)
{
    uint32_t draw[4] = {0};
    for (size_t i = 0; i < frames->k; i++) {
        if (i % 128 == 0)
            tanner_random_next(&frames->random, 1, draw, 1);
        frames->message[i] = draw[i / 32 % 4] >> i % 32 & 1;
    }
    frames->cursor = 0;
    tanner_encoder_push(frames->encoder, frames->message, frames->k, take_bits, frames, NULL);
    tanner_encoder_finish(frames->encoder, take_bits, frames, NULL);
    tanner_channel_seed(frames->channel, frames->random.seed, frames->batches++);
    for (size_t frame = 0; frame < frames->count; frame++)
        tanner_channel_send(frames->channel, frames->sent, frames->n,
                            frames->llrs + frame * frames->n);
}

static void take_report(void *user, const tanner_report *report)
{
    tanner_noisy_frames *const frames = user;
    frames->steps += 300 + frames->n + report->edge_updates / 6;
    if (memcmp(report->bits, frames->message, frames->k) != 0) {
        size_t wrong = 0;
        for (size_t i = 0; i < frames->k; i++)
            wrong += report->bits[i] != frames->message[i];
        frames->failures++;
        if (frames->sink)
            frames->sink(frames->user, frames->cursor, wrong, report->word);
    }
    frames->cursor++;
}

size_t tanner_noisy_frames_decode(tanner_noisy_frames *frames, tanner_failure_sink *sink,
                                  void *user)
{
    frames->cursor = frames->failures = 0;
    frames->sink = sink;
    frames->user = user;
    tanner_decoder_push(frames->decoder, frames->llrs, frames->count * frames->n, take_report,
                        frames);
    tanner_decoder_flush(frames->decoder, take_report, frames);
    return frames->failures;
}
