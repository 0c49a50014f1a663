/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/trial.h"

#include "code/code.h"
#include "design/analysis/setup.h"

#include <tanner/simulate.h>

#include <stdio.h>
#include <string.h>

#define LEAST_BITS 200000

/* Makes a block code with the same checks that sends every column. A convolutional code is made
 * tail-biting. Only zeros are sent, so nothing needs to be known about encoding it. */
static tanner_code *as_block_code(const tanner_code *code, const char *mask, tanner_error *err)
{
    const tanner_graph *graph = tanner_code_graph(code);
    tanner_draft draft = {.label = tanner_code_name(code), .known_rank = 1};
    if (!tanner_code_is_convolutional(code))
        return tanner_draft_finish(&draft, tanner_graph_copy(&draft.graph, graph, err), err);

    const size_t period = graph->period, columns = period * graph->columns;
    /* The ring holds a whole number of masks, unless that would make it much longer. */
    const size_t length = tanner_max(strlen(mask), 1);
    const size_t turn = length / tanner_gcd(length, period * tanner_code_n(code));
    const size_t least =
        tanner_max(LEAST_BITS / columns, 2 * tanner_code_memory(code) / period) + 2;
    const uint64_t z = tanner_round_up(least, turn <= least ? turn : 1);
    const bool ok = tanner_check_size(z * graph->rows, z * columns,
                                      z * graph->row_start[graph->rows], draft.label, 0, err) &&
                    tanner_graph_tail_bite(&draft.graph, graph, z, err);
    return tanner_draft_finish(&draft, ok, err);
}

static void mark_sent(tanner_trial *t)
{
    const tanner_code *const code = t->source;
    const tanner_graph *graph = tanner_code_graph(code);
    const size_t n = tanner_code_n(code), columns = tanner_code_columns(code),
                 length = strlen(t->mask);
    const size_t z = tanner_code_graph(t->code)->z, period = graph->period;
    for (size_t position = 0; position < t->total / columns * n; position++) {
        const size_t unit = position / n, column = tanner_code_sent_columns(code)[position % n];
        size_t bit = unit * columns + column;
        if (tanner_code_is_convolutional(code))
            bit = unit / period / z * t->graph.vars + (unit % period * columns + column) * z +
                  unit / period % z;
        t->sent[bit] = length == 0 || t->mask[position % length] == '1';
    }
}

bool tanner_trial_init(tanner_trial *t, const tanner_code *code, const char *mask,
                       tanner_error *err)
{
    static const char *const pairs[][2] = {
        {"schedule", "flooding"}, {"early_stop", "off"}, {"output", "extrinsic"}, {"span", "sent"}};
    *t = (tanner_trial){code, mask, .options = tanner_options_create(err)};
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++)
        if (!t->options || !tanner_options_set(t->options, pairs[i][0], pairs[i][1], err))
            return false;
    t->code = as_block_code(code, mask, err);
    if (!t->code || !tanner_adjacency_of_code(&t->graph, t->code, 1, err))
        return false;
    t->total = tanner_round_up(LEAST_BITS, t->graph.vars);
    t->llrs = tanner_pool_alloc(&t->graph.pool, t->total, sizeof *t->llrs, err);
    t->sent = tanner_pool_alloc(&t->graph.pool, t->total, 1, err);
    if (!t->graph.pool.failed)
        mark_sent(t);
    return !t->graph.pool.failed;
}

void tanner_trial_free(tanner_trial *t)
{
    tanner_options_destroy(t->options);
    tanner_code_destroy(t->code);
    tanner_pool_free(&t->graph.pool);
}

bool tanner_trial_transmit(tanner_trial *t, tanner_channel_type channel, double esn0, uint64_t seed,
                           uint64_t stream, tanner_error *err)
{
    const bool erasure = channel == TANNER_ON_ERASURE;
    uint8_t *zeros = tanner_alloc(t->total, 1, err);
    tanner_channel *noise = tanner_channel_create(tanner_channel_names[channel], 0.5, err);
    const bool ok = zeros && noise &&
                    tanner_channel_set(noise, erasure ? TANNER_AXIS_PROBABILITY : TANNER_AXIS_ESN0,
                                       erasure ? tanner_probability_at(channel, esn0) : esn0, err);
    if (ok) {
        tanner_channel_seed(noise, seed, stream);
        tanner_channel_send(noise, zeros, t->total, t->llrs);
        for (size_t bit = 0; bit < t->total; bit++)
            t->llrs[bit] = t->sent[bit] ? t->llrs[bit] : 0;
    }
    tanner_channel_destroy(noise);
    tanner_free(zeros);
    return ok;
}

bool tanner_trial_decode(tanner_trial *t, size_t iterations, tanner_report_sink *sink, void *user,
                         tanner_error *err)
{
    char text[24];
    snprintf(text, sizeof text, "%zu", iterations);
    tanner_decoder *decoder = tanner_options_set(t->options, "iterations", text, err)
                                  ? tanner_decoder_create(t->code, t->options, err)
                                  : NULL;
    if (!decoder)
        return false;
    tanner_decoder_push(decoder, t->llrs, t->total, sink, user);
    tanner_decoder_flush(decoder, sink, user);
    tanner_decoder_destroy(decoder);
    return true;
}
