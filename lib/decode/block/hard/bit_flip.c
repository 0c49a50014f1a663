/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Weighted bit flipping, as Zhu and Wu state it in "Weighted-bit-flipping-based sequential
 * scheduling decoding algorithms for LDPC codes": flips the bit that its checks speak most against,
 * one at a time. A flip updates only that bit's checks, and an iteration is as many edge updates as
 * H has ones. */
#include "base/memory.h"
#include "base/pool.h"
#include "code/matrix/matrix.h"
#include "decode/block/hard/hard.h"
#include "decode/ranking.h"

#include <math.h>
#include <stdlib.h>

/* Scores count in this fraction of an int8 step, which is how finely alpha acts. */
#define FINENESS 32
/* Scores beyond this are ranked as equal. */
#define MOST_SCORE ((1 << 23) - 1)

typedef struct {
    int32_t least, second; /* The smallest magnitudes among its bits. */
    uint32_t unknown;      /* Its bits that are still erased. */
    bool broken;
} check;

typedef struct {
    tanner_engine engine;
    const tanner_code *code;
    uint32_t most_iterations;
    int32_t alpha;
    bool gives_word;
    tanner_check_processor *converter;
    tanner_frame_stage *stage;
    const tanner_serial_kernels *kernels;
    tanner_graph rows, columns;
    tanner_ranking ranking;

    check *checks;
    uint32_t *queue; /* Of checks. */
    size_t broken;
    /* For each column. */
    int8_t *steps;
    uint8_t *magnitudes, *bits;
    int64_t *scores;
    uint32_t *slots;
    int32_t *keys;

    uint8_t *message;
    tanner_pool pool;
} flipper;

