/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "puncture". */
#include "design/analysis/model.h"
#include "design/puncture/methods.h"

#include "design/measure/selection.h"
#include <math.h>
#include <string.h>

#define MOST_BITS 200000
#define LONGEST_PERIOD 100000
/* A mask of a convolutional code gets at least so many positions, to have some choice. */
#define LEAST_POSITIONS 12
#define MOST_PERIODS 100
#define PERIODS_TRIED 3
/* Up to this many bits, the methods are quick enough to try with further seeds. */
#define FEW_BITS 2000
#define MOST_ENTRIES 24
#define LONGEST_MASK_SHOWN 200
#define SELECTION_START_DB 0.5
#define REPORT_GAP_DB 2

enum { BEST, RECOVERY, GROUPING, SPREAD, RANDOM, LOW_DEGREES, FROM_END, PROTOGRAPH, METHOD_COUNT };
static const char *const names[] = {"best",        "recovery", "grouping",   "spread", "random",
                                    "low-degrees", "from-end", "protograph", NULL};
static tanner_method *const methods[METHOD_COUNT] = {NULL,
                                                     tanner_pick_by_recovery,
                                                     tanner_pick_by_grouping,
                                                     tanner_pick_by_spread,
                                                     tanner_pick_at_random,
                                                     tanner_pick_low_degrees,
                                                     tanner_pick_from_end,
                                                     tanner_pick_by_protograph};

static const tanner_option options[] = {
    {"count", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, MOST_BITS,
     "The number of bits to puncture in a frame, or in a period of the mask."},
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "In place of count: the highest rate, such as 3/4."},
    {"method", TANNER_OPTION_CHOICE, 0, "best", names, 0, 0,
     "How to choose the bits to puncture. Best tries all the other methods, and compares them by "
     "simulation."},
    {"period", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, LONGEST_PERIOD,
     "For a convolutional code, the number of instants after which the mask repeats. Auto chooses "
     "one that suits the rate."},
    {"effort", TANNER_OPTION_NUMBER, 0, "1", NULL, 0.01, 10000,
     "A factor on the number of frames that the method best simulates. More frames reveal lower "
     "error rates."},
    {"ebn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -10, 20,
     "The Eb/N0 in dB for the recovery errors. Auto is 2 dB above the capacity limit."},
    {"measure", TANNER_OPTION_NUMBER, 0, "0", NULL, 0, 1e9,
     "Measure the error rate of each recovery order too, by flooding about so many bits, as in "
     "1e6."},
    {"iterations", TANNER_OPTION_INTEGER, 0, "100", NULL, 1, 100000,
     "With measure: the iterations after which the final errors are counted."},
    TANNER_SEED_OPTION,
    {0}};

typedef struct {
    int method;
    tanner_picks picks;
    char *mask;
} entry;

typedef struct {
    tanner_design *design;
    double rate; /* NaN where a count is given. */
    tanner_pool pool;
    tanner_adjacency graphs[PERIODS_TRIED];
    size_t count;
    entry entries[MOST_ENTRIES];
} search;

static double message_bits(const tanner_code *code, size_t positions)
{
    return (double)positions / (double)tanner_code_n(code) * (double)tanner_code_k(code);
}

static double exact_count(const search *s, size_t positions)
{
    if (isnan(s->rate))
        return tanner_task_number(s->design, "count", 0);
    return (double)positions - message_bits(s->design->code, positions) / s->rate;
}

/* The shortest period that comes nearest to the rate. */
static size_t usual_period(const search *s)
{
    const size_t own = tanner_code_period(s->design->code), n = tanner_code_n(s->design->code);
    const size_t first = tanner_divide_up(LEAST_POSITIONS, own * n);
    size_t best = first;
    double least = INFINITY;
    for (size_t periods = first; periods == first || (periods <= MOST_PERIODS && own == 1);
         periods++) {
        const double count = exact_count(s, periods * own * n);
        const double miss = fabs(count - round(count)) / (double)periods;
        if (miss < least - 1e-9) {
            least = miss;
            best = periods;
        }
    }
    return best * own;
}

static bool read_period(const search *s, size_t *period, tanner_error *err)
{
    const tanner_code *code = s->design->code;
    *period = 1;
    if (!tanner_code_is_convolutional(code))
        return tanner_task_refuse(s->design, "period", "to a block code", err);
    if (isnan(s->rate) && !tanner_task_given(s->design, "period"))
        return tanner_fail(err,
                           "for a convolutional code, give a rate, or a period beside the count");
    *period = (size_t)tanner_task_number(s->design, "period", (double)usual_period(s));
    return *period % tanner_code_period(code) == 0 ||
           tanner_fail(err,
                       "period: the code itself repeats after %zu instants; use a multiple of that",
                       tanner_code_period(code));
}

