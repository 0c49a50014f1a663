/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/encode/plan.h"

#include "base/memory.h"
#include "code/code.h"
#include "code/encode/solver.h"

#include <string.h>

/* Below this lifting size, 64 frames in a word do better than circulants in vectors. */
#define SMALLEST_Z 16

/* The sums of all subsets of this many leftover rows are made first, so that a large dense
 * remainder takes one term for each group: the method of the Four Russians. */
#define GROUP 8
#define GROUPED_FROM 128

/* Dense circulants likewise use an input's sums over all sets of this many adjacent shifts. */
#define WINDOW 4

/* After a failure the writer takes nothing more, so only its end needs checking. */
typedef struct {
    tanner_plan *plan;
    const tanner_graph *graph;
    tanner_error *err;
    bool ok;
} writer;

static size_t new_planes(writer *w, size_t count)
{
    w->plan->planes += count;
    return w->plan->planes - count;
}

static void begin_sum(writer *w, size_t plane)
{
    const tanner_sum sum = {(uint32_t)(plane * w->plan->stride), 0};
    w->ok = w->ok && tanner_list_add(&w->plan->sums, &sum, sizeof sum, w->err);
}

static void add_term(writer *w, size_t plane, ptrdiff_t shift)
{
    const uint32_t offset = (uint32_t)(plane * w->plan->stride + shift);
    w->ok = w->ok && tanner_list_add(&w->plan->offsets, &offset, sizeof offset, w->err);
    if (w->ok)
        ((tanner_sum *)w->plan->sums.items)[w->plan->sums.count - 1].terms++;
}

/* Adds a row's terms, rotated back by `shift`, except `own` and the columns flagged zero. */
static void add_row(writer *w, size_t row, size_t own, size_t shift, const uint8_t *zero)
{
    const tanner_graph *graph = w->graph;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        const tanner_term term = graph->terms[t];
        if (t != own && term.column < graph->interleaved_from && !(zero && zero[term.column]))
            add_term(w, term.column, (ptrdiff_t)((term.shift + graph->z - shift) % graph->z));
    }
}

static void write_pivot(writer *w, tanner_pivot pivot, const uint8_t *zero)
{
    const tanner_term own = w->graph->terms[pivot.term];
    begin_sum(w, own.column);
    add_row(w, pivot.row, pivot.term, own.shift, zero);
}

static void write_grouped_remainder(writer *w, const tanner_solver *solver, size_t syndromes)
{
    const tanner_triangle *triangle = &solver->triangle;
    const size_t rows = triangle->leftovers, groups = tanner_divide_up(rows, GROUP);
    const size_t tables = new_planes(w, groups << GROUP);
    for (size_t g = 0; g < groups; g++) {
        for (size_t set = 1; set < (size_t)1 << tanner_min(GROUP, rows - g * GROUP); set++) {
            begin_sum(w, tables + (g << GROUP) + set);
            add_term(w, tables + (g << GROUP) + (set & (set - 1)), 0);
            add_term(w, syndromes + g * GROUP + __builtin_ctzll(set), 0);
        }
    }
    w->ok = w->ok && tanner_list_reserve(&w->plan->offsets,
                                         triangle->inactives * groups + tanner_graph_ones(w->graph),
                                         sizeof(uint32_t), w->err);
    for (size_t j = 0; j < triangle->inactives; j++) {
        begin_sum(w, triangle->inactive[j]);
        for (size_t g = 0; g < groups; g++) {
            size_t set = 0;
            for (size_t i = g * GROUP; i < tanner_min(g * GROUP + GROUP, rows); i++)
                set |= (size_t)tanner_solver_takes(solver, j, i, 0) << i % GROUP;
            if (set)
                add_term(w, tables + (g << GROUP) + set, 0);
        }
    }
}

/* A dense matrix of circulants, from consecutive planes to the columns `output`. */
typedef struct {
    size_t first_input, inputs, outputs;
    const uint32_t *output;
    bool (*takes)(const void *matrix, size_t output, size_t input, size_t shift);
    const void *matrix;
} product;

static size_t choose_window(const product *p, size_t z)
{
    size_t terms = 0;
    for (size_t j = 0; j < p->outputs; j++)
        for (size_t i = 0; i < p->inputs; i++)
            for (size_t shift = 0; shift < z; shift++)
                terms += p->takes(p->matrix, j, i, shift);
    return z > WINDOW && terms > (p->inputs << WINDOW) * 4 ? WINDOW : 1;
}

