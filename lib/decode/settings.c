/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/settings.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/code.h"
#include "decode/block/stage.h"
#include "decode/engine.h"
#include "decode/osd/frame_osd.h"
#include "decode/rules/processor.h"

#include <math.h>

#define FRAME_ITERATIONS 50
#define STREAM_ITERATIONS 200
/* A code that is made for a short window has few steps in which to converge. These iterations
 * halve its error rate. */
#define SHORT_WINDOW_ITERATIONS 500
#define SHORT_WINDOW_BLOCKS 10
#define WINDOW_BLOCKS 64
/* Large blocks do as well in a window of fewer. */
#define WINDOW_BITS 150000
#define WINDOW_LEAST_BLOCKS 32
/* A window of a few short blocks would not fill the lanes. */
#define WINDOW_LEAST_INSTANTS 4096
/* Shorter codes serve weak signals. On recordings of FT8, shortcuts would lose 4 messages of 971.
 */
#define SHORTCUT_COLUMNS 256
#define FLOAT_CLAMP 16
/* Four steps to the unit. Finer steps gain at most 0.03 dB, and their lower clamp raises floors. */
#define INT8_CLAMP 15.75

static bool decodes_streams(const tanner_schedule *schedule)
{
    return schedule->streams != NULL;
}

static bool picks_variables(const tanner_schedule *schedule)
{
    return schedule->picks == TANNER_PICKS_VARIABLES;
}

static const tanner_engine_type *choose_engine(const tanner_rule *rule,
                                               const tanner_schedule *schedule,
                                               const tanner_code *code, tanner_error *err)
{
    if (!tanner_code_is_convolutional(code))
        return tanner_rule_is_soft(rule) ? schedule->frames : rule->engine;
    if (!tanner_rule_is_soft(rule)) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "rule=%s is for block codes; a stream takes ",
                         rule->name);
        tanner_append_rules(err, tanner_rule_is_soft);
        return NULL;
    }
    if (!decodes_streams(schedule)) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "schedule=%s is for block codes; a stream takes ",
                         schedule->name);
        tanner_append_schedules(err, decodes_streams);
    }
    return tanner_code_period(code) > 1 && schedule->periodic_streams ? schedule->periodic_streams
                                                                      : schedule->streams;
}

bool tanner_settings_refuse(const tanner_options *options, uint64_t unused, tanner_error *err)
{
    for (int id = 0; id < TANNER_OPT_COUNT; id++)
        if ((unused >> id & 1) && tanner_options_has(options, id))
            return tanner_fail(
                err, "%s=%s means nothing to schedule=%s with rule=%s; leave it out. %s",
                tanner_option_at(id)->name, tanner_options_text(options, id),
                tanner_options_text(options, TANNER_OPT_SCHEDULE),
                tanner_options_text(options, TANNER_OPT_RULE), tanner_option_at(id)->help);
    return true;
}

/* Refuses the options that belong to other rules and schedules. */
static bool refuse_foreign(const tanner_options *options, const tanner_rule *rule,
                           const tanner_schedule *schedule, tanner_error *err)
{
    uint64_t owned = 0;
    for (const tanner_rule *other = tanner_rules; other->name; other++) {
        const tanner_option_id id = tanner_rule_parameter(other);
        if (tanner_rule_owns(other, id) && !tanner_rule_owns(rule, id) &&
            tanner_options_has(options, id))
            return tanner_fail(err,
                               "%s=%.60s means nothing to rule=%s; leave it out, or use rule=%s",
                               tanner_option_at(id)->name, tanner_options_text(options, id),
                               rule->name, other->name);
        owned |= other->options;
    }
    for (const tanner_schedule *other = tanner_schedules; other->name; other++)
        owned |= other->options;
    return tanner_settings_refuse(options, owned & ~rule->options & ~schedule->options, err);
}

static double usual_iterations(const tanner_code *code, const tanner_schedule *schedule)
{
    if (!tanner_code_is_convolutional(code))
        return FRAME_ITERATIONS;
    const bool is_short = code->window && code->window <= SHORT_WINDOW_BLOCKS;
    return is_short && (schedule->options & TANNER_OPTION_BIT(WINDOW)) ? SHORT_WINDOW_ITERATIONS
                                                                       : STREAM_ITERATIONS;
}

static size_t usual_window(const tanner_code *code)
{
    if (code->window)
        return code->window;
    const size_t block = tanner_code_memory(code) + 1;
    const size_t ample = tanner_max(WINDOW_BLOCKS, tanner_divide_up(WINDOW_LEAST_INSTANTS, block));
    return tanner_min(ample,
                      tanner_max(WINDOW_LEAST_BLOCKS, WINDOW_BITS / (block * tanner_code_k(code))));
}

static bool takes_one_pick(const tanner_options *options)
{
    return tanner_options_choice(options, TANNER_OPT_PICKS) >= TANNER_FORM_ONE;
}

