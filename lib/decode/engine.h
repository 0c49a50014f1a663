/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A schedule on one kind of graph. decoder.c feeds it whole units: frames, or instants. */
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
    void (*push)(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out);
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
    /* Makes the input up to the next finish a segment of a longer stream. Its first `lead` units,
     * and with a `body` all that follow those many more, are only there to help. NULL for frames.
     */
    void (*begin_segment)(tanner_engine *engine, size_t lead, size_t body);

    size_t offered; /* Units in the user's call that the next pushes come from. */
    size_t waiting;
    size_t job_units, overlap; /* A good share of work for a thread, and the help on each side. */
    size_t latency, longest_report; /* In message bits. */
};

static inline tanner_ending tanner_engine_finish(tanner_engine *engine, tanner_outlet out)
{
    if (engine->finish)
        return engine->finish(engine, out);
    engine->flush(engine, out);
    return (tanner_ending){0};
}

static inline void tanner_engine_destroy(tanner_engine *engine)
{
    if (engine)
        engine->destroy(engine);
}

/* For a block code, with exactly `frames` frames in the lanes. */
tanner_engine *tanner_frame_lanes_create(const tanner_code *code, const tanner_settings *settings,
                                         const tanner_kernels *kernels, size_t frames,
                                         tanner_error *err);

tanner_engine *tanner_frames_create(const tanner_code *code, const tanner_settings *settings,
                                    const tanner_kernels *kernels, tanner_error *err);

tanner_engine *tanner_stream_create(const tanner_code *code, const tanner_settings *settings,
                                    const tanner_kernels *kernels, tanner_error *err);

/* The engine for one thread. */
static inline tanner_engine *tanner_engine_create(const tanner_code *code,
                                                  const tanner_settings *settings,
                                                  const tanner_kernels *kernels, tanner_error *err)
{
    if (tanner_code_is_convolutional(code))
        return tanner_stream_create(code, settings, kernels, err);
    return tanner_frames_create(code, settings, kernels, err);
}

tanner_engine *tanner_threads_create(const tanner_code *code, const tanner_settings *settings,
                                     const tanner_kernels *kernels, tanner_error *err);

#endif
