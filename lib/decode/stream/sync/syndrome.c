/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See search.h.
 *
 * A check's soft syndrome is the product of its bits' means, tanh(-LLR / 2). At a wrong shift its
 * sign is random, so the sum divided by the root of the summed squares is a z-score, whatever the
 * gain and however much has faded. At the right shift the score grows with the root of the number
 * of checks. */
#include "decode/stream/sync/search.h"

#include "code/code.h"

#include <math.h>
#include <string.h>

/* The score that the right shift should reach at the waterfall, and the lead in score that is
 * believed. */
#define AIM 15.0
#define SURE 8.0
/* Once the alignment has changed anyway, this lead decides the sign. */
#define LIKELY 4.0
/* Multiplications in the time of an edge update. */
#define PRODUCTS_PER_UPDATE 4
/* In a longer cycle, the present alignment is first compared with its neighbours alone. */
#define LONG_CYCLE 256

struct tanner_shift_score {
    float even, odd, squares;
};

typedef struct tanner_shift_score shift_score;

/* The squared scores that one cycle of the checks is expected to give at the waterfall. */
typedef struct {
    double all, odd;
    bool needs_sign;
} strength;

/* The squared score that can be relied on. The scores of the two signs differ by twice the sum of
 * the checks of odd degree. */
static double useful(strength s)
{
    return s.needs_sign && s.all > 0 ? fmin(s.all, 4 * s.odd * s.odd / s.all) : s.all;
}

/* Lists a check and returns its degree if all its bits are sent, and else returns 0. */
static size_t add_check(tanner_syndrome *s, const tanner_depuncturer *depuncturer, size_t row,
                        uint64_t instant, uint64_t origin)
{
    const tanner_code *const code = depuncturer->code;
    const tanner_graph *const graph = tanner_code_graph(code);
    const uint32_t start = s->checks.starts[s->checks.count];
    uint32_t end = start;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        const tanner_term term = graph->terms[t];
        const uint64_t position =
            (instant - term.shift) * code->n + tanner_code_sent_before(code, term.column);
        const uint64_t index = tanner_index_at(depuncturer, position);
        if (!tanner_code_sends(code, term.column) ||
            tanner_position_at(depuncturer, index) != position)
            return 0;
        s->checks.offsets[end++] = (uint32_t)(index - origin);
    }
    if (end > start)
        s->checks.starts[++s->checks.count] = end;
    return end - start;
}

/* Lists the checks of the first `instants` of a cycle, or as many as are needed. Returns the number
 * of LLRs that they span. */
static size_t list_checks(tanner_syndrome *s, const tanner_depuncturer *depuncturer,
                          size_t instants, strength *expected)
{
    const tanner_code *const code = depuncturer->code;
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t first =
        tanner_round_up(code->memory, tanner_depuncturer_cycle(depuncturer) / code->n);
    const uint64_t origin = tanner_index_at(depuncturer, (first - code->memory) * code->n);
    /* At the waterfall, the mean of tanh(LLR / 2) for a sent 1 lies a little above the rate. */
    const double mean = fmin(0.2 + 0.8 * tanner_sent_rate(depuncturer), 1);
    size_t instant = first;
    for (; instant < first + instants && useful(*expected) < AIM * AIM; instant++) {
        for (size_t r = 0; r < tanner_instant_rows(graph); r++) {
            const size_t degree =
                add_check(s, depuncturer, tanner_first_row(graph, instant) + r, instant, origin);
            const double share = degree ? pow(mean, (double)degree) : 0;
            expected->all += share;
            expected->odd += degree % 2 ? share : 0;
        }
    }
    s->origin = origin % s->cycle;
    return tanner_index_at(depuncturer, instant * code->n) - origin;
}

bool tanner_syndrome_init(tanner_syndrome *s, const tanner_depuncturer *depuncturer,
                          size_t instants, bool tells_sign, const tanner_kernels *kernels,
                          tanner_pool *memory, tanner_error *err)
{
    const tanner_code *const code = depuncturer->code;
    const tanner_graph *const graph = tanner_code_graph(code);
    const uint64_t cycle = tanner_depuncturer_cycle(depuncturer);
    const size_t listed = tanner_min(cycle / code->n, instants);
    const size_t periods = tanner_divide_up(listed, graph->period);
    *s = (tanner_syndrome){.kernels = tanner_llr_ops(kernels),
                           .cycle = tanner_index_at(depuncturer, cycle),
                           .is_masked = depuncturer->pattern};
    s->checks.starts = tanner_pool_alloc(memory, periods * graph->rows + 1, sizeof(uint32_t), err);
    s->checks.offsets =
        tanner_pool_alloc(memory, periods * tanner_code_ones(code), sizeof(uint32_t), err);
    s->scores = tanner_pool_alloc(memory, s->cycle, sizeof *s->scores, err);
    if (memory->failed)
        return false;

    strength expected = {.needs_sign = tells_sign};
    const size_t span = list_checks(s, depuncturer, listed, &expected);
    if (s->checks.count == 0)
        return true;
    const size_t most_cycles = instants / listed;
    const double cycles = ceil(AIM * AIM / fmax(useful(expected), 1e-9));
    s->is_enough = cycles <= (double)most_cycles;
    s->cycles = s->is_enough ? (size_t)cycles : most_cycles;
    s->length = tanner_round_up(s->cycles * s->cycle, TANNER_SHIFT_GROUP) + span;
    return true;
}

