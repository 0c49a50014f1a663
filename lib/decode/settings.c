/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/settings.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/matrix/graph.h"
#include "decode/engine.h"
#include "decode/rules/rules.h"

#include <math.h>

#define FRAME_ITERATIONS 50
#define STREAM_ITERATIONS 200
#define WINDOW_BLOCKS 64
/* Large blocks do as well in a window of fewer. */
#define WINDOW_BITS 150000
#define WINDOW_LEAST_BLOCKS 32
/* A window of a few short blocks would not fill the lanes. */
#define WINDOW_LEAST_INSTANTS 4096
#define FLOAT_CLAMP 16
/* Four steps to the unit. Finer steps gain at most 0.03 dB, and their lower clamp raises floors. */
#define INT8_CLAMP 15.75

/* The options that only some families have. */
#define SPECIAL                                                                                    \
    (TANNER_OPTION_BIT(WINDOW) | TANNER_OPTION_BIT(UPDATES) | TANNER_OPTION_BIT(PERTURB) |         \
     TANNER_OPTION_BIT(PERTURB_TRIES) | TANNER_OPTION_BIT(PERTURB_NOISE) |                         \
     TANNER_OPTION_BIT(PERTURB_SEED) | TANNER_OPTION_BIT(FLIP_PATTERNS) |                          \
     TANNER_OPTION_BIT(ALPHA) | TANNER_OPTION_BIT(SORT) | TANNER_OPTION_BIT(LEVELS) |              \
     TANNER_OPTION_BIT(ZETA) | TANNER_OPTION_BIT(CLAMP))

static const tanner_engine_type *choose_for_stream(const tanner_options *options,
                                                   const tanner_code *code, tanner_error *err)
{
    const int schedule = tanner_options_choice(options, TANNER_OPT_SCHEDULE);
    if (tanner_options_choice(options, TANNER_OPT_RULE) >= TANNER_BINARY) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "rule=%s is for block codes; a stream takes sum-product, approx-min-star "
                         "or a min-sum rule",
                         tanner_options_text(options, TANNER_OPT_RULE));
        return NULL;
    }
    if (schedule == TANNER_SHUFFLED || schedule == TANNER_WBF_LAYERED) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "schedule=%s is for block codes; a stream takes layered, flooding, rbp, "
                         "node-wise-rbp, eds or modified-eds",
                         tanner_options_text(options, TANNER_OPT_SCHEDULE));
        return NULL;
    }
    if (schedule >= TANNER_RBP)
        return &tanner_dynamic_engine;
    if (schedule == TANNER_FLOODING)
        return &tanner_pipeline_engine;
    return tanner_code_period(code) > 1 ? &tanner_periodic_engine : &tanner_window_engine;
}

