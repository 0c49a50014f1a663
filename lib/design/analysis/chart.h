/* SPDX-License-Identifier: GPL-3.0-or-later */
/* EXIT charts: the curves of variable and check nodes, the path that analysis predicts between
 * them, and the one that a real decoder takes. */
#ifndef TANNER_DESIGN_CHART_H
#define TANNER_DESIGN_CHART_H

#include "design/analysis/evolution.h"

/* The mean information of the messages to the variable nodes, and of their replies. */
typedef struct {
    double to_vars, to_checks;
} tanner_chart_point;

#define TANNER_MOST_MEASURED 50

/* Adds the results and the file. `degrees` is the evolution's ensemble with one type of edge. */
bool tanner_chart(tanner_design *design, const tanner_evolution *evolution,
                  const tanner_multi_edge *degrees, double rate, double esn0, tanner_error *err);

/* Floods the design's code, and writes up to TANNER_MOST_MEASURED points. */
bool tanner_measure_path(const tanner_design *design, const tanner_setup *setup, double esn0,
                         tanner_chart_point *points, size_t *count, tanner_error *err);

#endif
