/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a new convolutional code: reads or searches a protograph, and keeps its best lifting. */
#include "design/convolutional/methods.h"

#include "code/analysis/low_weight.h"
#include "design/convolutional/base.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A searched protograph has at least so many rows and sent columns, where they fit. */
#define LEAST_ROWS 5
#define LEAST_SENT 8
#define MOST_SENT 40
#define LOWEST_RATE 0.099
#define RATE_TOLERANCE 0.001
#define MOST_EDGES_IN_ENTRY 9
/* Message bits in a block of memory + 1 instants, of which the default window then holds 32. */
#define BLOCK_BITS 4608
#define LEAST_MEMORY 63
#define MOST_TERMS 2000
#define GIRTH 8
#define TRIES 6
#define SEARCH_EFFORT 30000000
#define SEARCH_EFFORT_PER_TERM 250000
/* At Eb/N0 1 dB and rate 1/2, a codeword of this weight causes an error less than once in 10^11. */
#define ENOUGH_WEIGHT 36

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
        const long column = strtol(at, &end, 10);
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

/* The simplest fraction that is close enough to the rate, or else the closest. */
static bool search_base(tanner_design *design, tanner_base *base, tanner_random *random,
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
    size_t times = 1;
    while ((times * (sent - message) + 1 < LEAST_ROWS || times * sent < LEAST_SENT) &&
           (times + 1) * sent <= MOST_SENT)
        times++;
    return tanner_base_search(base, times * message, times * sent, random, design, err);
}

static bool describe_base(tanner_design *design, const tanner_base *base, tanner_error *err)
{
    char text[(2 * TANNER_BASE_MOST + 1) * TANNER_BASE_MOST + 1];
    size_t length = 0;
    for (size_t r = 0; r < base->rows; r++)
        for (size_t c = 0; c < base->columns; c++)
            length += (size_t)snprintf(text + length, sizeof text - length, "%s%d",
                                       c ? " " : (r ? "; " : ""), base->edges[r][c]);
    tanner_put_text(design, "protograph", text);
    length = 0;
    for (size_t c = 0; c < base->columns; c++)
        if (base->punctured[c])
            length += (size_t)snprintf(text + length, sizeof text - length, "%s%zu",
                                       length ? " " : "", c);
    tanner_put_text(design, "unsent", length ? text : "none");
    tanner_put_text(design, "shows_sign", tanner_base_shows_sign(base) ? "yes" : "no");

    tanner_pool pool = {0};
    tanner_protograph_exit *const analysis =
        tanner_protograph_exit_create(base->rows, base->columns, &pool, err);
    const tanner_protograph graph = tanner_base_view(base);
    const double threshold =
        analysis ? tanner_protograph_threshold(analysis, &graph, 2000, INFINITY) : NAN;
    tanner_pool_free(&pool);
    if (isnan(threshold))
        return false;
    if (isinf(threshold))
        return tanner_fail(err, "protograph: decoding never finds its unsent columns; some row "
                                "must hold just one edge of them");
    tanner_put_number(design, "threshold_db", threshold, 3);
    return true;
}

typedef struct {
    size_t girth, lowest_weight; /* 0 where there is no cycle, or no codeword was found. */
    uint64_t cycles;
} merit;

static bool judge(const tanner_code *code, merit *found, tanner_error *err)
{
    tanner_low_weight_words *const words = tanner_code_low_weight_words(
        code, tanner_min(SEARCH_EFFORT, SEARCH_EFFORT_PER_TERM * tanner_code_ones(code)), err);
    if (!words)
        return false;
    found->lowest_weight = words->count ? words->words[0].weight : 0;
    tanner_free(words);
    return tanner_code_girth(code, &found->girth, &found->cycles, err);
}

static size_t weight_that_counts(merit of)
{
    return of.lowest_weight ? tanner_min(of.lowest_weight, ENOUGH_WEIGHT) : ENOUGH_WEIGHT;
}

static bool is_better(merit a, merit b)
{
    if (a.girth != b.girth)
        return b.girth && (!a.girth || a.girth > b.girth);
    if (weight_that_counts(a) != weight_that_counts(b))
        return weight_that_counts(a) > weight_that_counts(b);
    return a.cycles < b.cycles;
}

/* Keeps the best of a few tries. */
static bool choose_lift(tanner_design *design, const tanner_base *base, size_t copies,
                        size_t memory, tanner_random *random, tanner_error *err)
{
    const size_t wanted = tanner_task_count(design, "girth", GIRTH);
    merit best = {0};
    for (size_t attempt = 0; attempt < TRIES; attempt++) {
        tanner_code *code = tanner_base_lift(base, copies, memory, wanted, random, design, err);
        merit found = {0};
        if (!code || !judge(code, &found, err)) {
            tanner_code_destroy(code);
            return false;
        }
        if (!design->made || is_better(found, best)) {
            tanner_code *const worse = design->made;
            design->made = code;
            code = worse;
            best = found;
        }
        tanner_code_destroy(code);
    }
    tanner_put_count(design, "girth", best.girth);
    tanner_put_number(design, "lightest_word_found",
                      best.lowest_weight ? (double)best.lowest_weight : NAN, 0);
    if (best.girth && best.girth < wanted && tanner_task_given(design, "girth"))
        tanner_put_warning(design,
                           "the girth is %zu, not %zu; more memory or more copies would help",
                           best.girth, wanted);
    return true;
}

bool tanner_design_delays(tanner_design *design, tanner_error *err)
{
    const uint64_t seed = tanner_task_count(design, "seed", 0);
    tanner_random searching = {.seed = seed}, lifting = {.seed = seed, .label = 1};
    tanner_base base = {0};
    if (!(tanner_task_given(design, "rate") ? search_base(design, &base, &searching, err)
                                            : read_base(design, &base, err)))
        return false;
    const size_t copies = tanner_task_count(design, "copies", 0),
                 k = copies * (base.columns - base.rows);
    const size_t most =
        tanner_min(TANNER_MAX_STREAM_COLUMNS / base.columns, MOST_TERMS / tanner_base_edges(&base));
    if (copies > most)
        return tanner_fail(err,
                           "copies=%zu would make H(D) larger than %d columns or %d terms; this "
                           "protograph allows %zu",
                           copies, TANNER_MAX_STREAM_COLUMNS, MOST_TERMS, most);
    const size_t usual = tanner_min(tanner_max(BLOCK_BITS / k - 1, LEAST_MEMORY), 4095);
    const size_t memory = tanner_task_count(design, "memory", usual);
    if (!describe_base(design, &base, err) ||
        !choose_lift(design, &base, copies, memory, &lifting, err))
        return false;
    tanner_put_count(design, "k", k);
    tanner_put_count(design, "n", tanner_code_n(design->made));
    tanner_put_count(design, "memory", tanner_code_memory(design->made));
    return true;
}
