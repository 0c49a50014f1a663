/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dummy columns keep the rate if as many columns are punctured, but these need not be the dummies.
 * As in section 3.4 of Mu-Chen Wu's thesis, the choice is made by simulation: all candidates get
 * the same messages and noise, and after each round the worse half is dropped and the run
 * doubles. */
#include "design/convolutional/methods.h"

#include "code/code.h"

#include <tanner/simulate.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* With more choices than this, one column at a time is exchanged. */
#define MOST_CANDIDATES TANNER_MAX_STREAM_COLUMNS
/* Candidates are compared where the choice to beat has about this bit error rate: on its waterfall,
 * with errors enough to tell choices apart. */
#define SELECTION_BER 2e-3
#define WIDEST_GAP_DB 12.8
#define FINEST_STEP_DB 0.05

typedef struct {
    uint8_t columns[TANNER_MAX_STREAM_COLUMNS]; /* The punctured columns. */
    uint64_t errors, bits;
    size_t rank; /* Breaks ties. */
} candidate;

typedef struct {
    tanner_design *design;
    tanner_error *err;
    size_t width, punctured;
    double ebn0_db, limit_db;
    uint64_t first_bits, rounds;
    candidate candidates[MOST_CANDIDATES];
    size_t count;
} selection;

static tanner_code *make_code(const selection *s, const candidate *which)
{
    uint32_t columns[TANNER_MAX_STREAM_COLUMNS];
    for (size_t i = 0; i < s->punctured; i++)
        columns[i] = which->columns[i];
    return tanner_code_with_punctured(s->design->code, columns, s->punctured, s->err);
}

typedef struct {
    const selection *selection;
    const char *stage;
    double done;
} progress;

static bool go_on(void *user)
{
    const progress *const p = user;
    return tanner_task_go_on(p->selection->design, p->stage, p->done, p->selection->err);
}

/* Adds about `bits` to the candidate's counts. Each round has its own noise. */
static bool simulate(selection *s, candidate *which, uint64_t bits, const char *stage, double done)
{
    tanner_code *const code = make_code(s, which);
    tanner_simulator *const simulator =
        code ? tanner_simulator_create(code, "awgn", s->design->decoder, s->err) : NULL;
    const tanner_counts *counts = NULL;
    if (simulator) {
        tanner_channel *const channel = tanner_simulator_channel(simulator);
        const uint64_t seed = (uint64_t)tanner_task_count(s->design, "seed", 0) << 16 | s->rounds;
        const uint64_t frames = 1 + bits / tanner_simulator_frame_bits(simulator);
        s->limit_db = tanner_channel_limit(channel, TANNER_AXIS_EBN0);
        if (tanner_channel_set(channel, TANNER_AXIS_EBN0, s->ebn0_db, s->err))
            counts = tanner_simulator_run(simulator, seed, 0, frames, go_on,
                                          &(progress){s, stage, done});
    }
    if (counts) {
        which->errors += counts->bit_errors;
        which->bits += counts->bits;
    }
    tanner_simulator_destroy(simulator);
    tanner_code_destroy(code);
    return counts;
}

static double error_rate(const candidate *which)
{
    return (double)which->errors / (double)which->bits;
}

/* Bisects above the capacity limit, which a first short run tells. */
static bool find_ebn0(selection *s, candidate given)
{
    s->ebn0_db = WIDEST_GAP_DB;
    if (!simulate(s, &given, 1, "noise level", 0))
        return false;
    double low = isfinite(s->limit_db) ? FINEST_STEP_DB * floor(s->limit_db / FINEST_STEP_DB) : 0;
    const int halvings = (int)lround(log2(WIDEST_GAP_DB / FINEST_STEP_DB));
    for (int i = 1; i <= halvings; i++) {
        s->ebn0_db = low + ldexp(WIDEST_GAP_DB, -i);
        given.errors = given.bits = 0;
        if (!simulate(s, &given, s->first_bits, "noise level", (double)i / halvings))
            return false;
        low = error_rate(&given) > SELECTION_BER ? s->ebn0_db : low;
    }
    s->ebn0_db = low;
    return true;
}

