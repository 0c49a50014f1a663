/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a new convolutional code: reads or searches a protograph, and keeps its best lifting. */
#include "design/convolutional/methods.h"

#include "code/code.h"
#include "decode/stream/stream.h"
#include "design/measure/check.h"
#include "design/measure/contest.h"
#include "design/protograph/base.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A searched protograph has at least so many rows, sent columns and message bits, where they fit.
 */
#define LEAST_ROWS 5
#define LEAST_SENT 8
#define LEAST_MESSAGE 3
#define MOST_SENT 40
#define LOWEST_RATE 0.099
#define RATE_TOLERANCE 0.001
#define MOST_EDGES_IN_ENTRY 9
/* Message bits in a block of memory + 1 instants, of which the default window then holds 32. */
#define BLOCK_BITS 4608
#define LEAST_MEMORY 63
#define MOST_MEMORY 4095
/* The tail of an encoder with more state takes seconds to work out, or cannot be had at all. */
#define MOST_STATE 12000
#define MOST_TERMS 2000
#define GIRTH 8
#define COPIES 4
#define LIFTINGS 6
#define LEAST_LIFTINGS 2
#define MOST_PARALLEL_EDGES 3
/* Iterations of flooding for a protograph's threshold, at four edges for each sent bit. */
#define ITERATIONS 100
#define RUNS 4
#define STEPS 12000
#define MOST_DEGREE 30
/* A short window is limited by its length, and hardly by its iterations. */
#define SHORT_THRIFT 0.3
/* A short window does best with about so many blocks, and a long one with more. */
#define LEAST_BLOCKS 6
#define SHORT_LATENCY 5000.0
/* Bits leave in segments, so a window needs several of them. */
#define USUAL_SEGMENTS ((size_t)8)
#define LEAST_SEGMENTS ((size_t)6)
/* Fewer copies have low-weight codewords, whatever their delays. */
#define ENOUGH_COPIES 3
/* Up to this latency a simulation tells drafts apart. */
#define SIMULATED_LATENCY 20000
#define LEAST_USEFUL_MEMORY 3

#define BLANKS " \t,[]"

static bool read_row(tanner_base *base, const char **text, tanner_error *err)
{
    size_t count = 0;
    for (const char *at = *text; *(*text = at += strspn(at, BLANKS)) && !strchr(";\n", *at);
         count++) {
        char *end = NULL;
        const long edges = strtol(at, &end, 10);
        if (end == at || edges < 0 || edges > MOST_EDGES_IN_ENTRY)
            return tanner_fail(err,
                               "protograph: found '%.20s' in row %u; use numbers from 0 to %d, "
                               "with ; between rows",
                               at, base->rows, MOST_EDGES_IN_ENTRY);
        if (count == TANNER_BASE_MOST || base->rows == TANNER_BASE_MOST)
            return tanner_fail(err, "protograph: it may have %d rows and columns",
                               TANNER_BASE_MOST);
        base->edges[base->rows][count] = (uint8_t)edges;
        at = end;
    }
    if (count > 0 && base->rows > 0 && count != base->columns)
        return tanner_fail(err, "protograph: row %u has %zu entries, but the first has %u",
                           base->rows, count, base->columns);
    base->columns = count > 0 ? count : base->columns;
    base->rows += count > 0;
    return true;
}

static bool read_base(const tanner_design *design, tanner_base *base, tanner_error *err)
{
    for (const char *text = tanner_task_text(design, "protograph"); *text; text += *text != 0)
        if (!read_row(base, &text, err))
            return false;
    size_t unsent = 0;
    for (const char *at = tanner_task_text(design, "unsent"); *(at += strspn(at, BLANKS));) {
        char *end = NULL;
        const int64_t column = strtoll(at, &end, 10);
        if (end == at || column < 0 || column >= base->columns)
            return tanner_fail(err, "unsent: found '%.20s'; list columns below %u", at,
                               base->columns);
        unsent += !base->punctured[column];
        base->punctured[column] = 1;
        at = end;
    }
    if (base->rows >= base->columns || unsent >= base->rows)
        return tanner_fail(err,
                           "protograph: found %u rows and %u columns, %zu of them unsent; it needs "
                           "more columns than rows, and more rows than unsent columns",
                           base->rows, base->columns, unsent);
    for (size_t c = 0; c < base->columns; c++)
        if (tanner_base_degree(base, c) == 0)
            return tanner_fail(err, "protograph: column %zu has no edge; give it one", c);
    return true;
}

static size_t usual_copies(size_t latency, size_t message)
{
    if (!latency)
        return COPIES;
    const size_t segments = latency / (TANNER_LANES * tanner_max(message, 1));
    const size_t copies =
        tanner_max(segments / USUAL_SEGMENTS, tanner_min(segments / LEAST_SEGMENTS, ENOUGH_COPIES));
    return tanner_max(tanner_min(copies, COPIES), 1);
}

