/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/settings.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/graph.h"
#include "decode/rules.h"

#define FRAME_ITERATIONS 50
#define STREAM_ITERATIONS 200
#define WINDOW_BLOCKS 64
/* A window of a few short blocks would not fill the lanes. */
#define WINDOW_LEAST_INSTANTS 4096
#define FACTOR 0.8
#define OFFSET 0.5
#define FLOAT_CLAMP 16
/* Four steps to the unit. Finer steps gain at most 0.03 dB, and their lower clamp raises floors. */
#define INT8_CLAMP 15.75

/* Gives the option that belongs to one rule its default, and refuses it with any other rule. */
static bool settle_correction(tanner_options *options, tanner_option_id id, tanner_rule owner,
                              double standard, tanner_error *err)
{
    if (tanner_options_choice(options, TANNER_OPT_RULE) == (int)owner)
        return tanner_options_settle(options, id, standard, err);
    if (!tanner_options_has(options, id))
        return true;
    return tanner_fail(err, "%s=%s means nothing to rule=%s; leave it out, or use rule=%s",
                       tanner_option_at(id)->name, tanner_options_text(options, id),
                       tanner_options_text(options, TANNER_OPT_RULE),
                       tanner_option_at(TANNER_OPT_RULE)->choices[owner]);
}

static bool settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    const bool stream = tanner_code_is_convolutional(code);
    const bool in_float =
        tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_FLOAT;
    const size_t window = tanner_max(
        WINDOW_BLOCKS, tanner_divide_up(WINDOW_LEAST_INSTANTS, tanner_code_memory(code) + 1));

    return tanner_options_set(options, "precision", in_float ? "float" : "int8", err) &&
           tanner_options_settle(options, TANNER_OPT_ITERATIONS,
                                 stream ? STREAM_ITERATIONS : FRAME_ITERATIONS, err) &&
           tanner_options_settle(options, TANNER_OPT_CLAMP, in_float ? FLOAT_CLAMP : INT8_CLAMP,
                                 err) &&
           (!stream || tanner_options_settle(options, TANNER_OPT_WINDOW, (double)window, err)) &&
           settle_correction(options, TANNER_OPT_FACTOR, TANNER_NORMALIZED_MIN_SUM, FACTOR, err) &&
           settle_correction(options, TANNER_OPT_OFFSET, TANNER_OFFSET_MIN_SUM, OFFSET, err);
}

static float number_or(const tanner_options *options, tanner_option_id id, float otherwise)
{
    return tanner_options_has(options, id) ? (float)tanner_options_number(options, id) : otherwise;
}

static tanner_settings read_settings(const tanner_options *options)
{
    return (tanner_settings){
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
        .factor = number_or(options, TANNER_OPT_FACTOR, 1),
        .offset = number_or(options, TANNER_OPT_OFFSET, 0),
        .scale = number_or(options, TANNER_OPT_SCALE, 1),
        .clamp = number_or(options, TANNER_OPT_CLAMP, 0),
    };
}

static bool check_combination(const tanner_settings *s, const tanner_options *options,
                              const tanner_code *code, tanner_error *err)
{
    const char *const clamp = tanner_options_text(options, TANNER_OPT_CLAMP);
    if (tanner_code_is_convolutional(code) && s->schedule != TANNER_LAYERED)
        return tanner_fail(err, "schedule=%s is for block codes; a stream takes schedule=layered",
                           tanner_options_text(options, TANNER_OPT_SCHEDULE));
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
    if (s->offset >= s->clamp)
        return tanner_fail(err, "offset=%s would erase every message; keep it below clamp=%s",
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
    if (settled && settle(settled, code, err)) {
        *settings = read_settings(settled);
        if (check_combination(settings, settled, code, err))
            return settled;
    }
    tanner_options_destroy(settled);
    return NULL;
}