/* A set of shifts is the shift 0 and, for each bit b of `set`, the shift b + 1. */
static size_t plane_of_set(const product *p, size_t tables, size_t input, size_t set)
{
    return set ? tables + set - 1 : p->first_input + input;
}

static void add_circulant(writer *w, const product *p, size_t output, size_t input, size_t window,
                          size_t tables)
{
    for (size_t shift = 0; shift < w->graph->z; shift++) {
        if (!p->takes(p->matrix, output, input, shift))
            continue;
        size_t set = 0;
        for (size_t b = 1; b < window && shift + b < w->graph->z; b++)
            set |= (size_t)p->takes(p->matrix, output, input, shift + b) << (b - 1);
        add_term(w, plane_of_set(p, tables, input, set), (ptrdiff_t)shift);
        shift += window - 1;
    }
}

/* With tables, the inputs take turns, so that their tables stay in the cache. */
static void write_product(writer *w, const product *p)
{
    const size_t window = choose_window(p, w->graph->z), sets = (size_t)1 << (window - 1);
    const size_t tables = new_planes(w, sets - 1), together = window == 1 ? p->inputs : 1;
    size_t first = 0;
    do {
        for (size_t set = 1; set < sets; set++) {
            begin_sum(w, plane_of_set(p, tables, first, set));
            add_term(w, plane_of_set(p, tables, first, set & (set - 1)), 0);
            add_term(w, p->first_input + first, 1 + __builtin_ctzll(set));
        }
        for (size_t j = 0; j < p->outputs; j++) {
            begin_sum(w, p->output[j]);
            if (first > 0)
                add_term(w, p->output[j], 0);
            for (size_t i = first; i < first + together; i++)
                add_circulant(w, p, j, i, window, tables);
        }
        first += together;
    } while (first < p->inputs);
}

static bool inverse_takes(const void *solver, size_t output, size_t input, size_t shift)
{
    return tanner_solver_takes(solver, output, input, shift);
}

static void write_remainder(writer *w, const tanner_solver *solver, size_t syndromes)
{
    const tanner_triangle *triangle = &solver->triangle;
    if (solver->z == 1 && triangle->inactives >= GROUPED_FROM)
        write_grouped_remainder(w, solver, syndromes);
    else
        write_product(w, &(product){syndromes, triangle->leftovers, triangle->inactives,
                                    triangle->inactive, inverse_takes, solver});
}

static void flag_row(const tanner_graph *graph, size_t row, uint8_t *flags)
{
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
        flags[graph->terms[t].column] = 1;
}

/* With the inactive columns zero, finds the pivots that the leftover rows need, and these rows'
 * syndromes. The syndromes give the inactive columns, and then all pivots get their final values.
 */
static void write_triangle(writer *w, const tanner_solver *solver)
{
    const tanner_graph *graph = w->graph;
    const tanner_triangle *triangle = &solver->triangle;
    uint8_t *needed = tanner_alloc(2, graph->columns, w->err);
    w->ok = needed;
    if (needed && triangle->inactives) {
        uint8_t *zero = needed + graph->columns;
        for (size_t j = 0; j < triangle->inactives; j++)
            zero[triangle->inactive[j]] = 1;
        for (size_t i = 0; i < triangle->leftovers; i++)
            flag_row(graph, triangle->leftover[i], needed);
        for (size_t i = triangle->pivots; i-- > 0;)
            if (needed[graph->terms[triangle->pivot[i].term].column])
                flag_row(graph, triangle->pivot[i].row, needed);
        for (size_t i = 0; i < triangle->pivots; i++)
            if (needed[graph->terms[triangle->pivot[i].term].column])
                write_pivot(w, triangle->pivot[i], zero);

        const size_t syndromes = new_planes(w, triangle->leftovers);
        for (size_t i = 0; i < triangle->leftovers; i++) {
            begin_sum(w, syndromes + i);
            add_row(w, triangle->leftover[i], SIZE_MAX, 0, zero);
        }
        write_remainder(w, solver, syndromes);
    }
    for (size_t i = 0; i < triangle->pivots; i++)
        write_pivot(w, triangle->pivot[i], NULL);
    tanner_free(needed);
}

/* DVB's accumulator runs down the rows at one offset, and on into the next offset. So the rows are
 * summed first, and each offset then gets the total of all offsets before it. */
