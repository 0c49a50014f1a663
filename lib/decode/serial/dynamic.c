/* SPDX-License-Identifier: GPL-3.0-or-later */
/* RBP and node-wise RBP (Vila Casado, Griot and Wesel), EDS (Gong, Liu, Ye and Han) and modified
 * EDS, as Mu-Chen Wu's thesis gives them.
 *
 * EDS ranks bits by the last change of their posteriors. Both kinds of RBP rank checks, by the
 * largest change that an update would make in a message. They keep no messages in waiting, but
 * compute a check again when it is picked, so a ranking is all the state that a schedule has. */
#include "decode/serial/dynamic.h"

static bool ranks_bits(const tanner_net *net)
{
    return net->settings->schedule >= TANNER_EDS;
}

static tanner_slot_map map_of(const tanner_net *net)
{
    return (tanner_slot_map){net->first_pick << net->shift,
                             (net->end_pick - net->first_pick) << net->shift,
                             net->origin << net->shift, (uint32_t)tanner_net_slots(net) - 1};
}

static float residual_of(const tanner_batch *b, size_t c, size_t edge)
{
    const tanner_batch_check *const check = &b->checks[c];
    return fabsf(tanner_batch_message(b, check->parity, b->starts[c] + edge) -
                 check->messages[edge]);
}

static float largest_residual(const tanner_batch *b, size_t c)
{
    float largest = 0;
    for (size_t e = 0; e < b->starts[c + 1] - b->starts[c]; e++) {
        const float residual = residual_of(b, c, e);
        largest = residual > largest ? residual : largest;
    }
    return largest;
}

/* Ranks the checks of the batch, and empties it. */
static void rank_batch(tanner_net *net, tanner_ranking *ranking)
{
    tanner_batch *const b = &net->batch;
    const tanner_slot_map map = map_of(net);
    size_t count = 0;
    tanner_net_compute(net);
    for (size_t c = 0; c < b->count; c++) {
        const float residual = largest_residual(b, c);
        const uint32_t node = b->checks[c].instant << net->shift | net->rows[b->checks[c].row].kind;
        b->nodes[count] = tanner_slot_of(map, node);
        b->keys[count] = tanner_key(residual) & -(residual >= TANNER_LEAST_CHANGE);
        count += tanner_is_ranked(map, node);
    }
    net->kernels->set(ranking, b->nodes, b->keys, count);
    b->count = 0;
}

static void make_room(tanner_net *net, tanner_ranking *ranking)
{
    if (tanner_batch_edges(&net->batch) + net->widest > net->batch.room)
        rank_batch(net, ranking);
}

void tanner_dynamic_seed(tanner_net *net, tanner_ranking *ranking, uint32_t first, uint32_t end)
{
    const tanner_slot_map map = map_of(net);
    net->batch.count = 0;
    for (uint32_t instant = first; instant < end; instant++) {
        for (uint32_t column = 0; ranks_bits(net) && column < net->column_count; column++) {
            const uint32_t slot = tanner_slot_of(map, instant << net->shift | column);
            const int32_t key =
                tanner_sure_key(fabsf(net->posteriors[net->homes[column] + instant]));
            net->kernels->set(ranking, &slot, &key, 1);
        }
        const uint32_t rows = tanner_net_first_row(net, instant);
        for (uint32_t row = rows; !ranks_bits(net) && row < rows + net->row_count; row++) {
            make_room(net, ranking);
            if (tanner_net_degree(net, row) > 0)
                tanner_net_add_check(net, instant, row);
        }
    }
    rank_batch(net, ranking);
}

/* Adds to the batch the other checks of the bit on a check's edge. */
static void add_neighbours(tanner_net *net, uint32_t instant, uint32_t row, size_t edge)
{
    const uint32_t mask = (UINT32_C(1) << net->shift) - 1;
    const uint32_t offset = tanner_net_links(net, row)[edge].node, column = offset & mask;
    const uint32_t delay = (column - offset) >> net->shift;
    const tanner_term *end, *term = tanner_net_checks_of(net, instant - delay, column, &end);
    for (; term < end; term++)
        if (term->column != row || term->shift != delay)
            tanner_net_add_check(net, instant - delay + term->shift, term->column);
}

