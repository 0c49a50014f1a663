/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chooses how many frames share the lanes, and gives a lone frame a decoder of its own. Results are
 * the same either way. */
#include "base/memory.h"
#include "decode/block/frame_plan.h"
#include "decode/block/shortcuts/shortcuts.h"

#include <math.h>

/* Costs count in updates of one chunk of each edge. A layer costs this much whatever its length,
 * mostly in waiting for the one before it. */
#define LAYER_COST 0.6
/* Moving a frame in and out touches every chunk of each column, and a few more. */
#define MOVE_COST 0.7
#define MOVE_EXTRA_CHUNKS 2
/* A frame usually takes the first many iterations, and the second times 1 - rate more. */
#define LEAST_ITERATIONS 3
#define MORE_ITERATIONS 7
/* More frames must gain this much, since they wait for each other and crowd the cache. */
#define WORTHWHILE 0.95
/* The messages that still fit a second-level cache. */
#define MOST_MESSAGES 400000

typedef struct {
    tanner_engine engine;
    tanner_engine *shared, *lone;
    size_t most_alone; /* So many frames are quicker one by one than in shared lanes. */
} chooser;

static double chunks_of(const tanner_graph *graph, size_t frames, size_t width)
{
    return (double)tanner_round_up(graph->z * frames, width) / TANNER_LANES;
}

static double iteration_cost(const tanner_graph *graph, size_t frames, size_t width)
{
    return chunks_of(graph, frames, width) + LAYER_COST;
}

static double frame_cost(const tanner_graph *graph, size_t frames, size_t width)
{
    const double chunks = chunks_of(graph, frames, width) + MOVE_EXTRA_CHUNKS;
    const double iterations =
        LEAST_ITERATIONS + MORE_ITERATIONS * fmin((double)graph->rows / graph->columns, 0.5);
    return iterations * iteration_cost(graph, frames, width) / (double)frames +
           MOVE_COST * chunks * (double)graph->columns / graph->row_start[graph->rows];
}

size_t tanner_frames_in_lanes(const tanner_graph *graph, size_t width)
{
    if (graph->z == 1)
        return TANNER_LANES;
    const size_t ones = graph->z * graph->row_start[graph->rows];
    size_t best = 1;
    for (size_t frames = 2; frames <= TANNER_FRAME_GROUP && frames * ones <= MOST_MESSAGES;
         frames *= 2)
        if (frame_cost(graph, frames, width) < WORTHWHILE * frame_cost(graph, best, width))
            best = frames;
    return best;
}

/* Floats crowd the cache four times sooner, so only lanes that would be empty justify a second
 * frame. */
static size_t count_frames(const tanner_graph *graph, bool in_float, size_t width)
{
    const size_t frames = tanner_frames_in_lanes(graph, width), z = graph->z;
    if (!in_float || z <= TANNER_LANES / 2 || frames == 1)
        return frames;
    return tanner_divide_up(2 * z, TANNER_LANES) < 2 * tanner_divide_up(z, TANNER_LANES) ? 2 : 1;
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    chooser *const c = (chooser *)engine;
    tanner_engine *const chosen =
        engine->waiting == 0 && engine->offered <= c->most_alone ? c->lone : c->shared;
    chosen->given_int8 = engine->given_int8;
    chosen->push(chosen, llrs, units, out);
    engine->waiting = c->shared->waiting;
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    tanner_engine *const shared = ((chooser *)engine)->shared;
    shared->flush(shared, out);
    engine->waiting = 0;
}

static void destroy(tanner_engine *engine)
{
    chooser *const c = (chooser *)engine;
    tanner_engine_destroy(c->shared);
    tanner_engine_destroy(c->lone);
    tanner_free(c);
}

tanner_engine *tanner_lanes_choose(tanner_lanes_maker *make, const tanner_code *code,
                                   const tanner_settings *settings, const tanner_kernels *kernels,
                                   tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t width =
        (settings->in_float ? tanner_word_lanes(kernels) : tanner_byte_lanes(kernels))->width;
    const size_t frames = count_frames(graph, settings->in_float, width);
    const size_t most_alone =
        (size_t)(iteration_cost(graph, frames, width) / iteration_cost(graph, 1, width) - 0.01);
    if (most_alone == 0 || graph->z == 1)
        return tanner_frame_engine(make(code, settings, kernels, frames, 1, err));

    chooser *const c = tanner_alloc(1, sizeof *c, err);
    if (!c)
        return NULL;
    c->most_alone = most_alone;
    c->shared = tanner_frame_engine(make(code, settings, kernels, frames, 1, err));
    c->lone = tanner_frame_engine(make(code, settings, kernels, 1, 1, err));
    if (!c->shared || !c->lone) {
        destroy(&c->engine);
        return NULL;
    }
    c->engine = *c->shared;
    c->engine.push = push;
    c->engine.flush = flush;
    c->engine.destroy = destroy;
    return &c->engine;
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    return tanner_lanes_choose(settings->shortcuts ? tanner_shortcuts_create : tanner_lanes_create,
                               code, settings, kernels, err);
}

const tanner_engine_type tanner_lanes_engine = {.create = create};
