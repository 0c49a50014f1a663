/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dummy columns keep the rate if as many columns are punctured, but these need not be the dummies.
 * As in section 3.4 of Mu-Chen Wu's thesis, the choice is made by simulation: here by a race on the
 * same messages and noise, where after each round the worse half leaves and the run doubles. */
#include "design/convolutional/expand.h"

#include "base/memory.h"
#include "code/code.h"

#include <tanner/simulate.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* With more choices than this, one column at a time is exchanged. */
#define MOST_RUNNERS TANNER_MAX_STREAM_COLUMNS
/* The race is held where the choice to beat has about this bit error rate: on its waterfall, with
 * errors enough to tell choices apart. */
#define RACING_BER 2e-3
#define WIDEST_GAP_DB 12.8
#define FINEST_STEP_DB 0.05

typedef struct {
    uint8_t columns[TANNER_MAX_STREAM_COLUMNS]; /* Those that are punctured. */
    uint64_t errors, bits;
    size_t rank; /* Breaks ties. */
} runner;

typedef struct {
    tanner_design *design;
    tanner_error *err;
    size_t width, punctured;
    double ebn0_db, limit_db;
    uint64_t first_bits, rounds;
    runner runners[MOST_RUNNERS];
    size_t count;
} race;

static tanner_code *make_code(const race *r, const runner *who)
{
    uint32_t columns[TANNER_MAX_STREAM_COLUMNS];
    for (size_t i = 0; i < r->punctured; i++)
        columns[i] = who->columns[i];
    return tanner_code_with_punctured(r->design->code, columns, r->punctured, r->err);
}

typedef struct {
    const race *race;
    const char *stage;
    double done;
} progress;

static bool go_on(void *user)
{
    const progress *const p = user;
    return tanner_task_go_on(p->race->design, p->stage, p->done, p->race->err);
}

/* Adds about `bits` to the runner's counts. Each round has its own noise. */
static bool simulate(race *r, runner *who, uint64_t bits, const char *stage, double done)
{
    tanner_code *const code = make_code(r, who);
    tanner_simulator *const simulator =
        code ? tanner_simulator_create(code, "awgn", r->design->decoder, r->err) : NULL;
    const tanner_counts *counts = NULL;
    if (simulator) {
        tanner_channel *const channel = tanner_simulator_channel(simulator);
        const uint64_t seed = (uint64_t)tanner_task_number(r->design, "seed", 0) << 16 | r->rounds;
        const uint64_t frames = 1 + bits / tanner_simulator_frame_bits(simulator);
        r->limit_db = tanner_channel_limit(channel, TANNER_AXIS_EBN0);
        if (tanner_channel_set(channel, TANNER_AXIS_EBN0, r->ebn0_db, r->err))
            counts = tanner_simulator_run(simulator, seed, 0, frames, go_on,
                                          &(progress){r, stage, done});
    }
    if (counts) {
        who->errors += counts->bit_errors;
        who->bits += counts->bits;
    }
    tanner_simulator_destroy(simulator);
    tanner_code_destroy(code);
    return counts;
}

static double error_rate(const runner *who)
{
    return (double)who->errors / (double)who->bits;
}

/* Bisects above the capacity limit, which a first short run tells. */
static bool find_level(race *r, runner given)
{
    r->ebn0_db = WIDEST_GAP_DB;
    if (!simulate(r, &given, 1, "noise level", 0))
        return false;
    double low = isfinite(r->limit_db) ? FINEST_STEP_DB * floor(r->limit_db / FINEST_STEP_DB) : 0;
    const int halvings = (int)lround(log2(WIDEST_GAP_DB / FINEST_STEP_DB));
    for (int i = 1; i <= halvings; i++) {
        r->ebn0_db = low + ldexp(WIDEST_GAP_DB, -i);
        given.errors = given.bits = 0;
        if (!simulate(r, &given, r->first_bits, "noise level", (double)i / halvings))
            return false;
        low = error_rate(&given) > RACING_BER ? r->ebn0_db : low;
    }
    r->ebn0_db = low;
    return true;
}

