/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See recovery.h.
 *
 * Without noise, belief propagation is peeling: a check with one missing bit gives that bit. The
 * erasures of an endless stream repeat, so peeling goes there just as it does on a ring of one
 * cycle. */
#include "code/puncture/recovery.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "code/code.h"

#include <string.h>

/* Frames are looked at up to so many ones of H in all. */
#define MOST_FRAME_ONES (1 << 18)

void tanner_wrapped_graph_free(tanner_wrapped_graph *g)
{
    tanner_free(g->start);
    tanner_free(g->checks);
}

bool tanner_wrap_graph(tanner_wrapped_graph *g, const tanner_code *code, size_t units,
                       tanner_error *err)
{
    const size_t period = tanner_code_period(code), periods = units / period;
    const size_t rows = tanner_code_checks(code), columns = tanner_code_columns(code);
    const size_t ones = tanner_code_ones(code);
    *g = (tanner_wrapped_graph){periods * rows, units * columns, NULL, NULL};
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

size_t tanner_wrapped_column(const tanner_code *code, size_t position)
{
    const size_t n = tanner_code_n(code);
    return position / n * tanner_code_columns(code) + tanner_code_sent_columns(code)[position % n];
}

/* How many columns of a check are missing, the XOR of their numbers, and the sum of the others. */
typedef struct {
    uint32_t count, columns;
    bool sum;
} erasures;

/* Every bit that is `known` at first is a 1. `ready` has room for each check twice. */
static void peel(const tanner_wrapped_graph *g, uint8_t *known, erasures *open, uint32_t *ready)
{
    for (uint32_t column = 0; column < g->columns; column++) {
        for (size_t i = g->start[column]; i < g->start[column + 1]; i++) {
            erasures *const check = &open[g->checks[i]];
            check->count += !known[column];
            check->columns ^= known[column] ? 0 : column;
            check->sum ^= known[column];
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
            open[g->checks[i]].sum ^= check.sum;
            if (--open[g->checks[i]].count == 1)
                ready[count++] = g->checks[i];
        }
    }
}

/* The frames or instants to look at, or 0 for a stream that needs too many. */
static size_t units_in_cycle(const tanner_code *code, size_t period)
{
    const size_t span = code->n * tanner_code_period(code);
    const uint64_t units = (uint64_t)(period / tanner_gcd(period, span)) * tanner_code_period(code);
    if (units * code->n == period)
        return (size_t)units;
    if (tanner_code_is_convolutional(code))
        return units * code->n <= TANNER_MAX_COLUMNS ? (size_t)units : 0;
    return tanner_min((size_t)units, MOST_FRAME_ONES / tanner_max(tanner_code_ones(code), 1) + 1);
}

static bool peel_units(tanner_recovery *found, const tanner_code *code, const uint8_t *left_out,
                       size_t period, size_t units, tanner_error *err)
{
    tanner_wrapped_graph g;
    uint8_t *const known =
        tanner_wrap_graph(&g, code, units, err) ? tanner_alloc(g.columns, 1, err) : NULL;
    erasures *const open = known ? tanner_alloc(g.rows, sizeof *open, err) : NULL;
    uint32_t *const ready = open ? tanner_alloc(2 * g.rows, sizeof *ready, err) : NULL;
    const bool ok = ready;
    if (ok) {
        size_t sent = 0;
        for (size_t position = 0; position < units * code->n; position++)
            sent += known[tanner_wrapped_column(code, position)] = !left_out[position % period];
        peel(&g, known, open, ready);
        *found = (tanner_recovery){.columns = g.columns, .is_bare = sent <= units * code->k};
        for (size_t column = 0; column < g.columns; column++)
            found->lost += !known[column];
        for (size_t row = 0; row < g.rows; row++)
            found->notices_inversion |= open[row].count == 0 && open[row].sum;
    }
    tanner_wrapped_graph_free(&g);
    tanner_free(known);
    tanner_free(open);
    tanner_free(ready);
    return ok;
}

bool tanner_recovery_find(tanner_recovery *found, const tanner_code *code, const uint8_t *left_out,
                          size_t period, tanner_error *err)
{
    const size_t units = units_in_cycle(code, period);
    if (units > 0)
        return peel_units(found, code, left_out, period, units, err);
    const uint8_t sent = 0;
    const bool ok = peel_units(found, code, &sent, 1, tanner_code_period(code), err);
    found->lost = 0;
    return ok;
}

size_t tanner_mask_period(const char *mask)
{
    const size_t length = strlen(mask);
    for (size_t period = 1; period <= length / 2; period++)
        if (length % period == 0 && memcmp(mask, mask + period, length - period) == 0)
            return period;
    return length;
}

static bool find_for_mask(tanner_recovery *found, const tanner_code *code, const char *mask,
                          tanner_error *err)
{
    tanner_pattern *const valid = tanner_pattern_create(mask, err);
    const size_t period = tanner_mask_period(mask);
    uint8_t *const left_out = valid ? tanner_alloc(period, 1, err) : NULL;
    for (size_t i = 0; left_out && i < period; i++)
        left_out[i] = mask[i] == '0';
    const bool ok = left_out && tanner_recovery_find(found, code, left_out, period, err);
    tanner_pattern_destroy(valid);
    tanner_free(left_out);
    return ok;
}

tanner_outcome tanner_mask_check(const tanner_code *code, const char *mask, tanner_error *err)
{
    tanner_recovery found = {0};
    if (mask && *mask && !find_for_mask(&found, code, mask, err))
        return TANNER_FAILED;
    if (found.lost == 0 && !found.is_bare)
        return TANNER_DONE;
    const char *const cut = strlen(mask) > 40 ? "..." : "";
    if (found.lost == 0) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "puncture: the mask %.40s%s leaves %.200s no redundancy, so any input "
                         "decodes as ok; send more bits",
                         mask, cut, code->name);
        return TANNER_WARNING;
    }
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "puncture: under the mask %.40s%s the checks of %.200s cannot recover %zu of "
                     "%zu bits, even without noise. %s; use another mask, such as one made by "
                     "'tanner design puncture'",
                     mask, cut, code->name, found.lost, found.columns,
                     tanner_code_is_convolutional(code)
                         ? "At best the stream decodes from its known start, and then a fade, a "
                           "late join or threads ruin it"
                         : "Frames that lack those bits never decode");
    return TANNER_WARNING;
}

bool tanner_code_notices_inversion(const tanner_code *code, const char *mask, bool *notices,
                                   tanner_error *err)
{
    tanner_recovery found = {0};
    const bool ok = find_for_mask(&found, code, mask && *mask ? mask : "1", err);
    *notices = found.notices_inversion;
    return ok;
}
