/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/block/build.h"

#include <math.h>

/* The part of the triangle over which its columns of higher degree are spread. */
#define UPPER_PART 0.75

/* How many of the nodes have each degree, by the largest remainders. */
static void apportion(const tanner_degrees *degrees, size_t nodes, size_t *counts)
{
    double owed[TANNER_MOST_DEGREE + 1] = {0};
    const double scale = (double)nodes / tanner_degrees_nodes(degrees);
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++) {
        owed[degree] = degrees->share[degree] / degree * scale;
        counts[degree] = (size_t)owed[degree];
        owed[degree] -= (double)counts[degree];
        nodes -= counts[degree];
    }
    for (; nodes > 0; nodes--) {
        int most = 1;
        for (int degree = 2; degree <= TANNER_MOST_DEGREE; degree++)
            most = owed[degree] > owed[most] ? degree : most;
        counts[most]++;
        owed[most]--;
    }
}

/* Takes a node of the lowest degree from `least` on that `step`s reach; 0 if there is none. */
static uint32_t take(size_t *counts, uint32_t least, uint32_t step)
{
    for (uint32_t degree = least; degree <= TANNER_MOST_DEGREE; degree += step) {
        if (counts[degree] > 0) {
            counts[degree]--;
            return degree;
        }
    }
    return 0;
}

/* The last columns of the triangle need enough rows below them: those of a staircase, or of the
 * gap. In a plain matrix they need many, to keep clear of short cycles. */
static size_t choose_gap(const tanner_outline *o, size_t stairs, size_t largest)
{
    size_t wide = largest + 1;
    if (o->z == 1)
        wide = tanner_max(wide, tanner_min(o->rows / 3, (size_t)(4 * sqrt((double)o->rows))));
    const size_t last_stairs = tanner_min(stairs, (size_t)((1 - UPPER_PART) * (double)o->rows));
    return tanner_min(wide > last_stairs ? wide - last_stairs : 1, o->rows - stairs);
}

/* The parity takes the lowest degrees, and the message the rest, the highest first. */
static void order_columns(tanner_layout *layout, size_t *counts)
{
    tanner_outline *o = &layout->outline;
    uint32_t *parity = o->column_degree + o->columns - o->rows;
    const size_t stairs = tanner_min(counts[2], o->rows - 1);
    parity[0] = take(counts, 3, 2);
    layout->made_odd = parity[0] == 0;
    if (layout->made_odd)
        parity[0] = (counts[2] > stairs ? take(counts, 2, 2) : take(counts, 4, 2)) + 1;
    counts[2] -= stairs;

    /* The higher degrees wait at the front, falling, and then move down between the stairs. */
    const size_t higher = o->rows - stairs;
    for (size_t i = higher; i-- > 1;) {
        parity[i] = take(counts, 3, 1);
        parity[i] = parity[i] ? parity[i] : take(counts, 2, 1);
    }
    layout->gap = choose_gap(o, stairs, higher > 1 ? parity[1] : 2);
    uint32_t *triangle = parity + layout->gap;
    const size_t spread = higher - layout->gap, size = o->rows - layout->gap;
    const size_t reach = tanner_max(spread, (size_t)(UPPER_PART * (double)size));
    for (size_t i = size, left = spread; i-- > 0;)
        triangle[i] = left > 0 && i == (uint64_t)(left - 1) * reach / spread ? triangle[--left] : 2;

    for (size_t column = o->columns - o->rows; column-- > 0;)
        o->column_degree[column] = take(counts, 2, 1);
    for (size_t column = 0; column < o->columns; column++)
        o->edges += o->column_degree[column];
}

/* Rounding leaves a difference in edges, which goes to the lightest rows, or from the heaviest. */
static void fill_rows(tanner_outline *o, const tanner_degrees *rho, tanner_random *random)
{
    size_t counts[TANNER_MOST_DEGREE + 1] = {0}, edges = 0;
    if (tanner_degrees_largest(rho))
        apportion(rho, o->rows, counts);
    for (size_t row = 0; row < o->rows; row++) {
        o->row_degree[row] = take(counts, 1, 1);
        edges += o->row_degree[row];
    }
    for (size_t i = 0; edges < o->edges; i++, edges++)
        o->row_degree[i % o->rows]++;
    for (size_t i = 0; edges > o->edges; i++) {
        uint32_t *degree = &o->row_degree[o->rows - 1 - i % o->rows];
        edges -= *degree > 1;
        *degree -= *degree > 1;
    }
    for (size_t row = 1; row < o->rows; row++) {
        const uint32_t other = tanner_random_below(random, row + 1), degree = o->row_degree[row];
        o->row_degree[row] = o->row_degree[other];
        o->row_degree[other] = degree;
    }
}

bool tanner_layout_fill(tanner_layout *layout, const tanner_distribution *distribution,
                        bool staircase, tanner_random *random, tanner_error *err)
{
    tanner_outline *o = &layout->outline;
    size_t counts[TANNER_MOST_DEGREE + 1] = {0};
    o->column_degree = tanner_pool_alloc(&layout->pool, o->columns, sizeof(uint32_t), err);
    o->row_degree = tanner_pool_alloc(&layout->pool, o->rows, sizeof(uint32_t), err);
    if (layout->pool.failed)
        return false;
    apportion(&distribution->lambda, o->columns, counts);
    if (staircase && counts[2] >= o->rows) {
        counts[3] += counts[2] - (o->rows - 1);
        counts[2] = o->rows - 1;
    }
    order_columns(layout, counts);
    const uint64_t z = o->z;
    if (!tanner_check_size(o->rows * z, o->columns * z, o->edges * z, "design", 0, err))
        return false;
    fill_rows(o, &distribution->rho, random);
    return true;
}
