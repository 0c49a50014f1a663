/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/memory.h"

#include <tanner/modem.h>

#include <string.h>

struct tanner_level_estimator {
    tanner_demapper *demapper;
    size_t window, width; /* The width is the floats of a symbol. */
    float *symbols;       /* Up to a window of those that were given out, then those that wait. */
    size_t earlier, waiting;
};

tanner_level_estimator *tanner_level_estimator_create(const tanner_constellation *constellation,
                                                      size_t window, tanner_error *err)
{
    if (window < TANNER_MIN_LEVEL_WINDOW || window > TANNER_MAX_LEVEL_WINDOW) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "window: found %zu; use %d to %d symbols", window,
                         TANNER_MIN_LEVEL_WINDOW, TANNER_MAX_LEVEL_WINDOW);
        return NULL;
    }
    tanner_level_estimator *const e = tanner_alloc(1, sizeof *e, err);
    if (!e)
        return NULL;
    e->window = window;
    e->width = 2 * tanner_constellation_samples(constellation);
    e->demapper = tanner_demapper_create(constellation, "exact", err);
    e->symbols = tanner_alloc(2 * window, e->width * sizeof(float), err);
    if (e->demapper && e->symbols)
        return e;
    tanner_level_estimator_destroy(e);
    return NULL;
}

void tanner_level_estimator_destroy(tanner_level_estimator *e)
{
    if (!e)
        return;
    tanner_demapper_destroy(e->demapper);
    tanner_free(e->symbols);
    tanner_free(e);
}

void tanner_level_estimator_push(tanner_level_estimator *e, const float *symbols, size_t count,
                                 tanner_symbol_sink *sink, void *user)
{
    for (size_t done = 0, piece; done < count; done += piece) {
        piece = tanner_min(count - done, e->window - e->waiting);
        memcpy(e->symbols + (e->earlier + e->waiting) * e->width, symbols + done * e->width,
               piece * e->width * sizeof(float));
        e->waiting += piece;
        if (e->waiting == e->window)
            tanner_level_estimator_flush(e, sink, user);
    }
}

size_t tanner_level_estimator_waiting(const tanner_level_estimator *e)
{
    return e->waiting;
}

void tanner_level_estimator_flush(tanner_level_estimator *e, tanner_symbol_sink *sink, void *user)
{
    if (e->waiting == 0)
        return;
    const size_t held = e->earlier + e->waiting, count = tanner_min(held, e->window);
    memmove(e->symbols, e->symbols + (held - count) * e->width, count * e->width * sizeof(float));
    sink(user, e->symbols + (count - e->waiting) * e->width, e->waiting,
         tanner_demapper_estimate(e->demapper, e->symbols, count));
    e->earlier = count;
    e->waiting = 0;
}

void tanner_level_estimator_finish(tanner_level_estimator *e, tanner_symbol_sink *sink, void *user)
{
    tanner_level_estimator_flush(e, sink, user);
    e->earlier = 0;
}
