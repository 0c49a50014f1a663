/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/shortened.h"

#include "base/memory.h"
#include "code/code.h"
#include "decode/io/coset.h"
#include "decode/io/threads.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The output LLR of a bit that shortening has fixed at 0. */
#define KNOWN_ZERO (-32.0F)

typedef struct {
    tanner_engine engine;
    const tanner_code *code;
    size_t missing, kept; /* These add up to the mother code's n. */
    float largest;        /* An infinite LLR is a known bit only with known_bits=on. */
    tanner_settings settings;
    tanner_engine *whole;
    float *input, *output;
    uint8_t *word;
    tanner_outlet out;
} shortened;

static void pass_on(void *engine, const tanner_report *whole)
{
    shortened *const s = engine;
    tanner_report report = *whole;
    /* Enough checks can overrule even a known bit, and the word is then none of this code. */
    report.ok &= !memchr(report.bits, 1, s->missing);
    report.bits += s->missing;
    report.count -= s->missing;
    if (report.word)
        report.word = memcpy(s->word, report.word + s->missing,
                             tanner_code_columns(s->code->mother) - s->missing);
    if (report.soft) {
        report.soft = memcpy(s->output, report.soft + s->missing,
                             (report.soft_count - s->missing) * sizeof(float));
        report.soft_count = tanner_code_columns(s->code);
    }
    s->out.sink(s->out.user, &report);
}

void tanner_copy_clipped(float *restrict out, const float *restrict llrs, size_t count,
                         float largest)
{
    for (size_t i = 0; i < count; i++) {
        const float low = llrs[i] > largest ? largest : llrs[i];
        out[i] = low < -largest ? -largest : low;
    }
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    shortened *const s = (shortened *)engine;

    s->out = out;
    s->whole->offered = engine->offered;
    for (const float *frame = llrs; units-- > 0; frame += s->code->n) {
        tanner_copy_clipped(s->input + s->missing, frame, s->kept, s->largest);
        s->whole->push(s->whole, s->input, 1, (tanner_outlet){pass_on, s});
    }
    engine->waiting = s->whole->waiting;
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    shortened *const s = (shortened *)engine;
    s->out = out;
    if (s->whole->waiting > 0)
        s->whole->flush(s->whole, (tanner_outlet){pass_on, s});
    engine->waiting = s->whole->waiting;
}

static void destroy(tanner_engine *engine)
{
    shortened *const s = (shortened *)engine;
    tanner_engine_destroy(s->whole);
    tanner_free(s->input);
    tanner_free(s->output);
    tanner_free(s->word);
    tanner_free(s);
}

static tanner_engine *create_plain(const tanner_code *code, const tanner_settings *settings,
                                   const tanner_kernels *kernels, tanner_error *err)
{
    if (settings->threads > 1)
        return tanner_threads_create(code, settings, kernels, err);
    return tanner_engine_create(code, settings, kernels, err);
}

tanner_engine *tanner_engine_for(const tanner_code *code, const tanner_settings *settings,
                                 const tanner_kernels *kernels, tanner_error *err)
{
    const tanner_code *const mother = code->mother;
    if (settings->syndromes.source)
        return tanner_coset_engine_create(code, settings, kernels, err);
    if (!mother)
        return create_plain(code, settings, kernels, err);
    shortened *const s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return NULL;
    s->code = code;
    s->missing = mother->k - code->k;
    s->kept = mother->n - s->missing;
    s->largest = settings->known_bits ? INFINITY : FLT_MAX;
    s->settings = *settings;
    s->settings.known_bits = true;
    s->settings.shortened = s->missing;
    s->whole = create_plain(mother, &s->settings, kernels, err);
    s->input = tanner_alloc(mother->n, sizeof(float), err);
    s->output = tanner_alloc(tanner_code_columns(code), sizeof(float), err);
    s->word = tanner_alloc(tanner_code_columns(code), 1, err);
    if (!s->whole || !s->input || !s->output || !s->word) {
        destroy(&s->engine);
        return NULL;
    }
    for (size_t i = 0; i < s->missing; i++)
        s->input[i] = -INFINITY;
    for (size_t i = 0; i < tanner_code_columns(code); i++)
        s->output[i] = KNOWN_ZERO;
    s->engine = (tanner_engine){.push = push,
                                .flush = flush,
                                .destroy = destroy,
                                .latency = s->whole->latency,
                                .longest_report = code->k};
    return &s->engine;
}