/* The instants of a periodic code have checks of their own, so they cannot share a vector. */
static bool settle_picks(tanner_options *options, const tanner_schedule *schedule,
                         const tanner_code *code, tanner_error *err)
{
    const int asked = tanner_options_choice(options, TANNER_OPT_PICKS);
    const bool periodic = tanner_code_period(code) > 1;
    const bool int8 = tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_INT8;
    if (!schedule->serial)
        return true;
    if (periodic && (int8 || asked == TANNER_FORM_MANY))
        return tanner_fail(err,
                           "%s is time-varying, so schedule=%s takes one pick at a time, in float; "
                           "leave %s out, or use schedule=layered",
                           tanner_code_name(code), schedule->name, int8 ? "precision" : "picks");
    if (int8 && takes_one_pick(options))
        return tanner_fail(
            err, "picks=%s works in float; leave precision out, or for int8 use picks=many",
            tanner_options_text(options, TANNER_OPT_PICKS));
    if (asked == TANNER_FORM_ONE_IN_TURN && !picks_variables(schedule))
        return tanner_fail(
                   err,
                   "picks=one-in-turn means nothing to schedule=%s; use picks=one, or schedule=",
                   schedule->name) ||
               tanner_append_schedules(err, picks_variables);
    const char *const single = picks_variables(schedule) ? "one-in-turn" : "one";
    return asked != TANNER_FORM_AUTO ||
           tanner_options_set(options, "picks", periodic ? single : "many", err);
}

/* A serial schedule has always taken a clamp that only float can hold. */
static bool settle_precision(tanner_options *options, const tanner_schedule *schedule,
                             tanner_error *err)
{
    const int asked = tanner_options_choice(options, TANNER_OPT_PRECISION);
    const bool too_large =
        tanner_options_number(options, TANNER_OPT_CLAMP) > TANNER_INT8_LARGEST_CLAMP;
    const bool in_float = asked == TANNER_PRECISION_AUTO
                              ? takes_one_pick(options) || (schedule->serial && too_large)
                              : asked == TANNER_PRECISION_FLOAT;
    const double usual_clamp = in_float ? FLOAT_CLAMP : INT8_CLAMP;
    return tanner_options_set(options, "precision", in_float ? "float" : "int8", err) &&
           tanner_options_settle(options, TANNER_OPT_CLAMP,
                                 schedule->clamp > 0 ? schedule->clamp : usual_clamp, err);
}

/* Returns the type of engine, or NULL. */
static const tanner_engine_type *settle(tanner_options *options, const tanner_code *code,
                                        tanner_error *err)
{
    const tanner_rule *const rule = tanner_rule_of(options);
    const tanner_schedule *const schedule = tanner_schedule_of(options);
    const tanner_engine_type *const type = choose_engine(rule, schedule, code, err);
    const bool stream = tanner_code_is_convolutional(code);
    const bool settled =
        type && tanner_options_set(options, "schedule", schedule->name, err) &&
        refuse_foreign(options, rule, schedule, err) &&
        (!type->settle || type->settle(options, code, err)) &&
        settle_picks(options, schedule, code, err) && settle_precision(options, schedule, err) &&
        tanner_options_settle(options, TANNER_OPT_ITERATIONS, usual_iterations(code, schedule),
                              err) &&
        (!stream || !(schedule->options & TANNER_OPTION_BIT(WINDOW)) ||
         tanner_options_settle(options, TANNER_OPT_WINDOW, (double)usual_window(code), err)) &&
        tanner_correction_settle(options, code, err);
    return settled ? type : NULL;
}

static float number_or(const tanner_options *options, tanner_option_id id, float otherwise)
{
    const double number = tanner_options_number(options, id);
    return isnan(number) ? otherwise : (float)number;
}

static tanner_settings read_settings(const tanner_options *options, const tanner_engine_type *type)
{
    return (tanner_settings){
        .engine_type = type,
        .options = options,
        .output = (tanner_output)tanner_options_choice(options, TANNER_OPT_OUTPUT),
        .known_bits = tanner_options_choice(options, TANNER_OPT_KNOWN_BITS),
        .schedule = tanner_schedule_of(options),
        .rule = tanner_rule_of(options),
        .in_float = tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_FLOAT,
        .one_pick = takes_one_pick(options),
        .in_turn = tanner_options_choice(options, TANNER_OPT_PICKS) == TANNER_FORM_ONE_IN_TURN,
        .early_stop = tanner_options_choice(options, TANNER_OPT_EARLY_STOP),
        .terminated = tanner_options_choice(options, TANNER_OPT_ENDING) == TANNER_ENDING_TERMINATED,
        .marked = tanner_options_choice(options, TANNER_OPT_PADDING) == TANNER_PADDING_MARKED,
        .threads = (uint32_t)number_or(options, TANNER_OPT_THREADS, 1),
        .iterations = (uint32_t)number_or(options, TANNER_OPT_ITERATIONS, 0),
        .window = (uint32_t)number_or(options, TANNER_OPT_WINDOW, 0),
        .scale = number_or(options, TANNER_OPT_SCALE, 1),
        .clamp = number_or(options, TANNER_OPT_CLAMP, 0),
    };
}

static bool read_correction(tanner_settings *s, const tanner_code *code, tanner_error *err)
{
    tanner_correction *const c = &s->correction;
    c->rule = s->rule;
    c->length = tanner_options_list(s->options, tanner_rule_parameter(s->rule), c->values,
                                    TANNER_LONGEST_LIST);
    return !s->rule->fits_curve || tanner_correction_curve(c->curve, code, err);
}

