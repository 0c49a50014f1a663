/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An engine runs one schedule on one kind of graph. It takes the LLRs of whole units, which are
 * frames or the instants of a stream.
 *
 * Where the settings ask for soft output, an engine's reports hold an LLR for every column of H,
 * unit after unit, with positive for 1. The output stage picks the user's LLRs from these. */
#ifndef TANNER_DECODE_ENGINE_H
#define TANNER_DECODE_ENGINE_H

#include "decode/settings.h"
#include "kernels/kernels.h"

#include <tanner/decode.h>

typedef struct {
    tanner_report_sink *sink;
    void *user;
} tanner_outlet;

/* Whether the end of a stream's tail was found, and for how many instants the input went on after
 * it. The excess is negative if part of the guard never came. */
typedef struct {
    bool found;
    int64_t excess;
} tanner_ending;

typedef struct tanner_engine tanner_engine;

/* The first member of each engine. */
struct tanner_engine {
    void (*push)(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out);
    /* Decodes the units that are `waiting`. NULL if units never wait. */
    void (*flush)(tanner_engine *engine, tanner_outlet out);
    /* Reports all that is left and starts afresh. The last report holds the last unit of the
     * message. NULL if a flush does as much. */
    tanner_ending (*finish)(tanner_engine *engine, tanner_outlet out);
    /* Takes new settings after a flush, and keeps the undecided bits. NULL for frames. */
    bool (*retune)(tanner_engine *engine, const tanner_settings *settings, tanner_error *err);
    void (*destroy)(tanner_engine *engine);
    /* Makes the input up to the next finish a job, which is a part of a longer stream. Its first
     * `lead` units are overlap, which helps decoding but is not reported. Unless `body` is 0, so is
     * all that follows the next `body` units. NULL for frames. */
    void (*begin_job)(tanner_engine *engine, size_t lead, size_t body);

    size_t offered; /* The units in the user's call that the next pushes come from. */
    /* Whether it can take the LLRs of input=int8 as they are, and whether this push brings those.
     */
    bool takes_int8, given_int8;
    size_t waiting;
    size_t job_units, overlap;      /* The units in a thread's job, and its overlap on each side. */
    size_t latency, longest_report; /* In message bits. */
};

static inline tanner_ending tanner_engine_finish(tanner_engine *engine, tanner_outlet out)
{
    if (engine->finish)
        return engine->finish(engine, out);
    if (engine->flush)
        engine->flush(engine, out);
    return (tanner_ending){false, 0};
}

static inline void tanner_engine_destroy(tanner_engine *engine)
{
    if (engine)
        engine->destroy(engine);
}

/* A way to make engines. The rows of tables.h say which rule and schedule get which. */
struct tanner_engine_type {
    /* Refuses options that the engine cannot obey, and gives "auto" a value where the engine's
     * differs from the usual one. `schedule` is settled already. May be NULL. */
    bool (*settle)(tanner_options *options, const tanner_code *code, tanner_error *err);
    /* Makes the engine for one thread. */
    tanner_engine *(*create)(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err);
};

/* For frames. */
extern const tanner_engine_type tanner_lanes_engine, tanner_shuffled_engine, tanner_wbf_engine,
    tanner_dynamic_engine, tanner_majority_engine, tanner_bit_flip_engine;
/* For streams. */
extern const tanner_engine_type tanner_layered_stream_engine, tanner_layered_periodic_engine,
    tanner_pipeline_engine, tanner_dynamic_stream_engine;

static inline tanner_engine *tanner_engine_create(const tanner_code *code,
                                                  const tanner_settings *settings,
                                                  const tanner_kernels *kernels, tanner_error *err)
{
    return settings->engine_type->create(code, settings, kernels, err);
}

#endif
