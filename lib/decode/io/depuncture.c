/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/depuncture.h"

#include "base/error.h"
#include "base/memory.h"

#include <inttypes.h>
#include <string.h>

/* Values that are depunctured at a time, if a unit has fewer. */
#define STAGE_VALUES 4096

bool tanner_feeder_init(tanner_feeder *f, const tanner_code *code, const char *mask,
                        tanner_error *err)
{
    *f = (tanner_feeder){.code = code,
                         .stage_size = tanner_round_up(STAGE_VALUES, tanner_code_n(code))};
    f->stage = tanner_alloc(f->stage_size, sizeof *f->stage, err);
    if (f->stage && *mask)
        f->pattern = tanner_pattern_create(mask, err);
    return f->stage && (f->pattern || !*mask);
}

void tanner_feeder_release(tanner_feeder *f)
{
    tanner_engine_destroy(f->engine);
    tanner_pattern_destroy(f->pattern);
    tanner_free(f->stage);
}

static void push_units(tanner_feeder *f, const float *soft, size_t units, tanner_outlet out)
{
    f->engine->push(f->engine, soft, units, out);
    f->units += units;
}

static void push_stage(tanner_feeder *f, tanner_outlet out)
{
    const size_t n = tanner_code_n(f->code), units = f->staged / n;
    if (units == 0)
        return;
    push_units(f, f->stage, units, out);
    f->staged %= n;
    memmove(f->stage, f->stage + units * n, f->staged * sizeof(float));
}

static void push_plain(tanner_feeder *f, const float *soft, size_t count, tanner_outlet out)
{
    const size_t n = tanner_code_n(f->code);
    while (count > 0) {
        size_t taken = 0;
        if (f->staged == 0 && count >= n) {
            taken = count - count % n;
            push_units(f, soft, count / n, out);
        } else {
            taken = tanner_min(count, n - f->staged);
            memcpy(f->stage + f->staged, soft, taken * sizeof(float));
            f->staged += taken;
            push_stage(f, out);
        }
        soft += taken;
        count -= taken;
    }
}

static uint64_t next_unit_position(const tanner_feeder *f)
{
    return tanner_place_of_unit(f, f->units).position;
}

/* Fills in erasures up to the next value to come, but begins no unit for erasures alone. */
static void push_punctured(tanner_feeder *f, const float *soft, tanner_outlet out)
{
    const size_t n = tanner_code_n(f->code);
    const uint64_t index = tanner_index_of_value(f, f->received);
    const uint64_t next_value = tanner_position_at(f, index);
    const uint64_t unit_end = (tanner_position_at(f, index - 1) / n + 1) * n;
    const uint64_t end = next_value < unit_end ? next_value : unit_end;
    for (uint64_t at = next_unit_position(f) + f->staged; at < end;) {
        const size_t room = f->stage_size - f->staged, count = end - at < room ? end - at : room;
        soft += tanner_depuncture(f->pattern, at, soft, f->stage + f->staged, count);
        f->staged += count;
        at += count;
        push_stage(f, out);
    }
}

void tanner_feeder_push(tanner_feeder *f, const float *soft, size_t count, tanner_outlet out)
{
    f->received += (int64_t)count;
    if (f->pattern && count > 0)
        push_punctured(f, soft, out);
    else
        push_plain(f, soft, count, out);
}

/* Erasures alone are what a depuncturer leaves behind. */
static bool has_partial_unit(const tanner_feeder *f)
{
    for (size_t i = 0; i < f->staged; i++)
        if (f->stage[i] < 0 || f->stage[i] > 0)
            return true;
    return false;
}

static void push_partial_unit(tanner_feeder *f, tanner_outlet out)
{
    memset(f->stage + f->staged, 0, (tanner_code_n(f->code) - f->staged) * sizeof(float));
    push_units(f, f->stage, 1, out);
}

static const char *a_unit(const tanner_feeder *f)
{
    return tanner_code_is_convolutional(f->code) ? "an instant" : "a frame";
}

static size_t mask_length(const tanner_feeder *f)
{
    return f->pattern ? tanner_pattern_length(f->pattern) : 1;
}

