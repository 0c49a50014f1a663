/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Message passing can converge to a wrong codeword that is farther from the channel's LLRs than the
 * one sent, and the two mostly differ by one low-weight codeword, a *pattern*. Flipping a pattern
 * brings the decisions closer just when their correlation with the channel's LLRs on its bits is
 * below 0.
 *
 * That sum is formed in int8 for every pattern at every instant, and again exactly where it is
 * low. */
#include "base/error.h"
#include "code/analysis/low_weight.h"
#include "decode/stream/rescue/rescue.h"
#include "kernels/decode/checks.h"
#include "kernels/decode/patterns.h"

#include <float.h>

/* The most bits in all patterns together, which bounds the work for each instant. */
#define MOST_BITS 512
/* Float LLRs are rounded to so many steps to the LLR unit, and their sum is allowed this error. */
#define STEPS 4
#define ROUNDING_MARGIN 6

typedef struct {
    const tanner_pattern_kernels *kernels;
    size_t count, longest; /* The number of patterns, and the most instants in one. */
    uint32_t starts[TANNER_MOST_LOW_WEIGHT_WORDS + 1];
    uint32_t offsets[MOST_BITS]; /* Of the patterns' bits in `correlation`. */
    size_t stride;
    _Alignas(TANNER_LANES) int8_t correlation[]; /* Planes, from the oldest instant on. */
} flipper;

/* Takes the codewords that fit the window and have at most 1.5 times the lowest weight. */
static void choose(flipper *f, const tanner_stream *s, const tanner_low_weight_words *found)
{
    const size_t room = (s->segments - 1) * s->step * TANNER_LANES;
    const tanner_codeword *chosen[TANNER_MOST_LOW_WEIGHT_WORDS];
    for (const tanner_codeword *word = found->words; word < found->words + found->count; word++) {
        if (word->weight == 0 || tanner_codeword_length(word) > room ||
            f->starts[f->count] + word->count > MOST_BITS ||
            (f->count > 0 && 2 * word->weight > 3 * chosen[0]->weight))
            continue;
        f->longest = tanner_max(f->longest, tanner_codeword_length(word));
        f->starts[f->count + 1] = f->starts[f->count] + word->count;
        chosen[f->count++] = word;
    }
    f->stride = (s->step + tanner_divide_up(f->longest, TANNER_LANES)) * TANNER_LANES;
    for (size_t p = 0; p < f->count; p++)
        for (size_t i = 0; i < chosen[p]->count; i++)
            f->offsets[f->starts[p] + i] =
                s->window.plane_of[chosen[p]->bits[i].column] * f->stride +
                chosen[p]->bits[i].shift;
}

static bool explain(const tanner_stream *s, const tanner_low_weight_words *found, tanner_error *err)
{
    const tanner_code *const code = s->window.code;
    const tanner_codeword *word = found->words;
    while (word < found->words + found->count && word->weight == 0)
        word++;
    if (word == found->words + found->count)
        return tanner_fail(err,
                           "flip_patterns found no codeword of %s with up to %d ones, so it has "
                           "nothing to flip; leave it out",
                           tanner_code_name(code), TANNER_MOST_CODEWORD_ONES);
    const size_t length = tanner_codeword_length(word);
    return tanner_fail(
        err,
        "window=%u is too short for flip_patterns, since the lowest-weight codeword of "
        "%s takes %zu instants; use window=%zu or more",
        s->settings.window, tanner_code_name(code), length,
        tanner_divide_up(length + length / 8 + TANNER_LANES, tanner_code_memory(code) + 1) + 2);
}

static void *create(const tanner_stream *s, tanner_error *err)
{
    const tanner_code *const code = s->window.code;
    tanner_low_weight_words *const found =
        tanner_code_low_weight_words(code, TANNER_LOW_WEIGHT_EFFORT, err);
    if (!found)
        return NULL;
    flipper chosen = {.kernels = tanner_patterns(s->window.kernels)}, *f = NULL;
    choose(&chosen, s, found);
    if (chosen.count > 0 || explain(s, found, err))
        f = tanner_alloc(1, sizeof *f + tanner_code_columns(code) * chosen.stride, err);
    tanner_free(found);
    return f ? memcpy(f, &chosen, sizeof chosen) : NULL;
}

