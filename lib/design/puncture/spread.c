/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The methods that walk through the bits in a fixed or a random order. */
#include "design/puncture/methods.h"

/* The bits that are sent, in random order. */
static uint32_t *shuffle(tanner_picks *picks, tanner_error *err)
{
    const tanner_adjacency *graph = picks->graph;
    uint32_t *bits = tanner_alloc(graph->positions, sizeof *bits, err);
    for (size_t i = 0; bits && i < graph->positions; i++) {
        const uint32_t other = tanner_random_below(&picks->random, i + 1);
        bits[i] = bits[other];
        bits[other] = graph->var_at[i];
    }
    return bits;
}

bool tanner_pick_at_random(tanner_picks *picks, tanner_error *err)
{
    uint32_t *bits = shuffle(picks, err);
    while (bits && picks->count < picks->wanted)
        tanner_pick(picks, bits[picks->count]);
    tanner_free(bits);
    return picks->count == picks->wanted;
}

bool tanner_pick_from_end(tanner_picks *picks, tanner_error *err)
{
    (void)err;
    while (picks->count < picks->wanted)
        tanner_pick(picks, picks->graph->var_at[picks->graph->positions - 1 - picks->count]);
    return true;
}

/* The bit's checks for which `values` has this value. */
static size_t count_checks(const tanner_adjacency *graph, size_t bit, const uint32_t *values,
                           uint32_t value)
{
    size_t count = 0;
    for (size_t i = graph->var_start[bit]; i < graph->var_start[bit + 1]; i++)
        count += values[graph->check_of[graph->edge_at[i]]] == value;
    return count;
}

/* Picks bits that have a check without punctures, and share none with each other. */
static void spread_round(tanner_picks *picks, const uint32_t *bits, uint32_t *punctures,
                         uint32_t *taken_in, uint32_t round)
{
    const tanner_adjacency *graph = picks->graph;
    for (size_t i = 0; i < graph->positions && picks->count < picks->wanted; i++) {
        const uint32_t bit = bits[i];
        if (picks->missing[bit] || count_checks(graph, bit, punctures, 0) == 0 ||
            count_checks(graph, bit, taken_in, round) > 0)
            continue;
        tanner_pick(picks, bit);
        for (size_t j = graph->var_start[bit]; j < graph->var_start[bit + 1]; j++) {
            punctures[graph->check_of[graph->edge_at[j]]]++;
            taken_in[graph->check_of[graph->edge_at[j]]] = round;
        }
    }
}

/* Rounds of bits that lie far apart. Once none is left, the bits in the fewest checks on which
 * exactly one of those relies. */
bool tanner_pick_by_spread(tanner_picks *picks, tanner_error *err)
{
    const tanner_adjacency *graph = picks->graph;
    uint32_t *punctures = tanner_alloc(2 * graph->checks, sizeof *punctures, err), *bits = NULL;
    if (!punctures)
        return false;
    for (size_t e = 0; e < graph->edges; e++)
        punctures[graph->check_of[e]] += picks->missing[graph->var_of[e]];
    size_t before = SIZE_MAX;
    for (uint32_t round = 1; picks->count != before; round++) {
        before = picks->count;
        tanner_free(bits);
        bits = shuffle(picks, err);
        if (bits)
            spread_round(picks, bits, punctures, punctures + graph->checks, round);
    }
    for (size_t relied = 0; bits && picks->count < picks->wanted; relied++)
        for (size_t i = 0; i < graph->positions && picks->count < picks->wanted; i++)
            if (!picks->missing[bits[i]] && count_checks(graph, bits[i], punctures, 1) == relied)
                tanner_pick(picks, bits[i]);
    const bool ok = bits != NULL;
    tanner_free(bits);
    tanner_free(punctures);
    return ok;
}