#define EACH_TERM(term, graph, row)                                                                \
    for (const tanner_term *(term) = (graph).terms + (graph).row_start[row],                       \
                           *const end_##term = (graph).terms + (graph).row_start[(row) + 1];       \
         (term) < end_##term; (term)++)

static check describe(const flipper *f, size_t row)
{
    check c = {INT8_MAX, INT8_MAX, 0, false};
    EACH_TERM(bit, f->rows, row)
    {
        const int32_t magnitude = f->magnitudes[bit->column],
                      larger = magnitude > c.least ? magnitude : c.least;
        c.second = larger < c.second ? larger : c.second;
        c.least = magnitude < c.least ? magnitude : c.least;
        c.unknown += magnitude == 0;
        c.broken ^= f->bits[bit->column];
    }
    return c;
}

/* An erased bit would silence its checks, so it takes its value from the first that implies one,
 * and its magnitude from that check's weakest bit. Returns how many are found. */
static size_t fill_erasures(flipper *f)
{
    size_t queued = 0, found = 0;
    for (uint32_t row = 0; row < f->rows.rows; row++)
        if ((f->checks[row] = describe(f, row)).unknown == 1)
            f->queue[queued++] = row;
    for (size_t next = 0; next < queued; next++) {
        const check c = describe(f, f->queue[next]);
        EACH_TERM(bit, f->rows, f->queue[next])
        {
            if (f->magnitudes[bit->column] > 0)
                continue;
            f->magnitudes[bit->column] = c.second;
            f->bits[bit->column] = c.broken;
            found++;
            EACH_TERM(row, f->columns, bit->column)
            if (--f->checks[row->column].unknown == 1)
                f->queue[queued++] = row->column;
        }
    }
    return found;
}

/* Adds `times` the check's weight to the score of each of its bits. */
static void add_weights(flipper *f, size_t row, int64_t times)
{
    const check c = f->checks[row];
    times *= c.broken ? FINENESS : -FINENESS;
    EACH_TERM(bit, f->rows, row)
    f->scores[bit->column] += times * (f->magnitudes[bit->column] == c.least ? c.second : c.least);
}

/* Known bits are not ranked. */
static int32_t key_of(const flipper *f, size_t column)
{
    const int64_t score = f->scores[column];
    const int64_t held = score > MOST_SCORE    ? MOST_SCORE
                         : score < -MOST_SCORE ? -MOST_SCORE
                                               : score;
    return abs(f->steps[column]) == INT8_MAX
               ? 0
               : (int32_t)(held + MOST_SCORE + 1) << TANNER_GROUP_BITS;
}

/* Returns whether every bit has a value. */
static bool begin(flipper *f)
{
    const size_t columns = f->rows.columns;
    size_t erased = 0;
    for (size_t c = 0; c < columns; c++) {
        f->magnitudes[c] = abs(f->steps[c]);
        f->bits[c] = f->steps[c] < 0;
        f->scores[c] = -(int64_t)f->alpha * f->magnitudes[c];
        erased += f->steps[c] == 0;
    }
    if (erased > 0)
        erased -= fill_erasures(f);
    f->broken = 0;
    for (size_t row = 0; row < f->rows.rows; row++) {
        f->checks[row] = describe(f, row);
        f->broken += f->checks[row].broken;
        add_weights(f, row, 1);
    }
    for (size_t c = 0; c < columns; c++) {
        f->slots[c] = c;
        f->keys[c] = key_of(f, c);
    }
    tanner_ranking_clear(&f->ranking, 0, columns);
    f->kernels->set(&f->ranking, f->slots, f->keys, columns);
    return erased == 0;
}

/* Returns the edges that it updated. */
static size_t flip(flipper *f, size_t column)
{
    size_t updates = 0;
    f->bits[column] ^= 1;
    EACH_TERM(row, f->columns, column)
    {
        check *const c = &f->checks[row->column];
        c->broken = !c->broken;
        f->broken = c->broken ? f->broken + 1 : f->broken - 1;
        add_weights(f, row->column, 2);
        size_t count = 0;
        EACH_TERM(bit, f->rows, row->column)
        {
            f->slots[count] = bit->column;
            f->keys[count++] = key_of(f, bit->column);
        }
        f->kernels->set(&f->ranking, f->slots, f->keys, count);
        updates += count;
    }
    return updates;
}

static uint64_t scramble(uint64_t x)
{
    x = (x + 1) * UINT64_C(0x9e3779b97f4a7c15);
    x = (x ^ x >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return x ^ x >> 32;
}

/* A frame that fails soon flips the same few bits for ever. Brent's method finds that, from a hash
 * of the bits that differ from those at the last power of two. Returns the edge updates. */
static uint64_t search(flipper *f)
{
    const uint64_t most = (uint64_t)f->most_iterations * tanner_code_ones(f->code);
    uint64_t updates = 0, difference = 0;
    for (uint64_t flips = 1; f->broken > 0 && updates < most; flips++) {
        const uint32_t column = f->kernels->take(&f->ranking);
        if (column == TANNER_NO_SLOT)
            break;
        if (tanner_graph_weight(&f->columns, column) == 0)
            continue;
        updates += flip(f, column);
        difference ^= scramble(column);
        if (difference == 0)
            break;
        if ((flips & (flips - 1)) == 0)
            difference = 0;
    }
    return updates;
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    flipper *const f = (flipper *)engine;
    const size_t k = tanner_code_k(f->code), ones = tanner_max(tanner_code_ones(f->code), 1);
    const uint32_t *const info = tanner_code_info_columns(f->code);
    while (units-- > 0) {
        llrs = tanner_hard_receive(f->converter, f->code, f->steps, llrs);
        const bool decided = begin(f);
        tanner_report report = {.bits = f->message, .count = k, .edge_updates = search(f)};

        const uint64_t sweeps = report.edge_updates ? (report.edge_updates + ones - 1) / ones : 1;
        report.iterations = sweeps < f->most_iterations ? sweeps : f->most_iterations;
        for (size_t c = 0; c < f->rows.columns; c++)
            report.corrected += (f->steps[c] != 0) & (f->bits[c] != (f->steps[c] < 0));
        for (size_t i = 0; i < k; i++)
            f->message[i] = f->bits[info[i]];
        report.word = f->gives_word ? f->bits : NULL;
        report.ok = tanner_frame_is_good(f->stage, f->message, decided && f->broken == 0);
        out.sink(out.user, &report);
    }
}

static void destroy(tanner_engine *engine)
{
    flipper *const f = (flipper *)engine;
    tanner_check_processor_destroy(f->converter);
    tanner_frame_stage_destroy(f->stage);
    tanner_graph_free(&f->rows);
    tanner_graph_free(&f->columns);
    tanner_ranking_release(&f->ranking);
    tanner_pool_free(&f->pool);
    tanner_free(f);
}

static bool allocate(flipper *f, tanner_error *err)
{
    const size_t rows = f->rows.rows, columns = f->rows.columns;
    f->checks = tanner_pool_alloc(&f->pool, rows, sizeof *f->checks, err);
    f->queue = tanner_pool_alloc(&f->pool, rows, sizeof *f->queue, err);
    f->steps = tanner_pool_alloc(&f->pool, columns, 1, err);
    f->magnitudes = tanner_pool_alloc(&f->pool, columns, 1, err);
    f->bits = tanner_pool_alloc(&f->pool, columns, 1, err);
    f->scores = tanner_pool_alloc(&f->pool, columns, sizeof *f->scores, err);
    f->slots = tanner_pool_alloc(&f->pool, columns, sizeof *f->slots, err);
    f->keys = tanner_pool_alloc(&f->pool, columns, sizeof *f->keys, err);
    f->message = tanner_pool_alloc(&f->pool, tanner_code_k(f->code), 1, err);
    return !f->pool.failed && tanner_ranking_init(&f->ranking, columns, err);
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    flipper *const f = tanner_alloc(1, sizeof *f, err);
    if (!f)
        return NULL;
    f->engine = (tanner_engine){
        .push = push,
        .destroy = destroy,
        .job_units = tanner_hard_job_units(code, 1),
        .latency = tanner_code_k(code),
        .longest_report = tanner_code_k(code),
    };
    f->code = code;
    f->gives_word = settings->word;
    f->most_iterations = settings->iterations;
    f->alpha =
        (int32_t)lround(FINENESS * tanner_options_number(settings->options, TANNER_OPT_ALPHA));
    f->kernels = tanner_serial(kernels);
    f->converter = tanner_check_processor_create(settings, kernels, (tanner_layer_room){0}, err);
    if (f->converter && tanner_hard_stage_create(&f->stage, code, settings, err) &&
        tanner_graph_expand(&f->rows, tanner_code_graph(code), err) &&
        tanner_graph_transpose(&f->columns, &f->rows, err) && allocate(f, err))
        return &f->engine;
    destroy(&f->engine);
    return NULL;
}

const tanner_engine_type tanner_bit_flip_engine = {.settle = tanner_hard_settle, .create = create};
