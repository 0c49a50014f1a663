/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/output.h"

#include "base/error.h"
#include "code/matrix/graph.h"

#include <string.h>

/* So many consecutive columns are worth a call to memcpy. */
#define LONG_RUN 16

static size_t soft_width(const tanner_output_stage *r)
{
    return r->spans_sent ? tanner_code_n(r->code) : tanner_code_k(r->code);
}

void tanner_output_init(tanner_output_stage *r, const tanner_code *code,
                        const tanner_settings *settings, size_t longest, tanner_pool *memory,
                        tanner_error *err)
{
    *r = (tanner_output_stage){
        .code = code,
        .marked = settings->marked,
        .spans_sent = tanner_options_choice(settings->options, TANNER_OPT_SPAN) == TANNER_SPAN_SENT,
    };
    r->held_bits = tanner_pool_alloc(memory, longest, 1, err);
    r->held_word = tanner_pool_alloc(
        memory, settings->word && r->marked ? tanner_code_columns(code) : 0, 1, err);
    if (settings->output != TANNER_OUTPUT_BITS)
        r->soft = tanner_pool_alloc(memory, longest / tanner_code_k(code) * soft_width(r),
                                    sizeof *r->soft, err);
}

static void pick_soft(tanner_output_stage *r, tanner_report *report)
{
    const tanner_runs *const runs =
        r->spans_sent ? tanner_code_sent_runs(r->code) : tanner_code_info_runs(r->code);
    const uint32_t *const picked =
        r->spans_sent ? tanner_code_sent_columns(r->code) : tanner_code_info_columns(r->code);
    const size_t units = report->count / tanner_code_k(r->code), width = soft_width(r);
    const size_t columns = tanner_code_columns(r->code);
    const bool by_runs = width >= LONG_RUN * runs->count;
    float *out = r->soft;
    for (size_t unit = 0; unit < units; unit++) {
        const float *const all = report->soft + unit * columns;
        for (size_t i = 0; by_runs && i < runs->count; out += runs->runs[i++].length)
            memcpy(out, all + runs->runs[i].start, runs->runs[i].length * sizeof *out);
        for (size_t i = 0; !by_runs && i < width; i++)
            *out++ = all[picked[i]];
    }
    report->soft = r->soft;
    report->soft_count = units * width;
}

static void release_held(tanner_output_stage *r)
{
    if (r->holding)
        r->user_outlet.sink(r->user_outlet.user, &r->held);
    r->holding = false;
}

static void take(void *output, const tanner_report *report)
{
    tanner_output_stage *const r = output;
    release_held(r);
    r->held = *report;
    r->holding = true;
    if (r->soft)
        pick_soft(r, &r->held);
    if (r->marked && report->word)
        r->held.word = memcpy(r->held_word, report->word, tanner_code_columns(r->code));
    if (r->marked)
        r->held.bits = memcpy(r->held_bits, report->bits, report->count);
    else
        release_held(r);
}

tanner_outlet tanner_output_open(tanner_output_stage *r, tanner_outlet user_outlet)
{
    r->user_outlet = user_outlet;
    return r->marked || r->soft ? (tanner_outlet){take, r} : user_outlet;
}

/* A last report whose checks failed is marked already, so a missing marker is no new error. It
 * loses whatever looks like padding. */
static bool remove_marker(tanner_output_stage *r, tanner_error *err)
{
    tanner_report *const last = &r->held;
    const size_t unit = tanner_min(last->count, tanner_code_k(r->code));
    for (size_t back = 1; back <= unit; back++) {
        if (last->bits[last->count - back]) {
            last->count -= back;
            last->soft_count -= r->soft && !r->spans_sent ? back : 0;
            return true;
        }
    }
    if (!last->ok)
        return true;
    last->ok = false;
    return tanner_fail(err,
                       "padding=marked, but the last %zu bits hold no 1 to mark the end; the "
                       "input was cut off, or encoded with padding=zeros",
                       unit);
}

tanner_outcome tanner_output_finish(tanner_output_stage *r, tanner_outcome outcome,
                                    tanner_error *err)
{
    /* The first error keeps its message. */
    if (r->holding && !remove_marker(r, outcome == TANNER_FAILED ? NULL : err))
        outcome = TANNER_FAILED;
    if (r->marked && !r->holding && outcome == TANNER_DONE) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input is empty, but padding=marked sends at least its marker");
        outcome = TANNER_WARNING;
    }
    release_held(r);
    return outcome;
}
