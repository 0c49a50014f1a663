/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A schedule on one kind of graph. decoder.c feeds it whole units: frames, or instants.
 *
 * Where the settings ask for soft output, an engine's reports hold it for every column of H, unit
 * after unit, in LLR units and with positive for 1. decoder.c picks the user's from them. */
#ifndef TANNER_DECODE_ENGINE_H
#define TANNER_DECODE_ENGINE_H

#include "decode/settings.h"
#include "kernels/kernels.h"

#include <tanner/decode.h>

typedef struct {
    tanner_report_sink *sink;
    void *user;
} tanner_outlet;

/* Whether the end of a stream's tail was found, and how many instants the input went on after it:
 * fewer than none if part of the guard never came. */
typedef struct {
    bool found;
    int64_t excess;
} tanner_ending;

typedef struct tanner_engine tanner_engine;

/* The first member of each engine. */
struct tanner_engine {
    void (*push)(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out);
    /* Decodes the units that are `waiting`; NULL if there never are any. */
    void (*flush)(tanner_engine *engine, tanner_outlet out);
    /* Reports all that is left and starts afresh. The last report holds the last unit of message.
     * NULL if that takes only a flush.
     */
    tanner_ending (*finish)(tanner_engine *engine, tanner_outlet out);
    /* Takes new settings after a flush, and keeps what is in flight. NULL if a flush leaves nothing
     * in flight. */
    bool (*retune)(tanner_engine *engine, const tanner_settings *settings, tanner_error *err);
    void (*destroy)(tanner_engine *engine);
    /* Makes the input up to the next finish a job of a longer stream. Its first `lead` units,
     * and with a `body` all that follow those many more, are only there to help. NULL for frames.
     */
    void (*begin_job)(tanner_engine *engine, size_t lead, size_t body);

    size_t offered; /* Units in the user's call that the next pushes come from. */
    size_t waiting;
    size_t job_units, overlap; /* A good share of work for a thread, and the help on each side. */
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
    /* Refuses what it cannot do, and gives "auto" its own meanings where they differ from the usual
     * ones, which follow. `schedule` is settled already. May be NULL. */
    bool (*settle)(tanner_options *options, const tanner_code *code, tanner_error *err);
    /* The engine for one thread. */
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