static uint64_t least_multiple(uint64_t a, uint64_t b)
{
    uint64_t divisor = a;
    for (uint64_t rest = b; rest > 0;) {
        const uint64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return a / divisor * b;
}

uint64_t tanner_feeder_cycle(const tanner_feeder *f)
{
    return least_multiple((uint64_t)tanner_code_n(f->code) * tanner_code_period(f->code),
                          mask_length(f));
}

/* A position that begins the mask, and if any does, at the same phase of the code's period. */
static uint64_t with_new_mask(const tanner_feeder *f, uint64_t position)
{
    const uint64_t period = (uint64_t)tanner_code_n(f->code) * tanner_code_period(f->code);
    const uint64_t cycle = tanner_feeder_cycle(f);
    for (uint64_t at = position % period; at < cycle && period > tanner_code_n(f->code);
         at += period)
        if (at % mask_length(f) == 0)
            return at;
    return 0;
}

/* The nearer end of a partial unit is taken for the right one, so that a value lost or gained
 * leaves the number of units as it was. */
tanner_outcome tanner_feeder_realign(tanner_feeder *f, tanner_outlet out, tanner_error *err)
{
    if (f->staged == 0 && next_unit_position(f) % mask_length(f) == 0)
        return TANNER_DONE;
    const size_t n = tanner_code_n(f->code), found = f->staged;
    const bool partial = has_partial_unit(f), kept = f->units > 0 && 2 * found >= n;
    if (kept)
        push_partial_unit(f, out);
    f->place = (tanner_place){f->received, f->units, with_new_mask(f, next_unit_position(f))};
    f->staged = 0;
    if (!partial)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "a new start comes after %" PRId64 " values, %zu into %s of %zu, which is %s",
                     f->received, found, a_unit(f), n, kept ? "filled with erasures" : "dropped");
    return TANNER_WARNING;
}

static tanner_outcome finish_partial_unit(tanner_feeder *f, bool terminated, tanner_outlet out,
                                          tanner_error *err)
{
    if (!has_partial_unit(f))
        return TANNER_DONE;
    const size_t n = tanner_code_n(f->code);
    const bool stream = tanner_code_is_convolutional(f->code);
    if (stream ? terminated : f->staged > n / 2)
        push_partial_unit(f, out);
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "the input ends after %" PRId64 " values, %zu into %s of %zu", f->received,
                     f->staged, a_unit(f), n);
    if (stream && !terminated)
        return TANNER_WARNING;
    tanner_error_append(err,
                        "; its end was lost, or the code or puncture mask is not the encoder's%s",
                        stream ? "; ending=open suits a recording that was cut off" : "");
    return TANNER_FAILED;
}

/* `outcome` is that of the last unit, which no longer matters once the tail's end is found. */
static tanner_outcome judge_tail(const tanner_feeder *f, size_t tail, tanner_ending ending,
                                 tanner_outcome outcome, tanner_error *err)
{
    if (ending.found && (ending.excess != 0 || outcome != TANNER_DONE)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input ends after %" PRId64 " values, %s "
                         "its tail does; the message has its full length",
                         f->received, ending.excess > 0 ? "later than" : "a few before");
        return TANNER_WARNING;
    }
    if (outcome == TANNER_FAILED || f->units == 0 || f->units >= tail)
        return outcome;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "the stream has %" PRIu64 " instants, but its tail alone takes "
                     "%zu; use ending=open for a stream without a tail",
                     f->units, tail);
    return TANNER_FAILED;
}

tanner_outcome tanner_feeder_finish(tanner_feeder *f, bool terminated, tanner_outlet out,
                                    tanner_error *err)
{
    tanner_outcome outcome = finish_partial_unit(f, terminated, out, err);
    outcome = judge_tail(f, terminated ? tanner_code_tail(f->code) : 0,
                         tanner_engine_finish(f->engine, out), outcome, err);
    f->place = (tanner_place){0};
    f->received = 0;
    f->units = f->staged = 0;
    return outcome;
}

void tanner_feeder_join(tanner_feeder *f, tanner_place place, tanner_outlet out)
{
    const size_t most = f->stage_size / tanner_code_n(f->code), lead = f->engine->overlap;
    f->place = place;
    f->engine->begin_segment(f->engine, lead, 0);
    memset(f->stage, 0, f->stage_size * sizeof *f->stage);
    for (size_t left = lead + tanner_feeder_phase(f); left > 0; left -= tanner_min(left, most))
        f->engine->push(f->engine, f->stage, tanner_min(left, most), out);
    f->received = place.value;
    f->units = place.unit;
    f->staged = 0;
}

/* The first message bit from this column on, else the last. */
static size_t message_bit_at(const tanner_code *code, uint32_t column)
{
    const uint32_t *const info = tanner_code_info_columns(code);
    size_t low = 0, high = tanner_code_k(code) - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (info[middle] < column)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint64_t tanner_feeder_output_index(const tanner_feeder *f, int64_t value, bool sent)
{
    const size_t n = tanner_code_n(f->code), width = sent ? n : tanner_code_k(f->code);
    if (value < f->place.value)
        return f->place.unit * width;
    const uint64_t unit = tanner_unit_of_value(f, value);
    /* A frame's first value goes with its first bit, even where that bit is not sent. */
    if (value == tanner_place_of_unit(f, unit).value)
        return unit * width;
    const size_t place = tanner_position_at(f, tanner_index_of_value(f, value)) % n;
    return unit * width +
           (sent ? place : message_bit_at(f->code, tanner_code_sent_columns(f->code)[place]));
}
