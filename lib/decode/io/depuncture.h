/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Depunctures soft values and gives them to an engine in whole units: frames, or instants.
 *
 * A *value* counts what came in, a *position* and an *index* count along the puncture mask as in
 * tanner/code.h, and a *unit* counts what goes out. A place ties the three together. */
#ifndef TANNER_DECODE_IO_DEPUNCTURE_H
#define TANNER_DECODE_IO_DEPUNCTURE_H

#include "decode/engine.h"

/* The unit begins at the position, and the value is the first that is sent from there on. In a
 * periodic code the position gives the phase too. */
typedef struct {
    int64_t value;
    uint64_t unit, position;
} tanner_place;

typedef struct {
    const tanner_code *code;
    tanner_pattern *pattern; /* Or NULL. */
    tanner_engine *engine;

    tanner_place place;
    int64_t received;
    uint64_t units; /* Given to the engine. */
    float *stage;   /* The next unit's first `staged` positions. */
    size_t staged, stage_size;
} tanner_feeder;

/* Leaves `engine` to the caller to set. Release the feeder whatever the result; that destroys the
 * engine too. */
bool tanner_feeder_init(tanner_feeder *f, const tanner_code *code, const char *mask,
                        tanner_error *err);
void tanner_feeder_release(tanner_feeder *f);

void tanner_feeder_push(tanner_feeder *f, const float *soft, size_t count, tanner_outlet out);

/* Makes the next value begin a unit and the mask. Warns if that cuts a unit short. */
tanner_outcome tanner_feeder_realign(tanner_feeder *f, tanner_outlet out, tanner_error *err);

/* Drains the engine, judges how the input ended, and starts afresh. */
tanner_outcome tanner_feeder_finish(tanner_feeder *f, bool terminated, tanner_outlet out,
                                    tanner_error *err);

/* Has a finished engine join a stream at `place`, with nothing known of its past. The engine first
 * reports tanner_feeder_phase() units that are not the stream's. */
void tanner_feeder_join(tanner_feeder *f, tanner_place place, tanner_outlet out);

/* The positions after which the units, the code's period and the mask all begin together. */
uint64_t tanner_feeder_cycle(const tanner_feeder *f);

/* Where a value stands in the output, as tanner_decoder_output_index() says. With `sent`, a unit
 * gives out its n positions. */
uint64_t tanner_feeder_output_index(const tanner_feeder *f, int64_t value, bool sent);

static inline size_t tanner_feeder_phase(const tanner_feeder *f)
{
    return f->place.position / tanner_code_n(f->code) % tanner_code_period(f->code);
}

static inline uint64_t tanner_index_at(const tanner_feeder *f, uint64_t position)
{
    return f->pattern ? tanner_pattern_index(f->pattern, position) : position;
}

static inline uint64_t tanner_position_at(const tanner_feeder *f, uint64_t index)
{
    return f->pattern ? tanner_pattern_position(f->pattern, index) : index;
}

/* These take values and units from the feeder's place on. */
static inline uint64_t tanner_index_of_value(const tanner_feeder *f, int64_t value)
{
    return tanner_index_at(f, f->place.position) + (uint64_t)(value - f->place.value);
}

static inline uint64_t tanner_unit_of_value(const tanner_feeder *f, int64_t value)
{
    const uint64_t position = tanner_position_at(f, tanner_index_of_value(f, value));
    return f->place.unit + (position - f->place.position) / tanner_code_n(f->code);
}

static inline tanner_place tanner_place_of_unit(const tanner_feeder *f, uint64_t unit)
{
    const uint64_t position = f->place.position + (unit - f->place.unit) * tanner_code_n(f->code);
    const uint64_t values = tanner_index_at(f, position) - tanner_index_at(f, f->place.position);
    return (tanner_place){f->place.value + (int64_t)values, unit, position};
}

#endif
