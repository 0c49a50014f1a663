/* SPDX-License-Identifier: GPL-3.0-or-later */
/* RBP and node-wise RBP (Vila Casado, Griot and Wesel), EDS (Gong, Liu, Ye and Han) and modified
 * EDS, as Mu-Chen Wu's thesis gives them.
 *
 * EDS ranks variable nodes by the last change of their posteriors. Both kinds of RBP rank check
 * nodes, by the largest change that an update would make in a message. They keep no messages in
 * waiting, but compute a check again when it is picked, so a ranking is all the state that a
 * schedule has. */
#include "decode/serial/dynamic.h"

static bool ranks_variables(const tanner_edge_graph *graph)
{
    return graph->settings->schedule->picks == TANNER_PICKS_VARIABLES;
}

static tanner_slot_map map_of(const tanner_edge_graph *graph)
{
    return (tanner_slot_map){
        graph->first_pick << graph->shift, (graph->end_pick - graph->first_pick) << graph->shift,
        graph->origin << graph->shift, (uint32_t)tanner_edge_graph_slots(graph) - 1};
}

static float residual_of(const tanner_check_batch *b, size_t c, size_t edge)
{
    const tanner_batched_check *const check = &b->checks[c];
    return fabsf(tanner_batch_message(b, check->parity, b->starts[c] + edge) -
                 check->messages[edge]);
}

static float largest_residual(const tanner_check_batch *b, size_t c)
{
    float largest = 0;
    for (size_t e = 0; e < b->starts[c + 1] - b->starts[c]; e++) {
        const float residual = residual_of(b, c, e);
        largest = residual > largest ? residual : largest;
    }
    return largest;
}

/* Ranks the checks of the batch, and empties it. */
static void rank_batch(tanner_edge_graph *graph, tanner_ranking *ranking)
{
    tanner_check_batch *const b = &graph->batch;
    const tanner_slot_map map = map_of(graph);
    size_t count = 0;
    tanner_edge_graph_compute(graph);
    for (size_t c = 0; c < b->count; c++) {
        const float residual = largest_residual(b, c);
        const uint32_t node =
            b->checks[c].instant << graph->shift | graph->rows[b->checks[c].row].kind;
        b->nodes[count] = tanner_slot_of(map, node);
        b->keys[count] = tanner_key(residual) & -(residual >= TANNER_LEAST_CHANGE);
        count += tanner_is_ranked(map, node);
    }
    graph->kernels->set(ranking, b->nodes, b->keys, count);
    b->count = 0;
}

static void make_room(tanner_edge_graph *graph, tanner_ranking *ranking)
{
    if (tanner_batch_edges(&graph->batch) + graph->widest > graph->batch.room)
        rank_batch(graph, ranking);
}

void tanner_dynamic_seed(tanner_edge_graph *graph, tanner_ranking *ranking, uint32_t first,
                         uint32_t end)
{
    const tanner_slot_map map = map_of(graph);
    graph->batch.count = 0;
    for (uint32_t instant = first; instant < end; instant++) {
        for (uint32_t column = 0; ranks_variables(graph) && column < graph->column_count;
             column++) {
            const uint32_t slot = tanner_slot_of(map, instant << graph->shift | column);
            const int32_t key =
                tanner_sure_key(fabsf(graph->posteriors[graph->column_offsets[column] + instant]));
            graph->kernels->set(ranking, &slot, &key, 1);
        }
        const uint32_t rows = tanner_edge_graph_first_row(graph, instant);
        for (uint32_t row = rows; !ranks_variables(graph) && row < rows + graph->row_count; row++) {
            make_room(graph, ranking);
            if (tanner_edge_graph_degree(graph, row) > 0)
                tanner_edge_graph_add_check(graph, instant, row);
        }
    }
    rank_batch(graph, ranking);
}

/* Adds to the batch the other checks of the variable node on a check's edge. */
static void add_neighbours(tanner_edge_graph *graph, uint32_t instant, uint32_t row, size_t edge)
{
    const uint32_t mask = (UINT32_C(1) << graph->shift) - 1;
    const uint32_t offset = tanner_edge_graph_edges(graph, row)[edge].node, column = offset & mask;
    const uint32_t delay = (column - offset) >> graph->shift;
    const tanner_term *end,
        *term = tanner_edge_graph_checks_of(graph, instant - delay, column, &end);
    for (; term < end; term++)
        if (term->column != row || term->shift != delay)
            tanner_edge_graph_add_check(graph, instant - delay + term->shift, term->column);
}

