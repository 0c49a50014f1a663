/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rules with messages of one bit: their options, and what their engines share. */
#include "decode/block/hard/hard.h"
#include "base/error.h"
#include "base/memory.h"
#include "code/matrix/graph.h"

#include <math.h>

#define JOB_VALUES 400000
#define ALPHA 0.5

const void *tanner_hard_receive(const tanner_check_processor *converter, const tanner_code *code,
                                int8_t *steps, const void *llrs)
{
    const tanner_runs *const sent = tanner_code_sent_runs(code);
    for (const tanner_run *run = sent->runs; run < sent->runs + sent->count; run++)
        llrs = tanner_check_processor_convert(converter, steps + run->start, llrs, run->length);
    return llrs;
}

size_t tanner_hard_job_units(const tanner_code *code, size_t batch)
{
    return tanner_round_up(tanner_divide_up(JOB_VALUES, tanner_code_n(code)), batch);
}

/* The line through the best values for codes of rate 1/2 and 15/16. */
static double usual_zeta(const tanner_code *code, bool four)
{
    const double rate = (double)tanner_code_k(code) / (double)tanner_code_n(code);
    const double low = four ? 1.90 : 1.69, high = four ? 2.36 : 2.00;
    return round(100 * (low + (high - low) * (rate - 0.5) / (0.9375 - 0.5))) / 100;
}

static bool settle_levels(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    const bool bits = tanner_options_choice(options, TANNER_OPT_INPUT) == TANNER_INPUT_BITS;
    if (!tanner_options_has(options, TANNER_OPT_LEVELS) &&
        !tanner_options_set(options, "levels", bits ? "2" : "soft", err))
        return false;
    const int levels = tanner_options_choice(options, TANNER_OPT_LEVELS);
    const char *const text = tanner_options_text(options, TANNER_OPT_LEVELS);
    if (bits && levels != TANNER_LEVELS_2)
        return tanner_fail(
            err, "levels=%s needs more than input=bits holds; use levels=2, or input=float or int8",
            text);
    if (levels == TANNER_LEVELS_3 || levels == TANNER_LEVELS_4)
        return tanner_options_settle(options, TANNER_OPT_ZETA,
                                     usual_zeta(code, levels == TANNER_LEVELS_4), err);
    return !tanner_options_has(options, TANNER_OPT_ZETA) ||
           tanner_fail(err,
                       "zeta=%s means nothing to levels=%s; leave it out, or use levels=3 or 4",
                       tanner_options_text(options, TANNER_OPT_ZETA), text);
}

static bool refuse(const tanner_options *options, tanner_option_id id, const char *why,
                   tanner_error *err)
{
    return tanner_fail(err, "%s=%s does not suit rule=%s, %s", tanner_option_at(id)->name,
                       tanner_options_text(options, id),
                       tanner_options_text(options, TANNER_OPT_RULE), why);
}

bool tanner_hard_settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    const tanner_rule *const rule = tanner_rule_of(options);
    if (!tanner_schedule_of(options)->floods)
        return refuse(options, TANNER_OPT_SCHEDULE,
                      "which has one order of updates; use schedule=auto or flooding", err);
    if (tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_FLOAT)
        return refuse(options, TANNER_OPT_PRECISION,
                      "whose messages have one bit; use precision=auto or int8", err);
    const int output = tanner_options_choice(options, TANNER_OPT_OUTPUT);
    if (output != TANNER_OUTPUT_BITS && output != TANNER_OUTPUT_WORD)
        return refuse(
            options, TANNER_OPT_OUTPUT,
            "whose messages have one bit; use output=bits, or sum-product or a min-sum rule", err);
    if (rule->needs_early_stop && !tanner_options_choice(options, TANNER_OPT_EARLY_STOP))
        return refuse(options, TANNER_OPT_EARLY_STOP,
                      "which would flip its way out of a codeword; leave it on", err);
    return (!tanner_rule_owns(rule, TANNER_OPT_ALPHA) ||
            tanner_options_settle(options, TANNER_OPT_ALPHA, ALPHA, err)) &&
           (!tanner_rule_owns(rule, TANNER_OPT_LEVELS) || settle_levels(options, code, err));
}

bool tanner_hard_stage_create(tanner_frame_stage **stage, const tanner_code *code,
                              const tanner_settings *settings, tanner_error *err)
{
    return tanner_frame_stage_create(stage, code, settings, err) &&
           (!*stage || !(*stage)->repair ||
            tanner_fail(err, "rule=%s has no posteriors for a second stage; use a soft rule",
                        settings->rule->name));
}
