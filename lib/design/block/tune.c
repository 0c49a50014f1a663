/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The degrees leave open which variable nodes share a check node, and that matters: giving all
 * check nodes the same mix of degrees can cost 0.3 dB. So EXIT analysis tunes the base matrix. */
#include "design/block/build.h"

#include "design/analysis/protograph.h"
#include "design/choice.h"

#include <math.h>

#define MOST_ENTRIES 200000
#define MOST_EDGES 5000
#define ITERATIONS 70
#define TRIES_PER_EDGE 10
#define MOST_TRIES 6000
#define WORST_DB 20

typedef struct {
    const tanner_outline *outline;
    tanner_random *random;
    uint8_t *base;
    size_t count;
    tanner_entry *edges; /* The edges of the message columns. */
} tuner;

bool tanner_can_tune(const tanner_outline *o)
{
    return o->z > 1 && (uint64_t)o->rows * o->columns <= MOST_ENTRIES && o->edges <= MOST_EDGES &&
           o->column_degree[0] != o->column_degree[o->columns - o->rows - 1];
}

static uint8_t *entry(const tuner *t, size_t row, size_t column)
{
    return &t->base[row * t->outline->columns + column];
}

/* Gives each column the rows with the most room. */
static void fill(tuner *t, double *room)
{
    const tanner_outline *o = t->outline;
    for (size_t row = 0; row < o->rows; row++) {
        room[row] = o->row_degree[row];
        for (size_t column = 0; column < o->columns; column++)
            room[row] -= *entry(t, row, column);
    }
    for (uint32_t column = 0; column < o->columns - o->rows; column++) {
        for (size_t i = 0; i < o->column_degree[column]; i++) {
            uint32_t best = 0;
            size_t ties = 0;
            for (uint32_t row = 0; row < o->rows; row++)
                if (!*entry(t, row, column) &&
                    tanner_takes_over(t->random, tanner_compare_keys(room + row, room + best, 1),
                                      &ties))
                    best = row;
            room[best]--;
            *entry(t, best, column) = 1;
            t->edges[t->count++] = (tanner_entry){best, column, 0, 0};
        }
    }
}

/* Two edges swap their rows, which changes no degree. Doing it again undoes it. */
static bool swap(const tuner *t, tanner_entry *a, tanner_entry *b)
{
    if (*entry(t, a->row, b->column) || *entry(t, b->row, a->column))
        return false;
    *entry(t, a->row, a->column) = *entry(t, b->row, b->column) = 0;
    *entry(t, a->row, b->column) = *entry(t, b->row, a->column) = 1;
    const uint32_t row = a->row;
    a->row = b->row;
    b->row = row;
    return true;
}

/* Keeps each swap that saves iterations, and lowers Eb/N0 as they are saved. */
static bool climb(const tuner *t, const tanner_design *design, tanner_protograph_exit *analysis,
                  tanner_error *err)
{
    const tanner_outline *o = t->outline;
    const tanner_protograph graph = {o->rows, o->columns, o->columns, t->base, NULL};
    const size_t tries = tanner_min(TRIES_PER_EDGE * t->count, MOST_TRIES);
    double db = WORST_DB, effort = 0;
    for (size_t i = 0, tuned = 0; i < tries; i++) {
        if (effort < 0.9 * ITERATIONS && (i == 0 || i > tuned + TRIES_PER_EDGE)) {
            db = tanner_protograph_threshold(analysis, &graph, ITERATIONS, db);
            if (isinf(db))
                return true;
            effort = tanner_protograph_effort(analysis, &graph, db, ITERATIONS);
            tuned = i;
        }
        if (!tanner_task_go_on(design, "tuning the base matrix", (double)i / (double)tries, err))
            return false;
        tanner_entry *a = t->edges + tanner_random_below(t->random, t->count);
        tanner_entry *b = t->edges + tanner_random_below(t->random, t->count);
        if (o->column_degree[a->column] == o->column_degree[b->column] || !swap(t, a, b))
            continue;
        const double now = tanner_protograph_effort(analysis, &graph, db, (size_t)effort + 1);
        if (now < effort)
            effort = now;
        else
            swap(t, a, b);
    }
    return true;
}

bool tanner_tune_base(const tanner_design *design, const tanner_outline *outline, uint8_t *base,
                      tanner_random *random, tanner_error *err)
{
    tuner t = {.outline = outline, .random = random};
    t.base = base;
    tanner_pool pool = {0};
    t.edges = tanner_pool_alloc(&pool, outline->edges, sizeof *t.edges, err);
    double *room = tanner_pool_alloc(&pool, outline->rows, sizeof *room, err);
    tanner_protograph_exit *analysis =
        tanner_protograph_exit_create(outline->rows, outline->columns, &pool, err);
    if (analysis)
        fill(&t, room);
    const bool ok = analysis && climb(&t, design, analysis, err);
    tanner_pool_free(&pool);
    return ok;
}