/* These return the edge updates that they did. */
static size_t pick_check(tanner_edge_graph *graph, tanner_ranking *ranking, uint32_t node)
{
    const uint32_t instant = node >> graph->shift;
    const uint32_t row =
        tanner_edge_graph_first_row(graph, instant) + node - (instant << graph->shift);
    const bool whole = graph->settings->schedule->picks == TANNER_PICKS_CHECKS;
    size_t first = 0, end = tanner_edge_graph_degree(graph, row);
    tanner_edge_graph_add_check(graph, instant, row);
    tanner_edge_graph_compute(graph);
    if (!whole) {
        const float largest = largest_residual(&graph->batch, 0);
        while (residual_of(&graph->batch, 0, first) < largest)
            first++;
        end = first + 1;
    }
    tanner_edge_graph_send(graph, 0, first, end);

    graph->batch.count = 0;
    if (!whole)
        tanner_edge_graph_add_check(graph, instant, row);
    for (size_t edge = first; edge < end; edge++) {
        make_room(graph, ranking);
        add_neighbours(graph, instant, row, edge);
    }
    rank_batch(graph, ranking);
    return end - first;
}

static size_t update_any(tanner_edge_graph *graph, const tanner_variable_pick *pick,
                         uint32_t instant, const tanner_term *first, const tanner_term *end)
{
    const tanner_check_batch *const b = &graph->batch;
    graph->batch.count = 0;
    for (const tanner_term *term = first; term < end; term++)
        tanner_edge_graph_add_check(graph, instant + term->shift, term->column);
    tanner_edge_graph_compute(graph);
    tanner_edge_graph_send_all(graph);
    for (size_t c = 0; c < b->count; c++) {
        const tanner_check_node check =
            tanner_edge_graph_check(graph, b->checks[c].instant, b->checks[c].row);
        for (size_t e = 0; e < check.degree; e++)
            b->nodes[b->starts[c] + e] = check.node + check.edges[e].node;
    }
    graph->kernels->rank_variables(pick, b->nodes, b->before, b->changes, tanner_batch_edges(b));
    return tanner_batch_edges(b);
}

/* Updates some checks of the picked variable node, all from the same posteriors. */
static size_t update_together(tanner_edge_graph *graph, const tanner_variable_pick *pick,
                              uint32_t instant, const tanner_term *first, const tanner_term *end)
{
    bool narrow = graph->processor->rule->narrow_pick && end - first <= TANNER_NARROW;
    for (const tanner_term *term = first; term < end; term++)
        narrow &= tanner_edge_graph_degree(graph, term->column) <= TANNER_NARROW;
    if (!narrow)
        return update_any(graph, pick, instant, first, end);

    tanner_check_node checks[TANNER_NARROW];
    size_t count = 0, edges = 0;
    for (const tanner_term *term = first; term < end; term++) {
        if (!tanner_edge_graph_may_update(graph, instant + term->shift))
            continue;
        checks[count] = tanner_edge_graph_check(graph, instant + term->shift, term->column);
        graph->work[(instant + term->shift) / TANNER_LANES] += checks[count].degree;
        edges += checks[count++].degree;
    }
    graph->processor->rule->narrow_pick(pick, checks, count, graph->settings->clamp);
    return edges;
}

static size_t pick_variable(tanner_edge_graph *graph, const tanner_variable_pick *pick)
{
    const uint32_t instant = pick->node >> graph->shift,
                   column = pick->node - (instant << graph->shift);
    const tanner_term *end, *term = tanner_edge_graph_checks_of(graph, instant, column, &end);
    if (!graph->settings->in_turn)
        return update_together(graph, pick, instant, term, end);
    size_t edges = 0;
    for (; term < end; term++)
        edges += update_together(graph, pick, instant, term, term + 1);
    return edges;
}

bool tanner_dynamic_run(tanner_edge_graph *graph, tanner_ranking *ranking, tanner_budget *budget)
{
    const tanner_slot_map map = map_of(graph);
    tanner_variable_pick pick = {ranking, map, 0, graph->settings->schedule->weighted};
    while (budget->picks > 0 && budget->edges > 0) {
        const uint32_t slot = graph->kernels->take(ranking);
        if (slot == TANNER_NO_SLOT)
            return false;
        /* Keys stay behind when the window moves on. */
        pick.node = (slot - map.origin) & map.mask;
        if (!tanner_is_ranked(map, pick.node))
            continue;
        graph->batch.count = 0;
        budget->edges -= (int64_t)(ranks_variables(graph) ? pick_variable(graph, &pick)
                                                          : pick_check(graph, ranking, pick.node));
        budget->picks--;
    }
    return true;
}