static int compare(const void *first, const void *second)
{
    const runner *const a = first, *const b = second;
    if (a->errors != b->errors)
        return a->errors < b->errors ? -1 : 1;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

/* Leaves the winner first. While more than one makes no error, the noise rises, if it may. */
static bool run_race(race *r)
{
    const bool level_is_fixed = !isnan(tanner_task_number(r->design, "ebn0", NAN));
    for (uint64_t bits = r->first_bits; r->count > 1; r->rounds++) {
        for (size_t i = 0; i < r->count; i++) {
            r->runners[i].rank = i;
            if (!simulate(r, &r->runners[i], bits, "race", (double)i / (double)r->count))
                return false;
        }
        qsort(r->runners, r->count, sizeof *r->runners, compare);
        size_t flawless = 0;
        while (flawless < r->count && r->runners[flawless].errors == 0)
            flawless++;
        if (flawless > 1 && !level_is_fixed && r->ebn0_db > r->limit_db) {
            r->ebn0_db -= 2 * FINEST_STEP_DB;
            r->count = tanner_max(flawless, r->count / 2);
            for (size_t i = 0; i < r->count; i++)
                r->runners[i].errors = r->runners[i].bits = 0;
        } else {
            r->count = tanner_divide_up(r->count, 2);
            bits *= 2;
        }
    }
    return true;
}

/* Enters all sets of columns, the last first, and tells whether there was room. */
static bool enter_all(race *r)
{
    runner next = {0};
    for (size_t i = 0; i < r->punctured; i++)
        next.columns[i] = (uint8_t)(r->width - r->punctured + i);
    for (r->count = 0; r->count < MOST_RUNNERS;) {
        r->runners[r->count++] = next;
        size_t i = 0;
        while (i < r->punctured && next.columns[i] == i)
            i++;
        if (i == r->punctured)
            return true;
        for (next.columns[i]--; i > 0; i--)
            next.columns[i - 1] = (uint8_t)(next.columns[i] - 1);
    }
    return false;
}

static bool choose(race *r, runner *best)
{
    if (enter_all(r)) {
        const bool ok = run_race(r);
        *best = r->runners[0];
        return ok;
    }
    for (size_t i = 0; i < r->punctured; i++) {
        best->errors = best->bits = 0;
        r->runners[0] = *best;
        r->count = 1;
        for (size_t column = 0; column < r->width; column++) {
            if (!memchr(best->columns, (int)column, r->punctured)) {
                r->runners[r->count] = *best;
                r->runners[r->count++].columns[i] = (uint8_t)column;
            }
        }
        if (!run_race(r))
            return false;
        *best = r->runners[0];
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
static bool report(race *r, runner best, runner given)
{
    const uint64_t bits = 4 * r->first_bits;
    best.errors = best.bits = 0;
    if (!simulate(r, &best, bits, "check", 0) || !simulate(r, &given, bits, "check", 0.5))
        return false;
    r->design->made = make_code(r, &best);
    if (!r->design->made)
        return false;
    put_columns(r->design, "punctured", r->design->made);
    tanner_put_number(r->design, "ebn0_db", r->ebn0_db, 2);
    tanner_put_number(r->design, "ber", error_rate(&best), 6);
    put_columns(r->design, "punctured_before", r->design->code);
    tanner_put_number(r->design, "ber_before", error_rate(&given), 6);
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
    race *const r = tanner_alloc(1, sizeof *r, err);
    if (!r)
        return false;
    r->design = design;
    r->err = err;
    r->width = tanner_code_columns(code);
    r->ebn0_db = tanner_task_number(design, "ebn0", NAN);
    r->first_bits = (uint64_t)tanner_task_number(design, "bits", 0);
    runner given = {0};
    for (size_t column = 0; column < r->width; column++)
        if (!tanner_code_sends(code, column))
            given.columns[r->punctured++] = (uint8_t)column;

    runner best = given;
    const bool ok =
        (!isnan(r->ebn0_db) || find_level(r, given)) && choose(r, &best) && report(r, best, given);
    tanner_free(r);
    return ok;
}
