/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Depunctures LLRs, and gives them to an engine in whole units: frames, or instants.
 *
 * A *value* counts the LLRs that came in, a *position* and an *index* count along the puncture mask
 * as in tanner/code.h, and a *unit* counts what goes out. An alignment ties these counts
 * together. */
#ifndef TANNER_DECODE_IO_DEPUNCTURE_H
#define TANNER_DECODE_IO_DEPUNCTURE_H

#include "decode/engine.h"
#include "decode/io/frame_sample.h"

/* The unit begins at the position, and the value is the first that is sent from there on. In a
 * periodic code the position gives the phase too. */
typedef struct {
    int64_t value;
    uint64_t unit, position;
} tanner_alignment;

typedef struct {
    const tanner_code *code;
    tanner_pattern *pattern; /* NULL without a mask. */
    size_t mask_period;      /* Less than its length, if the mask is a shorter one repeated. */
    tanner_engine *engine;
    tanner_frame_sample *sample; /* Gets some of the frames, unless it is NULL. */

    tanner_alignment alignment;
    int64_t received;
    uint64_t units; /* The units that the engine has been given. */
    float *stage;   /* The next unit's first `staged` positions. */
    size_t staged, stage_size;
} tanner_depuncturer;

/* Makes the engine too. Release the depuncturer whatever the result. */
bool tanner_depuncturer_init(tanner_depuncturer *d, const tanner_code *code,
                             const tanner_settings *settings, const tanner_kernels *kernels,
                             tanner_error *err);
void tanner_depuncturer_release(tanner_depuncturer *d);

void tanner_depuncturer_push(tanner_depuncturer *d, const float *llrs, size_t count,
                             tanner_outlet out);

/* Hands whole frames of int8 LLRs straight to an engine that takes them. Returns how many of the
 * `count` values that were, which may be none. */
size_t tanner_depuncturer_push_int8(tanner_depuncturer *d, const int8_t *llrs, size_t count,
                                    tanner_outlet out);

/* Makes the next value begin a unit and the mask. Warns if that cuts a unit short. */
tanner_outcome tanner_depuncturer_realign(tanner_depuncturer *d, tanner_outlet out,
                                          tanner_error *err);

/* Drains the engine, judges how the input ended, and starts afresh. */
tanner_outcome tanner_depuncturer_finish(tanner_depuncturer *d, bool terminated, tanner_outlet out,
                                         tanner_error *err);

/* Has a finished engine join a stream at `alignment`, with nothing known of its past. The engine
 * first reports tanner_depuncturer_phase() units that are not the stream's. */
void tanner_depuncturer_join(tanner_depuncturer *d, tanner_alignment alignment, tanner_outlet out);

/* The number of positions after which a unit, the code's period and the mask all begin together. */
uint64_t tanner_depuncturer_cycle(const tanner_depuncturer *d);

/* The rate of the code and the mask together. */
double tanner_sent_rate(const tanner_depuncturer *d);

/* The index in the output that belongs to a value, as tanner_decoder_output_index() defines it.
 * With `sent`, each unit has n outputs in place of k. */
uint64_t tanner_depuncturer_output_index(const tanner_depuncturer *d, int64_t value, bool sent);

static inline size_t tanner_depuncturer_phase(const tanner_depuncturer *d)
{
    return d->alignment.position / tanner_code_n(d->code) % tanner_code_period(d->code);
}

static inline uint64_t tanner_index_at(const tanner_depuncturer *d, uint64_t position)
{
    return d->pattern ? tanner_pattern_index(d->pattern, position) : position;
}

static inline uint64_t tanner_position_at(const tanner_depuncturer *d, uint64_t index)
{
    return d->pattern ? tanner_pattern_position(d->pattern, index) : index;
}

/* The next three functions hold for values and units from the depuncturer's alignment on. */
static inline uint64_t tanner_index_of_value(const tanner_depuncturer *d, int64_t value)
{
    return tanner_index_at(d, d->alignment.position) + (uint64_t)(value - d->alignment.value);
}

static inline uint64_t tanner_unit_of_value(const tanner_depuncturer *d, int64_t value)
{
    const uint64_t position = tanner_position_at(d, tanner_index_of_value(d, value));
    return d->alignment.unit + (position - d->alignment.position) / tanner_code_n(d->code);
}

static inline tanner_alignment tanner_unit_start(const tanner_depuncturer *d, uint64_t unit)
{
    const uint64_t position =
        d->alignment.position + (unit - d->alignment.unit) * tanner_code_n(d->code);
    const uint64_t values =
        tanner_index_at(d, position) - tanner_index_at(d, d->alignment.position);
    return (tanner_alignment){d->alignment.value + (int64_t)values, unit, position};
}

#endif
