/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The schedules that always update what has the largest residual, on a frame or a window alike. */
#ifndef TANNER_DECODE_SERIAL_DYNAMIC_H
#define TANNER_DECODE_SERIAL_DYNAMIC_H

#include "decode/serial/edge_graph.h"

/* What may still be done. The last pick can take `edges` below 0. */
typedef struct {
    int64_t picks, edges;
} tanner_budget;

/* Gives the nodes of these instants their first residuals. */
void tanner_dynamic_seed(tanner_edge_graph *graph, tanner_ranking *ranking, uint32_t first,
                         uint32_t end);

/* Picks until the budget is spent, or else returns false because no residual is left. Under RBP
 * nothing would then change. EDS drops the residual of the variable node that it picks, whose
 * checks have yet to hear from each other, so it needs seeding again. */
bool tanner_dynamic_run(tanner_edge_graph *graph, tanner_ranking *ranking, tanner_budget *budget);

#endif