/* The simplest fraction that is close enough to the rate, or else the closest. */
static bool choose_goal(tanner_design *design, size_t latency, tanner_base_goal *goal,
                        tanner_error *err)
{
    double rate = 0, miss = INFINITY;
    if (!tanner_task_refuse(design, "protograph unsent", "beside rate", err) ||
        !tanner_task_rate(design, "rate", &rate, err))
        return false;
    if (rate < LOWEST_RATE || rate > 1 - 2.0 / MOST_SENT)
        return tanner_fail(err, "rate: found %s; use 1/10 to 19/20, or give a protograph",
                           tanner_task_text(design, "rate"));
    size_t message = 0, sent = 0;
    for (size_t q = 2; q <= MOST_SENT && miss > RATE_TOLERANCE; q++) {
        const double p = round(rate * (double)q);
        if (p > 0 && p < (double)q && fabs(p / (double)q - rate) < miss - 1e-9) {
            miss = fabs(p / (double)q - rate);
            message = (size_t)p;
            sent = q;
        }
    }
    if (miss > RATE_TOLERANCE)
        tanner_put_warning(design,
                           "the rate is %zu/%zu, the nearest that a protograph of up to %d columns "
                           "has; a puncture mask gives finer steps",
                           message, sent, MOST_SENT);
    /* Within a short latency, the protograph stays small enough for its copies. It needs three rows
     * more than it needs a third copy. */
    const size_t room = latency ? latency / (USUAL_SEGMENTS * TANNER_LANES) : SIZE_MAX;
    size_t times = 1;
    for (size_t rows = sent - message + 1;
         (rows < LEAST_ROWS || times * sent < LEAST_SENT || times * message < LEAST_MESSAGE) &&
         (times + 1) * sent <= MOST_SENT &&
         (rows > 2 ? (times + 1) * message * ENOUGH_COPIES <= room
                   : usual_copies(latency, (times + 1) * message) > 1);
         rows += sent - message)
        times++;
    *goal = (tanner_base_goal){
        .message = times * message,
        .sent = times * sent,
        .unsent = 1,
        .most_parallel =
            usual_copies(latency, times * message) >= MOST_PARALLEL_EDGES ? MOST_PARALLEL_EDGES : 2,
        .most_degree = MOST_DEGREE,
        .stairs = 1,
        .iterations = ITERATIONS,
        .thrift = latency ? SHORT_THRIFT : 1,
        .runs = (size_t)fmax(RUNS * tanner_task_effort(design, 0), 1),
        .steps = STEPS};
    return true;
}

typedef struct {
    tanner_design *design;
    tanner_base base;
    tanner_lifting lifting;
    size_t latency; /* 0 where none was asked for. */
    size_t k;
    tanner_error *err;
} plan;

static bool choose_base(plan *p)
{
    if (!tanner_task_given(p->design, "rate"))
        return read_base(p->design, &p->base, p->err);
    tanner_random random = {.seed = tanner_task_count(p->design, "seed", 0)};
    tanner_base_goal goal;
    return choose_goal(p->design, p->latency, &goal, p->err) &&
           tanner_base_search(&p->base, &goal, &random, p->design, p->err) &&
           (p->base.rows || tanner_fail(p->err, "no protograph of this rate was found; allow more "
                                                "latency, or give a protograph"));
}

/* The most instants that the decoder's window can have within the latency. */
static size_t window_instants(const plan *p)
{
    const size_t chunks = p->latency / (p->k * TANNER_LANES);
    const size_t step = tanner_max(tanner_divide_up(chunks, TANNER_MOST_SEGMENTS), 1);
    return chunks / step * step * TANNER_LANES;
}

static bool choose_lifting(plan *p)
{
    const size_t message = p->base.columns - p->base.rows;
    const size_t most = tanner_min(TANNER_MAX_STREAM_COLUMNS / p->base.columns,
                                   MOST_TERMS / tanner_base_edges(&p->base));
    const size_t copies = tanner_task_count(
        p->design, "copies", tanner_max(tanner_min(usual_copies(p->latency, message), most), 1));
    if (copies > most)
        return tanner_fail(p->err,
                           "copies=%zu would make H(D) larger than %d columns or %d terms; this "
                           "protograph allows %zu",
                           copies, TANNER_MAX_STREAM_COLUMNS, MOST_TERMS, most);
    p->k = copies * message;
    size_t block = tanner_max(BLOCK_BITS / p->k, LEAST_MEMORY + 1);
    if (p->latency) {
        /* The window holds the segment that leaves, and two more for its checks and a tail. */
        const size_t least = 3 * TANNER_LANES * p->k;
        if (!tanner_task_refuse(p->design, "memory", "beside latency", p->err))
            return false;
        if (p->latency < least)
            return tanner_fail(p->err,
                               "latency: found %zu, but with %zu message bits in an instant the "
                               "decoder lags by %zu at least; ask for that, or use a block code",
                               p->latency, p->k, least);
        const double blocks = LEAST_BLOCKS * pow(fmax((double)p->latency / SHORT_LATENCY, 1), 0.4);
        block = window_instants(p) / (size_t)blocks;
    }
    block = tanner_min(block, MOST_STATE / (copies * p->base.rows));
    p->lifting = (tanner_lifting){
        .copies = copies,
        .shifts =
            tanner_task_count(p->design, "memory", tanner_min(block, MOST_MEMORY + 1) - 1) + 1,
        .girth = tanner_task_count(p->design, "girth", GIRTH)};
    return true;
}

