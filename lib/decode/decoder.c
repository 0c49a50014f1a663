/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What all decoders share: depuncturing, cutting the input into units, and removing the padding. */
#include "base/error.h"
#include "base/memory.h"
#include "decode/engine.h"
#include "decode/frame_plan.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Values that are depunctured at a time, if a unit has fewer. */
#define STAGE_VALUES 4096

struct tanner_decoder {
    const tanner_code *code;
    const tanner_kernels *kernels;
    tanner_options *options;
    tanner_settings settings;
    tanner_pattern *pattern;
    tanner_engine *engine;

    uint64_t received; /* Values from the user. */
    uint64_t units;    /* Given to the engine. */
    float *stage;      /* The next unit's first `staged` values, depunctured. */
    size_t staged, stage_size;
    float *widened; /* As large as the stage, for int8 input. */

    /* With marked padding a report is held until it proves not to be the last. */
    tanner_report held;
    uint8_t *held_bits;
    bool holding;
    tanner_outlet user_outlet;
};

static void release_held(tanner_decoder *d)
{
    if (d->holding)
        d->user_outlet.sink(d->user_outlet.user, &d->held);
    d->holding = false;
}

static void hold(void *decoder, const tanner_report *report)
{
    tanner_decoder *const d = decoder;
    release_held(d);
    d->held = *report;
    d->held.bits = memcpy(d->held_bits, report->bits, report->count);
    d->holding = true;
}

static tanner_outlet outlet(tanner_decoder *d, tanner_report_sink *sink, void *user)
{
    d->user_outlet = (tanner_outlet){sink, user};
    return d->settings.marked ? (tanner_outlet){hold, d} : d->user_outlet;
}

static void push_units(tanner_decoder *d, const float *soft, size_t units, tanner_outlet out)
{
    d->engine->push(d->engine, soft, units, out);
    d->units += units;
}

static void push_stage(tanner_decoder *d, tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code), units = d->staged / n;
    if (units == 0)
        return;
    push_units(d, d->stage, units, out);
    d->staged %= n;
    memmove(d->stage, d->stage + units * n, d->staged * sizeof(float));
}

static void push_plain(tanner_decoder *d, const float *soft, size_t count, tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code);
    while (count > 0) {
        size_t taken = 0;
        if (d->staged == 0 && count >= n) {
            taken = count - count % n;
            push_units(d, soft, count / n, out);
        } else {
            taken = tanner_min(count, n - d->staged);
            memcpy(d->stage + d->staged, soft, taken * sizeof(float));
            d->staged += taken;
            push_stage(d, out);
        }
        soft += taken;
        count -= taken;
    }
}

/* Fills in erasures up to the next value to come, but begins no unit for erasures alone. */
static void push_punctured(tanner_decoder *d, const float *soft, tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code);
    const uint64_t next_value = tanner_pattern_position(d->pattern, d->received);
    const uint64_t unit_end = (tanner_pattern_position(d->pattern, d->received - 1) / n + 1) * n;
    const uint64_t end = next_value < unit_end ? next_value : unit_end;
    for (uint64_t at = d->units * n + d->staged; at < end;) {
        const size_t room = d->stage_size - d->staged, count = end - at < room ? end - at : room;
        soft += tanner_depuncture(d->pattern, at, soft, d->stage + d->staged, count);
        d->staged += count;
        at += count;
        push_stage(d, out);
    }
}

static void push_floats(tanner_decoder *d, const float *soft, size_t count, tanner_outlet out)
{
    d->received += count;
    if (d->pattern)
        push_punctured(d, soft, out);
    else
        push_plain(d, soft, count, out);
}

size_t tanner_decoder_input_size(const tanner_decoder *d)
{
    return d->settings.int8_input ? sizeof(int8_t) : sizeof(float);
}

void tanner_decoder_push(tanner_decoder *d, const void *soft, size_t count,
                         tanner_report_sink *sink, void *user)
{
    const tanner_outlet out = outlet(d, sink, user);
    d->engine->offered = (d->staged + count) / tanner_code_n(d->code);
    for (size_t done = 0, piece = count; done < count; done += piece) {
        if (d->settings.int8_input) {
            piece = tanner_min(count - done, d->stage_size - d->staged);
            d->kernels->bytes->widen(d->widened, (const int8_t *)soft + done, piece,
                                     1.0F / TANNER_INT8_INPUT_STEPS);
        }
        push_floats(d, d->settings.int8_input ? d->widened : soft, piece, out);
    }
}

bool tanner_decoder_is_waiting(const tanner_decoder *d)
{
    return d->engine->waiting > 0;
}

