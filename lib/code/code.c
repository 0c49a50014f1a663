/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a code tells of itself. */
#include "code/code.h"

#include "base/message_crc.h"
#include "base/options.h"

const char *tanner_code_name(const tanner_code *code)
{
    return code->name;
}

const char *tanner_code_warning(const tanner_code *code)
{
    return code->warning;
}

bool tanner_code_is_convolutional(const tanner_code *code)
{
    return code->memory > 0;
}

size_t tanner_code_n(const tanner_code *code)
{
    return code->n;
}

size_t tanner_code_k(const tanner_code *code)
{
    return code->k;
}

size_t tanner_code_columns(const tanner_code *code)
{
    return (size_t)code->graph.columns * code->graph.z;
}

size_t tanner_code_checks(const tanner_code *code)
{
    return (size_t)code->graph.rows * code->graph.z;
}

size_t tanner_code_rank(const tanner_code *code)
{
    return code->rank;
}

size_t tanner_code_ones(const tanner_code *code)
{
    return tanner_graph_ones(&code->graph);
}

size_t tanner_code_memory(const tanner_code *code)
{
    return code->memory;
}

size_t tanner_code_period(const tanner_code *code)
{
    return code->graph.period;
}

size_t tanner_code_tail(const tanner_code *code)
{
    if (code->long_tail)
        return tanner_long_tail_length(code->long_tail);
    return code->tail ? tanner_tail_length(code->tail) : 0;
}

size_t tanner_code_ending(const tanner_code *code, size_t instants)
{
    if (code->long_tail)
        return tanner_long_tail_ending(code->long_tail, instants);
    return tanner_tail_length(code->tail) - 1 - tanner_guard_instants(code->graph.columns);
}

size_t tanner_code_dummies(const tanner_code *code)
{
    return code->dummies;
}

size_t tanner_code_circulant(const tanner_code *code)
{
    return code->graph.z;
}

const uint32_t *tanner_code_info_columns(const tanner_code *code)
{
    return code->info;
}

const uint32_t *tanner_code_sent_columns(const tanner_code *code)
{
    return code->sent;
}

const tanner_graph *tanner_code_graph(const tanner_code *code)
{
    return &code->graph;
}

const tanner_runs *tanner_code_sent_runs(const tanner_code *code)
{
    return &code->sent_runs;
}

const tanner_runs *tanner_code_info_runs(const tanner_code *code)
{
    return &code->info_runs;
}

const uint32_t *tanner_code_rising_info(const tanner_code *code)
{
    return code->rising_info;
}

size_t tanner_columns_before(const uint32_t *rising, size_t count, size_t column)
{
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (rising[middle] < column)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t tanner_code_sent_before(const tanner_code *code, size_t column)
{
    return tanner_columns_before(code->sent, code->n, column);
}

bool tanner_code_sends(const tanner_code *code, size_t column)
{
    const size_t index = tanner_code_sent_before(code, column);
    return index < code->n && code->sent[index] == column;
}

typedef struct {
    uint32_t *row, *column, *delay;
} lists;

static void list_one(void *user, uint32_t row, uint32_t column, uint32_t delay)
{
    lists *next = user;
    if (next->row)
        *next->row++ = row;
    if (next->column)
        *next->column++ = column;
    if (next->delay)
        *next->delay++ = delay;
}

void tanner_code_list_ones(const tanner_code *code, uint32_t *row, uint32_t *column,
                           uint32_t *delay)
{
    tanner_graph_visit(&code->graph, list_one, &(lists){row, column, delay});
}

bool tanner_code_check_tail(const tanner_code *code, const char *remedy, tanner_error *err)
{
    return tanner_code_tail(code) > 0 ||
           tanner_fail_at(err, code->name, 0,
                          "the encoder has %zu bits of state, and a tail for it would take too "
                          "long to work out; %s",
                          tanner_state_size(&code->recursion), remedy);
}

bool tanner_code_check_ending(const tanner_code *code, const tanner_options *options,
                              tanner_error *err)
{
    return !code->memory ||
           tanner_options_choice(options, TANNER_OPT_ENDING) == TANNER_ENDING_OPEN ||
           tanner_code_check_tail(code, "use ending=open", err);
}

bool tanner_code_check_crc(const tanner_code *code, const tanner_options *options,
                           tanner_error *err)
{
    const char *const name = tanner_options_text(options, TANNER_OPT_CRC);
    const size_t width = tanner_crc_width(tanner_options_choice(options, TANNER_OPT_CRC));
    if (width == 0)
        return true;
    if (code->memory)
        return tanner_fail(err, "crc=%s ends a frame, and the stream of %s has none; leave it out",
                           name, code->name);
    if (code->k <= width)
        return tanner_fail(err, "crc=%s has %zu bits, and a message of %s only %zu; leave it out",
                           name, width, code->name, code->k);
    return !tanner_options_has(options, TANNER_OPT_PADDING) ||
           tanner_fail(err, "crc=%s ends each frame, where padding=marked would stand; keep one",
                       name);
}
