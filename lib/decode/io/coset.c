/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A word x has the syndrome s if [s x] is a codeword of [I H]. An engine for that matrix gets s as
 * known bits, and its message is the whole of x. */
#include "decode/io/coset.h"

#include "code/code.h"
#include "decode/io/shortened.h"
#include "decode/osd/frame_osd.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    tanner_engine engine;
    const tanner_code *code;
    tanner_code *extended;
    tanner_syndromes syndromes;
    float largest; /* An infinite LLR is a known bit only with known_bits=on. */
    tanner_settings settings;
    tanner_engine *inner;
    float *input;
    uint8_t *message;
    tanner_outlet out;
} coset_engine;

static void pass_on(void *engine, const tanner_report *inner)
{
    coset_engine *const c = engine;
    tanner_report report = *inner;
    tanner_code_pick_message(c->code, inner->bits, c->message);
    report.bits = c->message;
    report.count = c->code->k;
    report.word = inner->bits;
    if (report.soft) {
        report.soft += tanner_code_checks(c->code);
        report.soft_count = inner->count;
    }
    c->out.sink(c->out.user, &report);
}

/* The identity follows the rows of circulants, and the rows of DVB's H take turns among those. */
static void take_syndrome(coset_engine *c)
{
    const tanner_graph *const graph = &c->code->graph;
    const size_t checks = tanner_code_checks(c->code), z = graph->z;
    const uint8_t *restrict const syndrome = c->syndromes.source(c->syndromes.user);
    float *restrict const llrs = c->input;
    if (!syndrome) {
        for (size_t i = 0; i < checks; i++)
            llrs[i] = -INFINITY;
    } else if (tanner_graph_is_parity_interleaved(graph)) {
        static const float known[] = {-INFINITY, INFINITY};
        for (size_t row = 0; row < graph->rows; row++)
            for (size_t r = 0; r < z; r++)
                llrs[row * z + r] = known[syndrome[r * graph->rows + row] & 1];
    } else {
        for (size_t i = 0; i < checks; i++)
            llrs[i] = ((float)(syndrome[i] & 1) - 0.5F) * INFINITY;
    }
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    coset_engine *const c = (coset_engine *)engine;
    c->out = out;
    c->inner->offered = engine->offered;
    for (const float *frame = llrs; units-- > 0; frame += c->code->n) {
        take_syndrome(c);
        tanner_copy_clipped(c->input + tanner_code_checks(c->code), frame, c->code->n, c->largest);
        c->inner->push(c->inner, c->input, 1, (tanner_outlet){pass_on, c});
    }
    engine->waiting = c->inner->waiting;
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    coset_engine *const c = (coset_engine *)engine;
    c->out = out;
    tanner_engine_finish(c->inner, (tanner_outlet){pass_on, c});
    engine->waiting = 0;
}

static void destroy(tanner_engine *engine)
{
    coset_engine *const c = (coset_engine *)engine;
    tanner_engine_destroy(c->inner);
    tanner_code_destroy(c->extended);
    tanner_free(c->input);
    tanner_free(c->message);
    tanner_free(c);
}

static bool check(const tanner_code *code, const tanner_settings *settings, tanner_error *err)
{
    static const tanner_option_id unfit[] = {TANNER_OPT_CRC, TANNER_OPT_PADDING};
    if (code->memory)
        return tanner_fail(err,
                           "%s is a convolutional code, and a syndrome belongs to a frame; use a "
                           "block code, such as a terminated form of this one",
                           code->name);
    if (!tanner_rule_is_soft(settings->rule))
        return tanner_fail(err, "rule=%s might overrule a syndrome; use ", settings->rule->name) ||
               tanner_append_rules(err, tanner_rule_is_soft);
    for (size_t i = 0; i < sizeof unfit / sizeof *unfit; i++)
        if (tanner_options_has(settings->options, unfit[i]))
            return tanner_fail(err,
                               "%s=%.60s does not go with a syndrome, which is that of a whole "
                               "frame of any bits; leave it out",
                               tanner_option_at(unfit[i])->name,
                               tanner_options_text(settings->options, unfit[i]));
    const size_t size = tanner_code_columns(code) + tanner_code_checks(code);
    return !tanner_options_has(settings->options, TANNER_OPT_OSD) ||
           size <= TANNER_OSD_MOST_COLUMNS ||
           tanner_fail(err,
                       "with a syndrome, osd takes %d columns and checks together, and %s has "
                       "%zu; leave it out",
                       TANNER_OSD_MOST_COLUMNS, code->name, size);
}

tanner_engine *tanner_coset_engine_create(const tanner_code *code, const tanner_settings *settings,
                                          const tanner_kernels *kernels, tanner_error *err)
{
    coset_engine *const c = check(code, settings, err) ? tanner_alloc(1, sizeof *c, err) : NULL;
    if (!c)
        return NULL;
    c->code = code;
    c->syndromes = settings->syndromes;
    c->largest = settings->known_bits ? INFINITY : FLT_MAX;
    c->settings = *settings;
    c->settings.known_bits = true;
    c->settings.word = false;
    c->settings.syndromes = (tanner_syndromes){0};
    c->extended = tanner_code_with_identity(code, err);
    c->inner = c->extended ? tanner_engine_for(c->extended, &c->settings, kernels, err) : NULL;
    c->input = tanner_alloc(tanner_code_checks(code) + code->n, sizeof(float), err);
    c->message = tanner_alloc(code->k, 1, err);
    if (!c->inner || !c->input || !c->message) {
        destroy(&c->engine);
        return NULL;
    }
    c->engine = (tanner_engine){.push = push,
                                .flush = flush,
                                .destroy = destroy,
                                .latency = code->k,
                                .longest_report = code->k};
    return &c->engine;
}