static void write_staircase(writer *w)
{
    const size_t first = w->graph->interleaved_from, rows = w->graph->rows;
    for (size_t row = 0; row < rows; row++) {
        begin_sum(w, first + row);
        add_row(w, row, SIZE_MAX, 0, NULL);
        if (row > 0)
            add_term(w, first + row - 1, 0);
    }
    /* The plane before the carry stays zero, so that shifting the carry back brings in zeros. */
    const size_t carry = new_planes(w, 2) + 1;
    begin_sum(w, carry);
    add_term(w, first + rows - 1, 0);
    for (ptrdiff_t reach = 1; reach < (ptrdiff_t)w->graph->z; reach *= 2) {
        begin_sum(w, carry);
        add_term(w, carry, 0);
        add_term(w, carry, -reach);
    }
    for (size_t row = 0; row < rows; row++) {
        begin_sum(w, first + row);
        add_term(w, first + row, 0);
        add_term(w, carry, -1);
    }
}

/* The generator gives where a message bit goes; a term gives where a parity bit comes from. */
static bool generator_takes(const void *matrix, size_t output, size_t input, size_t shift)
{
    const tanner_code *code = matrix;
    const size_t z = code->graph.z;
    const size_t end = (input * code->graph.rows + output + 1) * tanner_round_up(z, 8);
    const size_t bit = end - (shift ? shift : z);
    return code->generator[bit / 8] << bit % 8 & 0x80;
}

static void write_generator(writer *w, const tanner_code *code)
{
    const uint32_t rows = w->graph->rows, first = w->graph->columns - rows;
    uint32_t *output = tanner_alloc(rows, sizeof *output, w->err);
    w->ok = output;
    for (uint32_t j = 0; output && j < rows; j++)
        output[j] = first + j;
    if (output)
        write_product(w, &(product){0, first, rows, output, generator_takes, code});
    tanner_free(output);
}

static writer start(tanner_plan *plan, const tanner_graph *graph, tanner_error *err)
{
    plan->z = graph->z;
    plan->planes = graph->columns;
    plan->stride =
        graph->z == 1 ? sizeof(uint64_t) : tanner_round_up(2 * graph->z + TANNER_SLACK, 64);
    return (writer){plan, graph, err, true};
}

/* Leaves plan->z at 0 if the graph cannot be solved in this form. */
static bool try_graph(tanner_plan *plan, const tanner_graph *graph, const uint8_t *parity,
                      tanner_error *err)
{
    tanner_solver solver;
    bool ok = tanner_solver_init(&solver, graph, parity, err);
    if (ok && solver.solved) {
        writer w = start(plan, graph, err);
        if (tanner_graph_is_parity_interleaved(graph))
            write_staircase(&w);
        else
            write_triangle(&w, &solver);
        ok = w.ok;
    }
    tanner_pool_free(&solver.pool);
    return ok;
}

static bool write_plan(tanner_plan *plan, const tanner_code *code, tanner_error *err)
{
    *plan = (tanner_plan){0};
    if (!tanner_list_reserve(&plan->offsets, 0, sizeof(uint32_t), err))
        return false;
    if (code->generator) {
        writer w = start(plan, &code->graph, err);
        write_generator(&w, code);
        return w.ok;
    }
    uint8_t *parity = tanner_alloc(tanner_code_columns(code), 1, err);
    if (!parity)
        return false;
    memset(parity, 1, tanner_code_columns(code));
    for (size_t i = 0; i < code->k; i++)
        parity[code->info[i]] = 0;

    /* The code has made sure that its parity columns are a basis, so the plain form is solved. */
    tanner_graph plain = {0};
    const bool by_bits = code->graph.z < SMALLEST_Z || tanner_code_has_message_order(code);
    const bool ok = (by_bits || try_graph(plan, &code->graph, parity, err)) &&
                    (plan->z || (tanner_graph_expand(&plain, &code->graph, err) &&
                                 try_graph(plan, &plain, parity, err)));
    tanner_graph_free(&plain);
    tanner_free(parity);
    return ok;
}

bool tanner_plan_init(tanner_plan *plan, const tanner_code *code, tanner_pool *pool,
                      tanner_error *err)
{
    const bool ok = write_plan(plan, code, err);
    tanner_pool_adopt(pool, plan->sums.items, err);
    tanner_pool_adopt(pool, plan->offsets.items, err);
    return ok && !pool->failed;
}