/* These return the edge updates that they did. */
static size_t pick_check(tanner_net *net, tanner_ranking *ranking, uint32_t node)
{
    const uint32_t instant = node >> net->shift;
    const uint32_t row = tanner_net_first_row(net, instant) + node - (instant << net->shift);
    const bool whole = net->settings->schedule == TANNER_NODE_WISE_RBP;
    size_t first = 0, end = tanner_net_degree(net, row);
    tanner_net_add_check(net, instant, row);
    tanner_net_compute(net);
    if (!whole) {
        const float largest = largest_residual(&net->batch, 0);
        while (residual_of(&net->batch, 0, first) < largest)
            first++;
        end = first + 1;
    }
    tanner_net_send(net, 0, first, end);

    net->batch.count = 0;
    if (!whole)
        tanner_net_add_check(net, instant, row);
    for (size_t edge = first; edge < end; edge++) {
        make_room(net, ranking);
        add_neighbours(net, instant, row, edge);
    }
    rank_batch(net, ranking);
    return end - first;
}

static size_t pick_any_bit(tanner_net *net, const tanner_pick *pick, uint32_t instant,
                           uint32_t column)
{
    const tanner_batch *const b = &net->batch;
    tanner_net_add_checks_of(net, instant, column);
    tanner_net_compute(net);
    tanner_net_send_all(net);
    for (size_t c = 0; c < b->count; c++) {
        const tanner_site site = tanner_net_site(net, b->checks[c].instant, b->checks[c].row);
        for (size_t e = 0; e < site.degree; e++)
            b->nodes[b->starts[c] + e] = site.node + site.links[e].node;
    }
    net->kernels->rank_bits(pick, b->nodes, b->before, b->changes, tanner_batch_edges(b));
    return tanner_batch_edges(b);
}

static size_t pick_bit(tanner_net *net, const tanner_pick *pick)
{
    const uint32_t instant = pick->node >> net->shift,
                   column = pick->node - (instant << net->shift);
    const tanner_term *end, *const first = tanner_net_checks_of(net, instant, column, &end);
    bool narrow = net->settings->rule == TANNER_SUM_PRODUCT && end - first <= TANNER_NARROW;
    for (const tanner_term *term = first; term < end; term++)
        narrow &= tanner_net_degree(net, term->column) <= TANNER_NARROW;
    if (!narrow)
        return pick_any_bit(net, pick, instant, column);

    tanner_site checks[TANNER_NARROW];
    size_t count = 0, edges = 0;
    for (const tanner_term *term = first; term < end; term++) {
        if (!tanner_net_may_update(net, instant + term->shift))
            continue;
        checks[count] = tanner_net_site(net, instant + term->shift, term->column);
        net->work[(instant + term->shift) / TANNER_LANES] += checks[count].degree;
        edges += checks[count++].degree;
    }
    net->kernels->narrow_pick(pick, checks, count, net->settings->clamp);
    return edges;
}

bool tanner_dynamic_run(tanner_net *net, tanner_ranking *ranking, tanner_allowance *allowance)
{
    const tanner_slot_map map = map_of(net);
    tanner_pick pick = {ranking, map, 0, net->settings->schedule == TANNER_MODIFIED_EDS};
    while (allowance->picks > 0 && allowance->edges > 0) {
        const uint32_t slot = net->kernels->take(ranking);
        if (slot == TANNER_NO_SLOT)
            return false;
        /* Keys stay behind when the window moves on. */
        pick.node = (slot - map.origin) & map.mask;
        if (!tanner_is_ranked(map, pick.node))
            continue;
        net->batch.count = 0;
        allowance->edges -=
            (int64_t)(ranks_bits(net) ? pick_bit(net, &pick) : pick_check(net, ranking, pick.node));
        allowance->picks--;
    }
    return true;
}
