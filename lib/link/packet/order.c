/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An order of puncturing from the graph alone, and whether what is left can be decoded at all. */
#include "link/packet/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/code.h"

/* The least period of a convolutional code's order. It is prime, so that delays seldom meet in it.
 */
#define INSTANTS 101

/* The check nodes of each column in `units` frames or instants, whose delays wrap around. They are
 * a whole number of the code's periods. */
typedef struct {
    size_t rows, columns;
    size_t *start; /* Column c has the checks start[c] to start[c + 1] - 1. */
    uint32_t *checks;
} wrapped_graph;

static void free_graph(wrapped_graph *g)
{
    tanner_free(g->start);
    tanner_free(g->checks);
}

static bool wrap_graph(wrapped_graph *g, const tanner_code *code, size_t units, tanner_error *err)
{
    const size_t period = tanner_code_period(code), periods = units / period;
    const size_t rows = tanner_code_checks(code), columns = tanner_code_columns(code);
    const size_t ones = tanner_code_ones(code);
    *g = (wrapped_graph){periods * rows, units * columns, NULL, NULL};
    g->start = tanner_alloc(g->columns + 2, sizeof *g->start, err);
    g->checks = tanner_alloc(periods * ones, sizeof *g->checks, err);
    uint32_t *const row = tanner_alloc(3 * ones, sizeof *row, err);
    const bool ok = g->start && g->checks && row;
    if (ok) {
        uint32_t *const column = row + ones, *const delay = column + ones;
        tanner_code_list_ones(code, row, column, delay);
        for (size_t i = 0; i < ones; i++) {
            const size_t instant = row[i] / (rows / period) + units - delay[i] % units;
            column[i] += (uint32_t)(instant % units * columns);
        }
        const size_t stride = period * columns;
        for (size_t copy = 0; copy < periods; copy++)
            for (size_t i = 0; i < ones; i++)
                g->start[(column[i] + copy * stride) % g->columns + 2]++;
        for (size_t c = 0; c < g->columns; c++)
            g->start[c + 2] += g->start[c + 1];
        for (size_t copy = 0; copy < periods; copy++)
            for (size_t i = 0; i < ones; i++)
                g->checks[g->start[(column[i] + copy * stride) % g->columns + 1]++] =
                    (uint32_t)(copy * rows + row[i]);
    }
    tanner_free(row);
    return ok;
}

static size_t column_at(const tanner_code *code, size_t position)
{
    const size_t n = tanner_code_n(code);
    return position / n * tanner_code_columns(code) + tanner_code_sent_columns(code)[position % n];
}

/* A missing bit ties its checks into one, which says less the more checks it is made of. */
typedef struct {
    uint32_t leader, size;
} group;

static group *group_of(group *groups, uint32_t check)
{
    while (groups[check].leader != check)
        check = groups[check].leader = groups[groups[check].leader].leader;
    return &groups[check];
}

/* Takes out the column if the groups of its checks have at most `limit` checks in all. A limit of 1
 * takes the bits with a single check, which is then spent and counts for nothing. */
static bool take_out(const wrapped_graph *g, group *groups, size_t column, uint64_t limit)
{
    const uint32_t *const first = g->checks + g->start[column];
    const uint32_t *const end = g->checks + g->start[column + 1];
    if (limit == 1 || first == end) {
        if (end - first == 1)
            groups[*first].size = 0;
        return end - first <= 1;
    }
    uint64_t size = 0;
    for (const uint32_t *check = first; check < end; check++)
        size += group_of(groups, *check)->size;
    group *joined = NULL;
    for (const uint32_t *check = first; size <= limit && check < end; check++) {
        group *const other = group_of(groups, *check);
        if (other->size == 0 || other == joined)
            continue;
        if (joined) {
            joined->size += other->size;
            other->leader = joined->leader;
        } else {
            joined = other;
        }
    }
    return size <= limit;
}

/* `left` lists the parity positions, and is used up. Goes over them from the last, again and again
 * with a limit half as large again. */
static void sort_parity(const tanner_code *code, const wrapped_graph *g, group *groups,
                        uint32_t *left, size_t count, uint32_t *order)
{
    for (uint32_t check = 0; check < g->rows; check++)
        groups[check] = (group){check, 1};
    for (uint64_t limit = 1; count > 0; limit += tanner_max(1, limit / 2)) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            if (take_out(g, groups, column_at(code, left[i]), limit))
                *order++ = left[i];
            else
                left[kept++] = left[i];
        }
        count = kept;
    }
}

