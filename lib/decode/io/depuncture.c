/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/depuncture.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "code/code.h"
#include "code/matrix/graph.h"
#include "code/puncture/recovery.h"
#include "decode/io/shortened.h"

#include <inttypes.h>
#include <string.h>

/* The LLRs that are depunctured at a time, if a unit has fewer. */
#define STAGE_VALUES 4096

bool tanner_depuncturer_init(tanner_depuncturer *d, const tanner_code *code,
                             const tanner_settings *settings, const tanner_kernels *kernels,
                             tanner_error *err)
{
    const char *const mask = tanner_options_text(settings->options, TANNER_OPT_PUNCTURE);
    *d = (tanner_depuncturer){.code = code,
                              .stage_size = tanner_round_up(STAGE_VALUES, tanner_code_n(code))};
    d->stage = tanner_alloc(d->stage_size, sizeof *d->stage, err);
    if (d->stage && *mask)
        d->pattern = tanner_pattern_create(mask, err);
    d->mask_period = *mask ? tanner_mask_period(mask) : 1;
    if (d->stage && (d->pattern || !*mask))
        d->engine = tanner_engine_for(code, settings, kernels, err);
    return d->engine;
}

void tanner_depuncturer_release(tanner_depuncturer *d)
{
    tanner_engine_destroy(d->engine);
    tanner_pattern_destroy(d->pattern);
    tanner_free(d->stage);
}

static void push_units(tanner_depuncturer *d, const float *llrs, size_t units, tanner_outlet out)
{
    d->engine->push(d->engine, llrs, units, out);
    if (d->sample && d->sample->wanted > 0)
        tanner_frame_sample_add(d->sample, llrs, units);
    d->units += units;
}

static void push_stage(tanner_depuncturer *d, tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code), units = d->staged / n;
    if (units == 0)
        return;
    push_units(d, d->stage, units, out);
    d->staged %= n;
    memmove(d->stage, d->stage + units * n, d->staged * sizeof(float));
}

static void push_plain(tanner_depuncturer *d, const float *llrs, size_t count, tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code);
    while (count > 0) {
        size_t taken = 0;
        if (d->staged == 0 && count >= n) {
            taken = count - count % n;
            push_units(d, llrs, count / n, out);
        } else {
            taken = tanner_min(count, n - d->staged);
            memcpy(d->stage + d->staged, llrs, taken * sizeof(float));
            d->staged += taken;
            push_stage(d, out);
        }
        llrs += taken;
        count -= taken;
    }
}

static uint64_t next_unit_position(const tanner_depuncturer *d)
{
    return tanner_unit_start(d, d->units).position;
}

/* Fills in erasures up to the next value to come, but begins no unit for erasures alone. */
static void push_punctured(tanner_depuncturer *d, const float *llrs, tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code);
    const uint64_t index = tanner_index_of_value(d, d->received);
    const uint64_t next_value = tanner_position_at(d, index);
    const uint64_t unit_end = (tanner_position_at(d, index - 1) / n + 1) * n;
    const uint64_t end = next_value < unit_end ? next_value : unit_end;
    for (uint64_t at = next_unit_position(d) + d->staged; at < end;) {
        const size_t room = d->stage_size - d->staged, count = end - at < room ? end - at : room;
        llrs += tanner_depuncture(d->pattern, at, llrs, d->stage + d->staged, count);
        d->staged += count;
        at += count;
        push_stage(d, out);
    }
}

void tanner_depuncturer_push(tanner_depuncturer *d, const float *llrs, size_t count,
                             tanner_outlet out)
{
    d->received += (int64_t)count;
    if (d->pattern && count > 0)
        push_punctured(d, llrs, out);
    else
        push_plain(d, llrs, count, out);
}

size_t tanner_depuncturer_push_int8(tanner_depuncturer *d, const int8_t *llrs, size_t count,
                                    tanner_outlet out)
{
    const size_t n = tanner_code_n(d->code), units = count / n;
    if (!d->engine->takes_int8 || d->pattern || d->staged > 0 || d->sample->wanted > 0 ||
        units == 0)
        return 0;
    d->received += (int64_t)(units * n);
    d->engine->given_int8 = true;
    d->engine->push(d->engine, llrs, units, out);
    d->engine->given_int8 = false;
    d->units += units;
    return units * n;
}

/* Erasures alone are no partial unit, since a depuncturer upstream may leave them behind. */
static bool has_partial_unit(const tanner_depuncturer *d)
{
    for (size_t i = 0; i < d->staged; i++)
        if (d->stage[i] < 0 || d->stage[i] > 0)
            return true;
    return false;
}

static void push_partial_unit(tanner_depuncturer *d, tanner_outlet out)
{
    memset(d->stage + d->staged, 0, (tanner_code_n(d->code) - d->staged) * sizeof(float));
    push_units(d, d->stage, 1, out);
}

static const char *a_unit(const tanner_depuncturer *d)
{
    return tanner_code_is_convolutional(d->code) ? "an instant" : "a frame";
}

uint64_t tanner_depuncturer_cycle(const tanner_depuncturer *d)
{
    const size_t period = tanner_code_n(d->code) * tanner_code_period(d->code);
    return (uint64_t)period / tanner_gcd(period, d->mask_period) * d->mask_period;
}