void tanner_decoder_flush(tanner_decoder *d, tanner_report_sink *sink, void *user)
{
    if (tanner_decoder_is_waiting(d))
        d->engine->flush(d->engine, outlet(d, sink, user));
}

/* Deals with input that ends inside a unit. Erasures alone are what a depuncturer leaves behind. */
static tanner_outcome finish_partial_unit(tanner_decoder *d, tanner_outlet out, tanner_error *err)
{
    const size_t n = tanner_code_n(d->code), found = d->staged;
    size_t erased = 0;
    for (size_t i = 0; i < found; i++)
        erased += !(d->stage[i] < 0 || d->stage[i] > 0);
    if (erased == found)
        return TANNER_DONE;

    const bool stream = tanner_code_is_convolutional(d->code);
    const bool open = stream && !d->settings.terminated,
               worth_decoding = stream ? !open : found > n / 2;
    if (worth_decoding) {
        memset(d->stage + found, 0, (n - found) * sizeof(float));
        push_units(d, d->stage, 1, out);
    }
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "the input ends after %" PRIu64 " values, %zu into %s of %zu", d->received,
                     found, stream ? "an instant" : "a frame", n);
    if (open)
        return TANNER_WARNING;
    tanner_error_append(err,
                        "; its end was lost, or the code or puncture mask is not the encoder's%s",
                        stream ? "; ending=open suits a recording that was cut off" : "");
    return TANNER_FAILED;
}

/* `outcome` is that of the last unit, which no longer matters once the tail's end is found. */
static tanner_outcome judge_tail(const tanner_decoder *d, tanner_ending ending,
                                 tanner_outcome outcome, tanner_error *err)
{
    const size_t tail = d->settings.terminated ? tanner_code_tail(d->code) : 0;
    if (ending.found && (ending.excess != 0 || outcome != TANNER_DONE)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input ends after %" PRIu64 " values, %s "
                         "its tail does; the message has its full length",
                         d->received, ending.excess > 0 ? "later than" : "a few before");
        return TANNER_WARNING;
    }
    if (outcome == TANNER_FAILED || d->units == 0 || d->units >= tail)
        return outcome;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "the stream has %" PRIu64 " instants, but its tail alone takes "
                     "%zu; use ending=open for a stream without a tail",
                     d->units, tail);
    return TANNER_FAILED;
}

/* A last report that failed its checks has said so already, and loses whatever looks like padding.
 */