static bool check_count(const search *s, size_t period, tanner_error *err)
{
    const tanner_code *code = s->design->code;
    const size_t positions = period * tanner_code_n(code);
    const double count = round(exact_count(s, positions));
    const double spare = (double)positions - message_bits(code, positions);
    if ((uint64_t)period * tanner_code_columns(code) > MOST_BITS)
        return tanner_fail(err, "a pattern is designed for at most %d bits, not %zu", MOST_BITS,
                           period * tanner_code_columns(code));
    if (count < 1)
        return tanner_fail(
            err, "rate: the code's own is %zu/%zu, and puncturing only raises it; ask for more%s",
            tanner_code_k(code), tanner_code_n(code), period > 1 ? ", or a longer period" : "");
    if (count >= spare)
        return tanner_fail(err, "leaving out %.0f of %zu bits leaves no parity; use at most %.0f",
                           count, positions, spare - 1);
    const double rate = message_bits(code, positions) / ((double)positions - count);
    return isnan(s->rate) || fabs(rate - s->rate) <= 0.01 * s->rate ||
           tanner_fail(err,
                       "rate: no whole number of %zu bits comes within 1%% of it; use another rate "
                       "or period",
                       positions);
}

/* Each method has its own random sequence, so it makes the same list alone as within best. */
static bool enter(search *s, const tanner_adjacency *graph, int method, uint64_t attempt,
                  tanner_error *err)
{
    entry *e = &s->entries[s->count++];
    const uint64_t seed = tanner_task_count(s->design, "seed", 0);
    *e = (entry){method,
                 {s->design,
                  graph,
                  {seed, (uint64_t)method, attempt, 0},
                  (size_t)round(exact_count(s, graph->positions)),
                  .has_budget = tanner_task_choice(s->design, "method") == BEST},
                 tanner_pool_alloc(&s->pool, graph->positions + 1, 1, err)};
    e->picks.bits = tanner_pool_alloc(&s->pool, e->picks.wanted, sizeof(uint32_t), err);
    e->picks.missing = tanner_pool_alloc(&s->pool, graph->vars, 1, err);
    if (s->pool.failed)
        return false;
    for (size_t bit = 0; bit < graph->vars; bit++)
        e->picks.missing[bit] = graph->sent[bit] == 0;
    if (!methods[method](&e->picks, err))
        return false;
    for (size_t i = 0; i < graph->positions; i++)
        e->mask[i] = e->picks.missing[graph->var_at[i]] ? '0' : '1';
    return true;
}

/* Keeps the list only if it is complete and new, and all its bits can be recovered. */
static bool enter_if_fit(search *s, const tanner_adjacency *graph, int method, uint64_t attempt,
                         tanner_error *err)
{
    uint32_t *order = tanner_alloc(graph->vars, sizeof *order, err);
    const entry *e = &s->entries[s->count];
    const bool ok = order && enter(s, graph, method, attempt, err) &&
                    tanner_recovery_orders(graph, e->picks.missing, order, err);
    bool fit = ok && e->picks.count == e->picks.wanted;
    for (size_t i = 0; fit && i < e->picks.count; i++)
        fit = order[e->picks.bits[i]] != TANNER_NEVER;
    for (const entry *other = s->entries; fit && other < e; other++)
        fit = strcmp(other->mask, e->mask) != 0;
    s->count -= ok && !fit;
    tanner_free(order);
    return ok;
}

static double rate_of(const entry *e)
{
    const size_t positions = e->picks.graph->positions;
    return message_bits(e->picks.design->code, positions) / (double)(positions - e->picks.count);
}

static double limit_db(const entry *e)
{
    return tanner_limit_esn0(TANNER_ON_AWGN, rate_of(e)) - tanner_to_db(rate_of(e));
}

static bool gather(search *s, size_t period, tanner_error *err)
{
    const tanner_code *code = s->design->code;
    const bool stream = tanner_code_is_convolutional(code);
    for (int method = RECOVERY; method < METHOD_COUNT; method++)
        if (!enter_if_fit(s, s->graphs, method, 0, err))
            return false;
    const bool other_periods =
        stream && !tanner_task_given(s->design, "period") && tanner_code_period(code) == 1;
    for (size_t i = 1; other_periods && i < PERIODS_TRIED; i++)
        if (!tanner_adjacency_of_code(&s->graphs[i], code, (i + 1) * period, err) ||
            !enter_if_fit(s, &s->graphs[i], PROTOGRAPH, 0, err) ||
            !enter_if_fit(s, &s->graphs[i], RECOVERY, 0, err))
            return false;
    if (!stream && s->graphs->vars <= FEW_BITS &&
        (!enter_if_fit(s, s->graphs, RECOVERY, 1, err) ||
         !enter_if_fit(s, s->graphs, LOW_DEGREES, 1, err)))
        return false;
    return s->count > 0 ||
           tanner_fail(err,
                       "no method finds so many bits that can all be recovered; ask for fewer%s",
                       stream ? ", or a longer period" : "");
}