/* The planes of columns that are not sent stay 0. */
static void correlate(tanner_stream *s, size_t chunks)
{
    const tanner_window *const w = &s->window;
    flipper *const f = s->rescue[TANNER_BEFORE_REPORT];
    const tanner_arithmetic *const arithmetic = w->processor->arithmetic;
    const uint64_t start = w->oldest * TANNER_LANES;
    const size_t count = chunks * TANNER_LANES;
    for (size_t plane = 0; plane < tanner_code_n(w->code); plane++) {
        int8_t *const correlation = f->correlation + plane * f->stride;
        void *const received = tanner_window_at(w, w->received, plane, start);
        arithmetic->decide((uint8_t *)correlation, tanner_window_at(w, w->posteriors, plane, start),
                           count);
        if (!s->settings.in_float)
            f->kernels->correlate(correlation, received, count);
        for (size_t done = 0; s->settings.in_float && done < count; done += TANNER_LANES) {
            float llrs[TANNER_LANES];
            int8_t steps[TANNER_LANES];
            arithmetic->to_llrs(llrs, (float *)received + done, NULL, TANNER_LANES, 1);
            tanner_int8(w->kernels)
                ->convert(steps, llrs, TANNER_LANES, STEPS, TANNER_MESSAGE_LIMIT);
            f->kernels->correlate(correlation + done, steps, TANNER_LANES);
        }
    }
}

static void *bit_at(const tanner_stream *s, void *planes, size_t offset)
{
    const flipper *const f = s->rescue[TANNER_BEFORE_REPORT];
    return tanner_window_at(&s->window, planes, offset / f->stride,
                            s->window.oldest * TANNER_LANES + offset % f->stride);
}

static float value_of(const tanner_stream *s, void *planes, size_t offset)
{
    float value;
    s->window.processor->arithmetic->to_llrs(&value, bit_at(s, planes, offset), NULL, 1, 1);
    return value;
}

/* Only the posteriors change sign. The messages follow if the check nodes are updated again. */
static bool flip_if_closer(tanner_stream *s, size_t pattern, size_t instant)
{
    const tanner_window *const w = &s->window;
    flipper *const f = s->rescue[TANNER_BEFORE_REPORT];
    const uint32_t *const first = f->offsets + f->starts[pattern];
    const uint32_t *const end = f->offsets + f->starts[pattern + 1];
    const size_t last = instant + end[-1] % f->stride;
    if (w->oldest * TANNER_LANES + last >= s->received_end)
        return false;
    float correlation = 0;
    for (const uint32_t *offset = first; offset < end; offset++) {
        const float received = value_of(s, w->received, *offset + instant);
        correlation += value_of(s, w->posteriors, *offset + instant) < 0 ? -received : received;
    }
    const size_t checks_end = tanner_min(last / TANNER_LANES + 1 + w->span, tanner_stream_held(s));
    if (correlation >= 0 || !tanner_stream_all_converged(s, instant / TANNER_LANES, checks_end))
        return false;
    for (const uint32_t *offset = first; offset < end; offset++) {
        const float posterior = value_of(s, w->posteriors, *offset + instant);
        w->processor->arithmetic->convert(bit_at(s, w->posteriors, *offset + instant), &posterior,
                                          1, -1, s->settings.in_float ? FLT_MAX : INT8_MAX);
    }
    return true;
}

/* Flips the patterns that begin in the oldest segment. */
static void flip_patterns(tanner_stream *s)
{
    flipper *const f = s->rescue[TANNER_BEFORE_REPORT];
    const size_t chunks = tanner_min(f->stride / TANNER_LANES, tanner_stream_held(s));
    const int margin = s->settings.in_float ? ROUNDING_MARGIN : 0;
    correlate(s, chunks);
    for (size_t chunk = 0; chunk < tanner_min(s->step, chunks); chunk++) {
        if (!tanner_stream_is_converged(s, chunk))
            continue;
        const size_t start = chunk * TANNER_LANES;
        uint64_t lanes = f->kernels->below_margin(f->correlation + start, f->offsets, f->starts,
                                                  f->count, margin);
        for (; lanes; lanes &= lanes - 1)
            for (size_t pattern = 0; pattern < f->count; pattern++)
                if (flip_if_closer(s, pattern, start + (size_t)__builtin_ctzll(lanes)))
                    correlate(s, chunks);
    }
}

const tanner_rescue_stage tanner_flip_stage = {TANNER_OPT_FLIP_PATTERNS, create, flip_patterns};
