/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Degree distributions, as text and in files. */
#ifndef TANNER_DESIGN_DISTRIBUTION_H
#define TANNER_DESIGN_DISTRIBUTION_H

#include "design/task.h"

#define TANNER_MOST_DEGREE 1000

/* The share of all edges that meet nodes of each degree. All zero where it is not known. */
typedef struct {
    double share[TANNER_MOST_DEGREE + 1];
} tanner_degrees;

/* Lambda is for the variable nodes, and rho for the check nodes. */
typedef struct {
    tanner_degrees lambda, rho;
} tanner_distribution;

/* clang-format off */
#define TANNER_DISTRIBUTION_OPTIONS \
    {"lambda", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "The variable-node degree, or each degree with its share of the edges: 2:0.3,3:0.7."}, \
    {"rho", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, "The same as lambda, for the check nodes."}
#define TANNER_DEGREES_FILE_OPTION \
    {"degrees", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "A file with lambda and rho, as 'tanner design degrees' writes it."}
/* clang-format on */

/* Nodes for each edge; 0 for degrees that are not known. */
double tanner_degrees_nodes(const tanner_degrees *degrees);
size_t tanner_degrees_largest(const tanner_degrees *degrees);
/* The one or two neighbouring degrees whose mean over the nodes is `mean`. */
void tanner_degrees_concentrate(tanner_degrees *degrees, double mean);
double tanner_distribution_rate(const tanner_distribution *distribution);

/* Reads pairs such as 2:0.3,3:0.7, whose shares need not add up to anything. */
bool tanner_degrees_parse_pairs(tanner_degrees *degrees, const char *name, const char *text,
                                tanner_error *err);

/* Reads whichever of the options lambda, rho and degrees are given. */
bool tanner_task_distribution(const tanner_design *design, tanner_distribution *distribution,
                              tanner_error *err);

/* Adds the results lambda and rho. */
void tanner_put_distribution(tanner_design *design, const tanner_distribution *distribution);
/* Makes those two results the design's file. */
void tanner_put_degrees_file(tanner_design *design);

#endif
