/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ways to choose the bits that are left out, one after the other. The terms and the methods
 * recovery, grouping and spread are those of the thesis that docs/reference/papers.md cites.
 *
 * A bit that is sent has the *recovery order* 0. A punctured one has order k if it first gets a
 * non-zero message in iteration k, from its *surviving* checks: those whose other bits all have
 * lower orders. */
#ifndef TANNER_DESIGN_METHODS_H
#define TANNER_DESIGN_METHODS_H

#include "base/random.h"
#include "design/adjacency.h"
#include "design/task.h"

#define TANNER_NEVER UINT32_MAX

typedef struct {
    const tanner_design *design;
    const tanner_adjacency *graph;
    tanner_random random;
    size_t wanted;
    bool has_budget; /* The method is one of several, and gives up rather than take minutes. */

    size_t count; /* A method may find fewer than are wanted. */
    uint32_t *bits;
    uint8_t *missing; /* For each bit: picked, or never sent. */
} tanner_picks;

typedef bool tanner_method(tanner_picks *picks, tanner_error *err);

tanner_method tanner_pick_by_recovery, tanner_pick_by_grouping, tanner_pick_by_spread,
    tanner_pick_at_random;
/* Recovery among the bits of the lowest degrees; from the last bit backward; and whole columns of
 * the protograph, by their threshold. */
tanner_method tanner_pick_low_degrees, tanner_pick_from_end, tanner_pick_by_protograph;

static inline void tanner_pick(tanner_picks *picks, uint32_t bit)
{
    picks->bits[picks->count++] = bit;
    picks->missing[bit] = 1;
}

static inline bool tanner_picks_go_on(const tanner_picks *picks, const char *stage,
                                      tanner_error *err)
{
    return tanner_task_go_on(picks->design, stage, (double)picks->count / (double)picks->wanted,
                             err);
}

/* Fills in each bit's order, or TANNER_NEVER. */
bool tanner_recovery_orders(const tanner_adjacency *graph, const uint8_t *missing, uint32_t *order,
                            tanner_error *err);

/* The highest order among the other edges of this one's check. */
static inline uint32_t tanner_edge_wait(const tanner_adjacency *graph, const uint32_t *order,
                                        size_t edge)
{
    const uint32_t *start = graph->check_start + graph->check_of[edge];
    uint32_t wait = 0;
    for (size_t e = start[0]; e < start[1]; e++) {
        const uint32_t other = e == edge ? 0 : order[graph->var_of[e]];
        wait = other > wait ? other : wait;
    }
    return wait;
}

/* Adds the results about orders, surviving checks and recovery errors at an Es/N0 in dB. */
bool tanner_put_recovery(tanner_design *design, const tanner_picks *picks, double esn0,
                         tanner_error *err);

/* Higher orders are reported as one. */
#define TANNER_MOST_ORDERS 30

/* Adds pairs of an order, from `first` on, and its value. That is divided by `counts` if they are
 * given. The list ends where a count, or else a value, is 0. */
void tanner_put_by_order(tanner_design *design, const char *key, int first, const double *values,
                         const double *counts);

/* Adds the error rates that a decoder shows for each order, on so many bits at an Es/N0 in dB. */
bool tanner_put_measured_recovery(tanner_design *design, const char *mask, double esn0, double bits,
                                  size_t iterations, tanner_error *err);

#endif