static bool find_best(search *s, size_t period, size_t *winner, tanner_error *err)
{
    tanner_candidate candidates[MOST_ENTRIES] = {0};
    if (!gather(s, period, err))
        return false;
    for (size_t i = 0; i < s->count; i++)
        candidates[i] = (tanner_candidate){.code = s->design->code, .mask = s->entries[i].mask};
    double ebn0_db = limit_db(s->entries) + SELECTION_START_DB;
    if (!tanner_select_by_simulation(s->design, candidates, s->count,
                                     tanner_task_number(s->design, "effort", 1), &ebn0_db, winner,
                                     err))
        return false;
    tanner_put_count(s->design, "candidates", s->count);
    if (s->count > 1) {
        tanner_put_number(s->design, "measured_db", ebn0_db, 2);
        tanner_put_count(s->design, "measured_frames", candidates[*winner].counts.frames);
        tanner_put_count(s->design, "measured_frame_errors",
                         candidates[*winner].counts.frame_errors);
    }
    return true;
}

static bool deliver(tanner_design *design, const entry *e, tanner_error *err)
{
    const tanner_adjacency *graph = e->picks.graph;
    const size_t count = e->picks.count;
    uint32_t *position_of = tanner_alloc(graph->vars + count, sizeof *position_of, err);
    if (!position_of)
        return false;
    uint32_t *positions = position_of + graph->vars;
    double *list = tanner_put_list(design, "order", count);
    for (uint32_t i = 0; i < graph->positions; i++)
        position_of[graph->var_at[i]] = i;
    for (size_t i = 0; list && i < count; i++)
        list[i] = positions[i] = position_of[e->picks.bits[i]];
    design->order =
        list ? tanner_puncture_order_create(design->code, graph->positions, positions, count, err)
             : NULL;
    tanner_free(position_of);

    tanner_put_text(design, "method", names[e->method]);
    tanner_put_count(design, "length", graph->positions);
    tanner_put_count(design, "count", count);
    tanner_put_number(design, "rate", rate_of(e), 6);
    if (graph->positions <= LONGEST_MASK_SHOWN)
        tanner_put_text(design, "mask", e->mask);
    const double ebn0_db =
        tanner_task_number(design, "ebn0", round(10 * (limit_db(e) + REPORT_GAP_DB)) / 10);
    tanner_put_number(design, "ebn0_db", ebn0_db, 3);
    const double esn0 = ebn0_db + tanner_to_db(rate_of(e)),
                 bits = tanner_task_number(design, "measure", 0);
    return (design->order || !list) && tanner_put_recovery(design, &e->picks, esn0, err) &&
           (bits == 0 ||
            tanner_put_measured_recovery(design, e->mask, esn0, bits,
                                         tanner_task_count(design, "iterations", 0), err));
}

static bool run_search(search *s, tanner_error *err)
{
    tanner_design *design = s->design;
    const int method = tanner_task_choice(design, "method");
    size_t period = 1, winner = 0;
    if (tanner_task_given(design, "rate") == !isnan(tanner_task_number(design, "count", NAN)))
        return tanner_fail(
            err, "a pattern needs either a count, as in --count 168, or a rate, as in --rate 3/4");
    if ((tanner_task_given(design, "rate") && !tanner_task_rate(design, "rate", &s->rate, err)) ||
        (method != BEST && !tanner_task_refuse(design, "effort", "without method=best", err)) ||
        (tanner_task_number(design, "measure", 0) == 0 &&
         !tanner_task_refuse(design, "iterations", "without measure", err)) ||
        !read_period(s, &period, err) || !check_count(s, period, err) ||
        !tanner_adjacency_of_code(s->graphs, design->code, period, err) ||
        !(method == BEST ? find_best(s, period, &winner, err)
                         : enter(s, s->graphs, method, 0, err)))
        return false;
    const tanner_picks *picks = &s->entries[winner].picks;
    if (picks->count == 0)
        return tanner_fail(
            err, "method=%s does not suit this code, %s; use best, which tries all that do",
            names[method],
            method == PROTOGRAPH
                ? "as it needs a small protograph that still has a threshold without a column"
                : "in which it finds no bit to leave out");
    if (picks->count < picks->wanted)
        return tanner_fail(
            err, "method=%s finds only %zu of the %zu bits; ask for fewer, or use another",
            names[method], picks->count, picks->wanted);
    return deliver(design, &s->entries[winner], err);
}

static bool run(tanner_design *design, tanner_error *err)
{
    search s = {.design = design, .rate = NAN};
    const bool ok = run_search(&s, err);
    tanner_pool_free(&s.pool);
    for (size_t i = 0; i < PERIODS_TRIED; i++)
        tanner_pool_free(&s.graphs[i].pool);
    return ok;
}

const tanner_task tanner_puncture_task = {{"puncture",
                                           "Find the order in which to puncture a code.", "CODE",
                                           "Write the pattern, for --puncture FILE.", NULL},
                                          options,
                                          NULL,
                                          run};