static int compare(const void *first, const void *second)
{
    const candidate *const a = first, *const b = second;
    if (a->errors != b->errors)
        return a->errors < b->errors ? -1 : 1;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

/* Leaves the winner first. While more than one makes no error, the noise rises, if it may. */
static bool run_selection(selection *s)
{
    const bool ebn0_is_fixed = !isnan(tanner_task_number(s->design, "ebn0", NAN));
    for (uint64_t bits = s->first_bits; s->count > 1; s->rounds++) {
        for (size_t i = 0; i < s->count; i++) {
            s->candidates[i].rank = i;
            if (!simulate(s, &s->candidates[i], bits, "selecting", (double)i / (double)s->count))
                return false;
        }
        qsort(s->candidates, s->count, sizeof *s->candidates, compare);
        size_t error_free = 0;
        while (error_free < s->count && s->candidates[error_free].errors == 0)
            error_free++;
        if (error_free > 1 && !ebn0_is_fixed && s->ebn0_db > s->limit_db) {
            s->ebn0_db -= 2 * FINEST_STEP_DB;
            s->count = tanner_max(error_free, s->count / 2);
            for (size_t i = 0; i < s->count; i++)
                s->candidates[i].errors = s->candidates[i].bits = 0;
        } else {
            s->count = tanner_divide_up(s->count, 2);
            bits *= 2;
        }
    }
    return true;
}

/* Enters all sets of columns, the last first, and tells whether there was room. */
static bool enter_all(selection *s)
{
    candidate next = {0};
    for (size_t i = 0; i < s->punctured; i++)
        next.columns[i] = (uint8_t)(s->width - s->punctured + i);
    for (s->count = 0; s->count < MOST_CANDIDATES;) {
        s->candidates[s->count++] = next;
        size_t i = 0;
        while (i < s->punctured && next.columns[i] == i)
            i++;
        if (i == s->punctured)
            return true;
        for (next.columns[i]--; i > 0; i--)
            next.columns[i - 1] = (uint8_t)(next.columns[i] - 1);
    }
    return false;
}

static bool choose(selection *s, candidate *best)
{
    if (enter_all(s)) {
        const bool ok = run_selection(s);
        *best = s->candidates[0];
        return ok;
    }
    for (size_t i = 0; i < s->punctured; i++) {
        best->errors = best->bits = 0;
        s->candidates[0] = *best;
        s->count = 1;
        for (size_t column = 0; column < s->width; column++) {
            if (!memchr(best->columns, (int)column, s->punctured)) {
                s->candidates[s->count] = *best;
                s->candidates[s->count++].columns[i] = (uint8_t)column;
            }
        }
        if (!run_selection(s))
            return false;
        *best = s->candidates[0];
    }
    return true;
}

static void put_columns(tanner_design *design, const char *key, const tanner_code *code)
{
    char text[4 * TANNER_MAX_STREAM_COLUMNS + 1] = "";
    for (size_t column = 0, length = 0; column < tanner_code_columns(code); column++)
        if (!tanner_code_sends(code, column))
            length += (size_t)snprintf(text + length, sizeof text - length, "%s%zu",
                                       length ? " " : "", column);
    tanner_put_text(design, key, text);
}

/* The winner's own counts flatter it, so both figures come from a fresh run. */
static bool report(selection *s, candidate best, candidate given)
{
    const uint64_t bits = 4 * s->first_bits;
    best.errors = best.bits = 0;
    if (!simulate(s, &best, bits, "check", 0) || !simulate(s, &given, bits, "check", 0.5))
        return false;
    s->design->made = make_code(s, &best);
    if (!s->design->made)
        return false;
    put_columns(s->design, "punctured", s->design->made);
    tanner_put_number(s->design, "ebn0_db", s->ebn0_db, 2);
    tanner_put_number(s->design, "ber", error_rate(&best), 6);
    put_columns(s->design, "punctured_before", s->design->code);
    tanner_put_number(s->design, "ber_before", error_rate(&given), 6);
    return true;
}

bool tanner_design_expansion(tanner_design *design, tanner_error *err)
{
    const tanner_code *const code = design->code;
    if (!tanner_code_is_convolutional(code) || tanner_code_n(code) == tanner_code_columns(code))
        return tanner_fail(err,
                           "%s has nothing to expand; give an H(D) with a fraction, an entry of "
                           "three or more terms, or punctured columns",
                           tanner_code_name(code));
    selection *const s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return false;
    s->design = design;
    s->err = err;
    s->width = tanner_code_columns(code);
    s->ebn0_db = tanner_task_number(design, "ebn0", NAN);
    s->first_bits = tanner_task_count(design, "bits", 0);
    candidate given = {0};
    for (size_t column = 0; column < s->width; column++)
        if (!tanner_code_sends(code, column))
            given.columns[s->punctured++] = (uint8_t)column;

    candidate best = given;
    const bool ok =
        (!isnan(s->ebn0_db) || find_ebn0(s, given)) && choose(s, &best) && report(s, best, given);
    tanner_free(s);
    return ok;
}