/* Settles the schedule too. */
static const tanner_engine_type *choose_family(tanner_options *options, const tanner_code *code,
                                               tanner_error *err)
{
    const bool hard = tanner_options_choice(options, TANNER_OPT_RULE) >= TANNER_BINARY;
    if (!tanner_options_has(options, TANNER_OPT_SCHEDULE) &&
        !tanner_options_set(options, "schedule", hard ? "flooding" : "layered", err))
        return NULL;
    if (tanner_code_is_convolutional(code))
        return choose_for_stream(options, code, err);
    if (hard)
        return &tanner_hard_engine;
    return tanner_options_choice(options, TANNER_OPT_SCHEDULE) <= TANNER_FLOODING
               ? &tanner_lanes_engine
               : &tanner_serial_engine;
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

/* Gives the option that belongs to one rule its default, and refuses it with any other rule. */
static bool settle_correction(tanner_options *options, tanner_option_id id, tanner_rule owner,
                              const tanner_code *code, tanner_error *err)
{
    if (tanner_options_choice(options, TANNER_OPT_RULE) == (int)owner)
        return tanner_correction_settle(options, id, code, err);
    if (!tanner_options_has(options, id))
        return true;
    return tanner_fail(err, "%s=%.60s means nothing to rule=%s; leave it out, or use rule=%s",
                       tanner_option_at(id)->name, tanner_options_text(options, id),
                       tanner_options_text(options, TANNER_OPT_RULE),
                       tanner_option_at(TANNER_OPT_RULE)->choices[owner]);
}

static size_t usual_window(const tanner_code *code)
{
    const size_t block = tanner_code_memory(code) + 1;
    const size_t ample = tanner_max(WINDOW_BLOCKS, tanner_divide_up(WINDOW_LEAST_INSTANTS, block));
    return tanner_min(ample,
                      tanner_max(WINDOW_LEAST_BLOCKS, WINDOW_BITS / (block * tanner_code_k(code))));
}

static bool settle(tanner_options *options, const tanner_engine_type *family,
                   const tanner_code *code, tanner_error *err)
{
    if (!tanner_settings_refuse(options, SPECIAL & ~family->options, err) ||
        (family->settle && !family->settle(options, code, err)))
        return false;
    const bool stream = tanner_code_is_convolutional(code);
    const bool in_float =
        tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_FLOAT;

    return tanner_options_set(options, "precision", in_float ? "float" : "int8", err) &&
           tanner_options_settle(options, TANNER_OPT_ITERATIONS,
                                 stream ? STREAM_ITERATIONS : FRAME_ITERATIONS, err) &&
           (!(family->options & TANNER_OPTION_BIT(CLAMP)) ||
            tanner_options_settle(options, TANNER_OPT_CLAMP, in_float ? FLOAT_CLAMP : INT8_CLAMP,
                                  err)) &&
           (!(family->options & TANNER_OPTION_BIT(WINDOW)) ||
            tanner_options_settle(options, TANNER_OPT_WINDOW, (double)usual_window(code), err)) &&
           settle_correction(options, TANNER_OPT_FACTOR, TANNER_NORMALIZED_MIN_SUM, code, err) &&
           settle_correction(options, TANNER_OPT_OFFSET, TANNER_OFFSET_MIN_SUM, code, err);
}

static float number_or(const tanner_options *options, tanner_option_id id, float otherwise)
{
    const double number = tanner_options_number(options, id);
    return isnan(number) ? otherwise : (float)number;
}

static tanner_settings read_settings(const tanner_options *options,
                                     const tanner_engine_type *family)
{
    return (tanner_settings){
        .family = family,
        .options = options,
        .output = (tanner_output)tanner_options_choice(options, TANNER_OPT_OUTPUT),
        .known_bits = tanner_options_choice(options, TANNER_OPT_KNOWN_BITS),
        .schedule = (tanner_schedule)tanner_options_choice(options, TANNER_OPT_SCHEDULE),
        .rule = (tanner_rule)tanner_options_choice(options, TANNER_OPT_RULE),
        .in_float = tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_FLOAT,
        .early_stop = tanner_options_choice(options, TANNER_OPT_EARLY_STOP),
        .terminated = tanner_options_choice(options, TANNER_OPT_ENDING) == TANNER_ENDING_TERMINATED,
        .marked = tanner_options_choice(options, TANNER_OPT_PADDING) == TANNER_PADDING_MARKED,
        .int8_input = tanner_options_choice(options, TANNER_OPT_INPUT) == TANNER_INPUT_INT8,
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
    c->length = tanner_options_list(
        s->options, s->rule == TANNER_OFFSET_MIN_SUM ? TANNER_OPT_OFFSET : TANNER_OPT_FACTOR,
        c->values, TANNER_LONGEST_LIST);
    return s->rule != TANNER_CORRECTED_MIN_SUM || tanner_correction_curve(c->curve, code, err);
}

static bool sees_only_signs(const tanner_settings *s)
{
    return s->rule == TANNER_GALLAGER_A || s->rule == TANNER_GALLAGER_B ||
           (s->rule == TANNER_BINARY &&
            tanner_options_choice(s->options, TANNER_OPT_LEVELS) == TANNER_LEVELS_2);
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
    const tanner_option_id size = s->clamp != INT8_CLAMP ? TANNER_OPT_CLAMP : TANNER_OPT_SCALE;
    if (sees_only_signs(s) && tanner_options_has(options, size))
        return tanner_fail(err,
                           "%s=%s means nothing to rule=%s%s, which sees only the input's sign; "
                           "leave it out",
                           tanner_option_at(size)->name, tanner_options_text(options, size),
                           tanner_options_text(options, TANNER_OPT_RULE),
                           s->rule == TANNER_BINARY ? " with levels=2" : "");
    if (!s->in_float && s->clamp > TANNER_INT8_LARGEST_CLAMP)
        return tanner_fail(err,
                           "clamp=%s is too large for int8; use at most %d, or a min-sum rule "
                           "with precision=float",
                           clamp, TANNER_INT8_LARGEST_CLAMP);
    if (s->in_float && s->rule == TANNER_SUM_PRODUCT && s->clamp > TANNER_TANH_LARGEST_CLAMP)
        return tanner_fail(err,
                           "clamp=%s is too large for sum-product in float, where tanh rounds "
                           "to 1; use at most %d, or another rule",
                           clamp, TANNER_TANH_LARGEST_CLAMP);
    for (size_t i = 0; s->rule == TANNER_OFFSET_MIN_SUM && i < s->correction.length; i++)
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
    const tanner_engine_type *const family = settled ? choose_family(settled, code, err) : NULL;
    if (family && settle(settled, family, code, err)) {
        *settings = read_settings(settled, family);
        if (read_correction(settings, code, err) && check_combination(settings, settled, code, err))
            return settled;
    }
    tanner_options_destroy(settled);
    return NULL;
}