static bool read_frame_options(tanner_settings *s, const tanner_code *code, tanner_error *err)
{
    const bool stream = tanner_code_is_convolutional(code);
    const bool osd = tanner_options_has(s->options, TANNER_OPT_OSD);
    if (s->output == TANNER_OUTPUT_WORD && stream)
        return tanner_fail(err, "output=word is for block codes; a stream gives the LLRs of all "
                                "that is sent with output=posterior and span=sent");
    s->word = s->output != TANNER_OUTPUT_BITS && !stream;
    s->output = s->output == TANNER_OUTPUT_WORD ? TANNER_OUTPUT_BITS : s->output;
    s->crc = (tanner_crc_kind)tanner_options_choice(s->options, TANNER_OPT_CRC);
    s->make_stage = s->crc || osd ? tanner_option_stage_create : NULL;
    if (osd && !tanner_rule_is_soft(s->rule))
        return tanner_fail(err, "osd does not go with rule=%s; leave it out, or use ",
                           s->rule->name) ||
               tanner_append_rules(err, tanner_rule_is_soft);
    if (osd && tanner_code_columns(code) > TANNER_OSD_MOST_COLUMNS)
        return tanner_fail(
            err, "osd is for short codes, of up to %d columns, and %s has %zu; leave it out",
            TANNER_OSD_MOST_COLUMNS, tanner_code_name(code), tanner_code_columns(code));
    return tanner_code_check_crc(code, s->options, err);
}

static bool check_combination(const tanner_settings *s, const tanner_options *options,
                              const tanner_code *code, tanner_error *err)
{
    const char *const clamp = tanner_options_text(options, TANNER_OPT_CLAMP);
    if (s->known_bits && tanner_options_has(options, TANNER_OPT_INPUT))
        return tanner_fail(err,
                           "known_bits=on means nothing to input=%s, which has no infinite values; "
                           "leave it out, or use input=float",
                           tanner_options_text(options, TANNER_OPT_INPUT));
    const bool two_levels = tanner_options_choice(options, TANNER_OPT_LEVELS) == TANNER_LEVELS_2;
    const tanner_option_id id = s->clamp != INT8_CLAMP ? TANNER_OPT_CLAMP : TANNER_OPT_SCALE;
    if ((s->rule->signs_only || two_levels) && tanner_options_has(options, id))
        return tanner_fail(err,
                           "%s=%s means nothing to rule=%s%s, which sees only the input's sign; "
                           "leave it out",
                           tanner_option_at(id)->name, tanner_options_text(options, id),
                           s->rule->name, two_levels ? " with levels=2" : "");
    if (!s->in_float && s->clamp > TANNER_INT8_LARGEST_CLAMP)
        return tanner_fail(err,
                           "clamp=%s is too large for int8; use at most %d, or a min-sum rule "
                           "with precision=float",
                           clamp, TANNER_INT8_LARGEST_CLAMP);
    const float largest = s->rule->largest_float_clamp;
    if (s->in_float && largest > 0 && s->clamp > largest)
        return tanner_fail(err,
                           "clamp=%s is too large for %s in float, where tanh rounds "
                           "to 1; use at most %d, or another rule",
                           clamp, s->rule->name, (int)largest);
    for (size_t i = 0; tanner_rule_owns(s->rule, TANNER_OPT_OFFSET) && i < s->correction.length;
         i++)
        if (s->correction.values[i] >= s->clamp)
            return tanner_fail(err,
                               "offset=%.60s would erase every message; keep it below clamp=%s",
                               tanner_options_text(options, TANNER_OPT_OFFSET), clamp);
    return tanner_code_check_ending(code, options, err);
}

tanner_options *tanner_settings_resolve(tanner_settings *settings, const tanner_code *code,
                                        const tanner_options *options, tanner_error *err)
{
    const unsigned user =
        tanner_code_is_convolutional(code) ? TANNER_FOR_STREAM_DECODER : TANNER_FOR_BLOCK_DECODER;
    if (!tanner_options_check_use(options, user, err))
        return NULL;
    tanner_options *settled = tanner_options_copy(options, err);
    const tanner_engine_type *const type = settled ? settle(settled, code, err) : NULL;
    if (type) {
        *settings = read_settings(settled, type);
        settings->may_widen = tanner_code_is_convolutional(code) && settings->schedule->serial;
        settings->shortcuts =
            !tanner_options_has(options, TANNER_OPT_SCHEDULE) &&
            tanner_rule_is_soft(settings->rule) && !settings->in_float &&
            (tanner_code_is_convolutional(code) || tanner_code_columns(code) >= SHORTCUT_COLUMNS) &&
            (settings->output == TANNER_OUTPUT_BITS || settings->output == TANNER_OUTPUT_WORD);
        if (read_correction(settings, code, err) && read_frame_options(settings, code, err) &&
            check_combination(settings, settled, code, err))
            return settled;
    }
    tanner_options_destroy(settled);
    return NULL;
}