static tanner_code *lift(const plan *p, tanner_random *random)
{
    tanner_draft draft = {.label = "the designed code", .convolutional = true};
    tanner_entries entries = {.err = p->err};
    uint8_t punctured[TANNER_MAX_STREAM_COLUMNS];
    if (!tanner_base_lift(&p->base, &p->lifting, &entries, punctured, random, p->design, p->err))
        return NULL;
    draft.window = p->latency ? window_instants(p) / p->lifting.shifts : 0;
    tanner_column_set_add(&draft.info, 0, entries.columns - entries.rows, p->err);
    for (size_t c = 0; c < entries.columns; c++)
        if (punctured[c])
            tanner_column_set_add(&draft.punctured, c, 1, p->err);
    return tanner_draft_finish(&draft, tanner_graph_build(&draft.graph, &entries, draft.label),
                               p->err);
}

/* At a low rate the encoder has much state, so the tail that clears it can be too long for the
 * window, or still too costly. The memory then shrinks until a stream can end. */
static tanner_code *lift_to_fit(plan *p, tanner_random *random)
{
    for (;;) {
        tanner_code *const code = lift(p, random);
        tanner_price price;
        if (!code || !tanner_price_of(code, &price, p->err)) {
            tanner_code_destroy(code);
            return NULL;
        }
        const bool fits = tanner_code_tail(code) && (!p->latency || price.latency <= p->latency);
        if (fits || tanner_task_given(p->design, "memory"))
            return code;
        tanner_code_destroy(code);
        p->lifting.shifts = p->lifting.shifts * 4 / 5;
        if (p->lifting.shifts <= LEAST_USEFUL_MEMORY) {
            tanner_error_set(p->err, TANNER_ERROR_VALUE,
                             "no memory lets a stream of this protograph end within the window; "
                             "allow more latency, or use fewer copies");
            return NULL;
        }
    }
}

static bool hold_contest(plan *p, tanner_contest *contest)
{
    tanner_random random = {.seed = tanner_task_count(p->design, "seed", 0), .label = 1};
    const size_t drafts = (size_t)fmax(LIFTINGS * contest->effort, LEAST_LIFTINGS);
    for (size_t i = 0; i < drafts; i++) {
        tanner_code *const code = lift_to_fit(p, &random);
        if (!code || !tanner_contest_enter(contest, code, 0, p->err))
            return false;
    }
    return tanner_contest_decide(contest, p->err);
}

static bool describe(const plan *p, const tanner_contest *contest)
{
    tanner_design *const design = p->design;
    const tanner_entrant *const winner = contest->best;
    tanner_price price;
    if (!tanner_price_of(design->made, &price, p->err))
        return false;
    tanner_put_count(design, "girth", winner->girth);
    tanner_put_number(design, "lightest_word_found",
                      winner->lowest.weight ? (double)winner->lowest.weight : NAN, 0);
    tanner_put_count(design, "k", p->k);
    tanner_put_count(design, "n", tanner_code_n(design->made));
    tanner_put_count(design, "memory", tanner_code_memory(design->made));
    if (p->latency)
        tanner_put_count(design, "window", design->made->window);
    tanner_put_count(design, "latency", price.latency);
    if (winner->girth && winner->girth < contest->girth && tanner_task_given(design, "girth"))
        tanner_put_warning(design,
                           "the girth is %zu, not %zu; more memory or more copies would help",
                           winner->girth, contest->girth);
    if (!tanner_code_tail(design->made))
        tanner_put_warning(design, "with so much memory a stream cannot be terminated, and needs "
                                   "ending=open; leave memory out for a code that can");
    return tanner_contest_report(contest, true, p->err);
}

bool tanner_design_delays(tanner_design *design, tanner_error *err)
{
    plan p = {.design = design, .latency = tanner_task_count(design, "latency", 0), .err = err};
    if (!choose_base(&p) || !choose_lifting(&p) || !tanner_put_base(design, &p.base, err))
        return false;
    const bool is_short = p.latency && p.latency <= SIMULATED_LATENCY;
    tanner_contest contest = {design, tanner_task_effort(design, 0), p.lifting.girth,
                              .finalists = is_short ? TANNER_MOST_FINALISTS : 1};
    const bool ok = hold_contest(&p, &contest) && describe(&p, &contest);
    tanner_contest_free(&contest);
    return ok;
}