static size_t list_parity(const tanner_code *code, size_t units, uint32_t *positions)
{
    const size_t n = tanner_code_n(code);
    const uint32_t *const info = tanner_code_info_columns(code);
    const uint32_t *const sent = tanner_code_sent_columns(code);
    size_t count = 0;
    for (size_t unit = units; unit-- > 0;) {
        for (size_t position = n, bits = tanner_code_k(code); position-- > 0;) {
            while (bits > 0 && info[bits - 1] > sent[position])
                bits--;
            if (bits == 0 || info[bits - 1] != sent[position])
                positions[count++] = (uint32_t)(unit * n + position);
        }
    }
    return count;
}

tanner_puncture_order *tanner_puncture_order_default(const tanner_code *code, tanner_error *err)
{
    const size_t units = tanner_code_is_convolutional(code)
                             ? tanner_round_up(INSTANTS, tanner_code_period(code))
                             : 1;
    const size_t length = units * tanner_code_n(code);
    wrapped_graph g;
    group *const groups =
        wrap_graph(&g, code, units, err) ? tanner_alloc(g.rows, sizeof *groups, err) : NULL;
    uint32_t *const positions = groups ? tanner_alloc(2 * length, sizeof *positions, err) : NULL;
    tanner_puncture_order *order = NULL;
    if (positions) {
        const size_t count = list_parity(code, units, positions + length);
        sort_parity(code, &g, groups, positions + length, count, positions);
        order = tanner_puncture_order_create(code, length, positions,
                                             length - units * tanner_code_k(code), err);
    }
    free_graph(&g);
    tanner_free(groups);
    tanner_free(positions);
    return order;
}

/* How many columns of a check are missing, and the XOR of their numbers. */
typedef struct {
    uint32_t count, columns;
} erasures;

/* A check with one missing bit gives that bit. `ready` has room for each check twice. */
static void peel(const wrapped_graph *g, uint8_t *known, erasures *open, uint32_t *ready)
{
    for (uint32_t column = 0; column < g->columns; column++) {
        for (size_t i = g->start[column]; !known[column] && i < g->start[column + 1]; i++) {
            open[g->checks[i]].count++;
            open[g->checks[i]].columns ^= column;
        }
    }
    size_t count = 0;
    for (; count < g->rows; count++)
        ready[count] = (uint32_t)count;
    while (count > 0) {
        const erasures check = open[ready[--count]];
        if (check.count != 1)
            continue;
        known[check.columns] = 1;
        for (size_t i = g->start[check.columns]; i < g->start[check.columns + 1]; i++) {
            open[g->checks[i]].columns ^= check.columns;
            if (--open[g->checks[i]].count == 1)
                ready[count++] = g->checks[i];
        }
    }
}

bool tanner_packet_check_first_rate(const tanner_packet_format *format, tanner_error *err)
{
    const tanner_code *const code = format->code;
    const size_t n = tanner_code_n(code);
    const size_t own = tanner_divide_up(format->period, n);
    size_t units = own;
    while (units % tanner_code_period(code) != 0)
        units += own;
    /* An order that is out of step with a long period goes unchecked. */
    if (units > own && units * n > TANNER_MAX_COLUMNS)
        return true;
    wrapped_graph g;
    uint8_t *const known =
        wrap_graph(&g, code, units, err) ? tanner_alloc(g.columns, 1, err) : NULL;
    erasures *const open = known ? tanner_alloc(g.rows, sizeof *open, err) : NULL;
    uint32_t *const ready = open ? tanner_alloc(2 * g.rows, sizeof *ready, err) : NULL;
    bool ok = ready;
    if (ok) {
        for (size_t position = 0; position < units * n; position++)
            known[column_at(code, position)] = format->part[position % format->period] == 0;
        peel(&g, known, open, ready);
        size_t lost = 0;
        for (size_t column = 0; column < g.columns; column++)
            lost += !known[column];
        if (lost > 0)
            ok = tanner_fail(err,
                             "rates: at the first rate the checks of %s cannot work out %zu of "
                             "the bits that are left out, even without noise; begin lower, or "
                             "use an order made by 'tanner design puncture'",
                             tanner_code_name(code), lost);
    }
    free_graph(&g);
    tanner_free(known);
    tanner_free(open);
    tanner_free(ready);
    return ok;
}