static bool remove_marker(tanner_decoder *d, tanner_error *err)
{
    tanner_report *const last = &d->held;
    const size_t unit = tanner_min(last->count, tanner_code_k(d->code));
    for (size_t back = 1; back <= unit; back++) {
        if (last->bits[last->count - back]) {
            last->count -= back;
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

tanner_outcome tanner_decoder_finish(tanner_decoder *d, tanner_report_sink *sink, void *user,
                                     tanner_error *err)
{
    const tanner_outlet out = outlet(d, sink, user);
    tanner_outcome outcome = finish_partial_unit(d, out, err);
    outcome = judge_tail(d, tanner_engine_finish(d->engine, out), outcome, err);

    /* The first fault is the one to tell. */
    if (d->holding && !remove_marker(d, outcome == TANNER_FAILED ? NULL : err))
        outcome = TANNER_FAILED;
    if (d->settings.marked && !d->holding && outcome == TANNER_DONE) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input is empty, but padding=marked sends at least its marker");
        outcome = TANNER_WARNING;
    }
    release_held(d);
    d->received = d->units = d->staged = 0;
    return outcome;
}

static tanner_engine *create_engine(const tanner_decoder *d, const tanner_settings *settings,
                                    tanner_error *err)
{
    if (settings->threads > 1)
        return tanner_threads_create(d->code, settings, d->kernels, err);
    return tanner_engine_create(d->code, settings, d->kernels, err);
}

static bool build(tanner_decoder *d, const tanner_options *options, tanner_error *err)
{
    d->kernels = tanner_kernels_select(err);
    if (d->kernels)
        d->options = tanner_settings_resolve(&d->settings, d->code, options, err);
    if (!d->options)
        return false;
    if (tanner_options_has(options, TANNER_OPT_PUNCTURE)) {
        d->pattern = tanner_pattern_create(tanner_options_text(options, TANNER_OPT_PUNCTURE), err);
        if (!d->pattern)
            return false;
    }
    d->engine = create_engine(d, &d->settings, err);
    if (!d->engine)
        return false;
    d->stage_size = tanner_round_up(STAGE_VALUES, tanner_code_n(d->code));
    d->stage = tanner_alloc(d->stage_size, sizeof(float), err);
    d->widened = tanner_alloc(d->settings.int8_input ? d->stage_size : 0, sizeof(float), err);
    d->held_bits = tanner_alloc(d->engine->longest_report, 1, err);
    return d->stage && d->widened && d->held_bits;
}

tanner_decoder *tanner_decoder_create(const tanner_code *code, const tanner_options *options,
                                      tanner_error *err)
{
    tanner_decoder *const d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    d->code = code;
    if (build(d, options, err))
        return d;
    tanner_decoder_destroy(d);
    return NULL;
}

void tanner_decoder_destroy(tanner_decoder *d)
{
    if (!d)
        return;
    tanner_engine_destroy(d->engine);
    tanner_options_destroy(d->options);
    tanner_pattern_destroy(d->pattern);
    tanner_free(d->stage);
    tanner_free(d->widened);
    tanner_free(d->held_bits);
    tanner_free(d);
}

static bool check_fixed_options(const tanner_decoder *d, const tanner_options *wanted,
                                tanner_error *err)
{
    const tanner_option_id fixed[] = {TANNER_OPT_ENDING, TANNER_OPT_PADDING, TANNER_OPT_PUNCTURE,
                                      TANNER_OPT_INPUT,  TANNER_OPT_WINDOW,  TANNER_OPT_PRECISION,
                                      TANNER_OPT_THREADS};
    const size_t count = tanner_code_is_convolutional(d->code) ? 7 : 4;
    for (size_t i = 0; i < count; i++) {
        const char *const now = tanner_options_text(d->options, fixed[i]);
        const char *const then = tanner_options_text(wanted, fixed[i]);
        if (strcmp(now, then) != 0)
            return tanner_fail(err,
                               "%s cannot change from '%.60s' to '%.60s' in a running "
                               "decoder; make a new one",
                               tanner_option_at(fixed[i])->name, now, then);
    }
    return true;
}

static bool retune(tanner_decoder *d, const tanner_settings *settings, tanner_report_sink *sink,
                   void *user, tanner_error *err)
{
    tanner_decoder_flush(d, sink, user);
    if (d->engine->retune)
        return d->engine->retune(d->engine, settings, err);
    tanner_engine *const engine = create_engine(d, settings, err);
    if (!engine)
        return false;
    tanner_engine_destroy(d->engine);
    d->engine = engine;
    return true;
}

bool tanner_decoder_update(tanner_decoder *d, const tanner_options *options,
                           tanner_report_sink *sink, void *user, tanner_error *err)
{
    tanner_settings settings;
    tanner_options *const settled = tanner_settings_resolve(&settings, d->code, options, err);
    if (!settled || !check_fixed_options(d, settled, err) ||
        !retune(d, &settings, sink, user, err)) {
        tanner_options_destroy(settled);
        return false;
    }
    tanner_options_destroy(d->options);
    d->options = settled;
    d->settings = settings;
    return true;
}

uint64_t tanner_decoder_output_index(const tanner_decoder *d, uint64_t index)
{
    const size_t n = tanner_code_n(d->code), k = tanner_code_k(d->code);
    const uint64_t position = d->pattern ? tanner_pattern_position(d->pattern, index) : index;
    const uint64_t unit = position / n;
    /* A frame's first value goes with its first bit, even where that bit is not sent. */
    if (index == (d->pattern ? tanner_pattern_index(d->pattern, unit * n) : unit * n))
        return unit * k;

    const uint32_t *const info = tanner_code_info_columns(d->code);
    const uint32_t column = tanner_code_sent_columns(d->code)[position % n];
    size_t low = 0, high = k - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (info[middle] < column)
            low = middle + 1;
        else
            high = middle;
    }
    return unit * k + low;
}

size_t tanner_decoder_latency(const tanner_decoder *d)
{
    return d->engine->latency + (d->settings.marked ? d->engine->longest_report : 0);
}

const tanner_options *tanner_decoder_options(const tanner_decoder *d)
{
    return d->options;
}

size_t tanner_decoder_describe(const tanner_code *code, char *text, size_t size)
{
    const size_t z = tanner_code_graph(code)->z,
                 frames = tanner_frames_in_lanes(tanner_code_graph(code));
    if (tanner_code_is_convolutional(code))
        return snprintf(text, size, "along time, %d instants at once", TANNER_LANES);
    if (z == 1)
        return snprintf(text, size, "across frames, %zu at once", frames);
    if (frames == 1)
        return snprintf(text, size, "within one frame, %zu checks at once", z);
    return snprintf(text, size,
                    "within one frame, %zu checks at once, and up to %zu frames side by side", z,
                    frames);
}