/* Leaves in scores[a] the evidence that the LLRs are `a` further on than was thought, for the
 * shifts from `first` up to `end` of every cycle. Shift `own` is the present alignment. */
static void score_shifts(tanner_syndrome *s, const float *means, size_t own, size_t first,
                         size_t end)
{
    /* When every shift is scored, all cycles go in one run. */
    const bool whole = end - first == s->cycle;
    const size_t runs = whole ? 1 : s->cycles, length = whole ? s->cycles * s->cycle : end - first;
    memset(s->scores, 0, s->cycle * sizeof *s->scores);
    for (size_t run = 0; run < runs; run++) {
        size_t ahead = (own + s->cycle - first) % s->cycle;
        for (size_t done = 0; done < length; done += TANNER_SHIFT_GROUP) {
            tanner_check_sums sums;
            s->kernels->correlate(&sums, means + run * s->cycle + first + done, &s->checks);
            for (size_t i = 0; i < tanner_min(TANNER_SHIFT_GROUP, length - done); i++) {
                s->scores[ahead].even += sums.even[i];
                s->scores[ahead].odd += sums.odd[i];
                s->scores[ahead].squares += sums.squares[i];
                ahead = (ahead ? ahead : s->cycle) - 1;
            }
        }
    }
}

static double z_score(const shift_score *score, bool flipped)
{
    const double sum = score->even + (flipped ? -score->odd : score->odd);
    return score->squares > 0 ? sum / sqrtf(score->squares) : 0;
}

static double of_better_sign(const shift_score *score)
{
    return z_score(score, score->odd < 0);
}

static tanner_finding compare_shifts(tanner_syndrome *s, const float *means, size_t own,
                                     size_t first, size_t shifts)
{
    score_shifts(s, means, own, first, first + shifts);
    size_t best = 0;
    double top = 0, total = 0;
    for (size_t ahead = 0; ahead < s->cycle; ahead++) {
        const double score = of_better_sign(&s->scores[ahead]);
        total += score;
        if (score > top) {
            top = score;
            best = ahead;
        }
    }
    /* Constant input, such as an idle message, suits every shift alike, and says nothing. */
    const double others = shifts > 1 ? (total - top) / (double)(shifts - 1) : 0;
    const double present = z_score(&s->scores[0], false);
    tanner_finding finding = {.likeliest = best,
                              .work = (uint64_t)s->cycles * shifts *
                                      s->checks.starts[s->checks.count] / PRODUCTS_PER_UPDATE};
    if (top - fmax(others, 0) < SURE)
        return finding;
    if (top - present >= SURE) {
        finding.ahead = best;
        finding.flipped = top - z_score(&s->scores[best], false) >= LIKELY;
    }
    finding.found = finding.ahead || finding.flipped || present == top;
    /* With true LLRs at the right shift, the sum is expected to equal the summed squares. A short
     * cycle has all its shifts in the same LLRs, so there the best is the right one anyway. */
    finding.is_partial =
        s->is_masked && s->cycle > LONG_CYCLE && sqrtf(s->scores[best].squares) - top >= LIKELY;
    return finding;
}

tanner_finding tanner_syndrome_search(tanner_syndrome *s, float *llrs, size_t count, size_t index,
                                      bool thorough)
{
    s->kernels->to_means(llrs, count);
    memset(llrs + count, 0, (s->length - count) * sizeof *llrs);
    const size_t own = (s->origin + s->cycle - index) % s->cycle;
    tanner_finding nearby = {0};
    if (!thorough && s->cycle > LONG_CYCLE) {
        const size_t first = tanner_min(own - tanner_min(own, TANNER_SHIFT_GROUP / 2),
                                        s->cycle - TANNER_SHIFT_GROUP);
        nearby = compare_shifts(s, llrs, own, first, TANNER_SHIFT_GROUP);
        if (nearby.found && nearby.ahead == 0)
            return nearby;
    }
    const tanner_finding best = compare_shifts(s, llrs, own, 0, s->cycle);
    if (!best.is_partial || !nearby.found)
        return best;
    /* A short slip is likelier than a long one that does not fit either. */
    nearby.is_partial = false;
    nearby.work += best.work;
    return nearby;
}