double tanner_sent_rate(const tanner_depuncturer *d)
{
    const uint64_t cycle = tanner_depuncturer_cycle(d);
    return (double)tanner_code_k(d->code) / (double)tanner_code_n(d->code) * (double)cycle /
           (double)tanner_index_at(d, cycle);
}

/* Returns a position that begins the mask, and if possible has the same phase in the code's
 * period. */
static uint64_t with_new_mask(const tanner_depuncturer *d, uint64_t position)
{
    const uint64_t period = (uint64_t)tanner_code_n(d->code) * tanner_code_period(d->code);
    const uint64_t cycle = tanner_depuncturer_cycle(d);
    for (uint64_t at = position % period; at < cycle && period > tanner_code_n(d->code);
         at += period)
        if (at % d->mask_period == 0)
            return at;
    return 0;
}

/* The nearer end of a partial unit is taken for the right one, so that an LLR lost or gained leaves
 * the number of units as it was. */
tanner_outcome tanner_depuncturer_realign(tanner_depuncturer *d, tanner_outlet out,
                                          tanner_error *err)
{
    if (d->staged == 0 && next_unit_position(d) % d->mask_period == 0)
        return TANNER_DONE;
    const size_t n = tanner_code_n(d->code), found = d->staged;
    const bool partial = has_partial_unit(d), kept = d->units > 0 && 2 * found >= n;
    if (kept)
        push_partial_unit(d, out);
    d->alignment =
        (tanner_alignment){d->received, d->units, with_new_mask(d, next_unit_position(d))};
    d->staged = 0;
    if (!partial)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "a new start comes after %" PRId64 " values, %zu into %s of %zu, which is %s",
                     d->received, found, a_unit(d), n, kept ? "filled with erasures" : "dropped");
    return TANNER_WARNING;
}

static tanner_outcome finish_partial_unit(tanner_depuncturer *d, bool terminated, tanner_outlet out,
                                          tanner_error *err)
{
    if (!has_partial_unit(d))
        return TANNER_DONE;
    const size_t n = tanner_code_n(d->code);
    const bool stream = tanner_code_is_convolutional(d->code);
    if (stream ? terminated : d->staged > n / 2)
        push_partial_unit(d, out);
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "the input ends after %" PRId64 " values, %zu into %s of %zu", d->received,
                     d->staged, a_unit(d), n);
    if (stream && !terminated)
        return TANNER_WARNING;
    tanner_error_append(err,
                        "; its end was lost, or the code or puncture mask is not the encoder's%s",
                        stream ? "; ending=open suits a recording that was cut off" : "");
    return TANNER_FAILED;
}

/* `outcome` is that of the last unit, which no longer matters once the tail's end is found. */
static tanner_outcome judge_tail(const tanner_depuncturer *d, size_t tail, tanner_ending ending,
                                 tanner_outcome outcome, tanner_error *err)
{
    if (ending.found && (ending.excess != 0 || outcome != TANNER_DONE)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input ends after %" PRId64 " values, %s "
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

tanner_outcome tanner_depuncturer_finish(tanner_depuncturer *d, bool terminated, tanner_outlet out,
                                         tanner_error *err)
{
    tanner_outcome outcome = finish_partial_unit(d, terminated, out, err);
    outcome = judge_tail(d, terminated ? tanner_code_tail(d->code) : 0,
                         tanner_engine_finish(d->engine, out), outcome, err);
    d->alignment = (tanner_alignment){0};
    d->received = 0;
    d->units = d->staged = 0;
    return outcome;
}

void tanner_depuncturer_join(tanner_depuncturer *d, tanner_alignment alignment, tanner_outlet out)
{
    const size_t most = d->stage_size / tanner_code_n(d->code), lead = d->engine->overlap;
    d->alignment = alignment;
    d->engine->begin_job(d->engine, lead, 0);
    memset(d->stage, 0, d->stage_size * sizeof *d->stage);
    for (size_t left = lead + tanner_depuncturer_phase(d); left > 0; left -= tanner_min(left, most))
        d->engine->push(d->engine, d->stage, tanner_min(left, most), out);
    d->received = alignment.value;
    d->units = alignment.unit;
    d->staged = 0;
}

/* Returns the first message bit at or after this column, or else the last message bit. */
static size_t message_bit_at(const tanner_code *code, uint32_t column)
{
    return tanner_columns_before(tanner_code_rising_info(code), tanner_code_k(code) - 1, column);
}

uint64_t tanner_depuncturer_output_index(const tanner_depuncturer *d, int64_t value, bool sent)
{
    const size_t n = tanner_code_n(d->code), width = sent ? n : tanner_code_k(d->code);
    if (value < d->alignment.value)
        return d->alignment.unit * width;
    const uint64_t unit = tanner_unit_of_value(d, value);
    /* A frame's first value goes with its first bit, even where that bit is not sent. */
    if (value == tanner_unit_start(d, unit).value)
        return unit * width;
    const size_t offset = tanner_position_at(d, tanner_index_of_value(d, value)) % n;
    return unit * width +
           (sent ? offset : message_bit_at(d->code, tanner_code_sent_columns(d->code)[offset]));
}
