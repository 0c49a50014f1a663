/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A graph reduced to the degrees of its nodes, and the trajectory of decoding through its EXIT
 * chart on BPSK over AWGN. */
#ifndef TANNER_CODE_ANALYSIS_EXIT_CHART_H
#define TANNER_CODE_ANALYSIS_EXIT_CHART_H

#include <tanner/code.h>

/* Nodes of further kinds count as the nearest. */
#define TANNER_MOST_KINDS 32

/* Variable nodes whose messages are too unlike to be averaged. A node of degree 1 never sends more
 * than its channel LLR. */
typedef enum {
    TANNER_VAR_USUAL,
    TANNER_VAR_PUNCTURED,
    TANNER_VAR_DEGREE_ONE,
    TANNER_VAR_ROLES
} tanner_role;

typedef struct {
    uint32_t degree;
    tanner_role role;
} tanner_var_kind;

typedef struct {
    uint32_t vars[TANNER_VAR_ROLES];
} tanner_check_kind;

typedef struct {
    size_t var_kinds, check_kinds;
    tanner_var_kind vars[TANNER_MOST_KINDS];
    tanner_check_kind checks[TANNER_MOST_KINDS];
    double edges[TANNER_MOST_KINDS][TANNER_MOST_KINDS]; /* By kind of node, in any unit. */
} tanner_ensemble;

/* Adds to an ensemble that began as all zeros. For a bare degree distribution, add lambda * rho
 * edges for each pair of degrees, with usual variable nodes only. */
void tanner_ensemble_add(tanner_ensemble *ensemble, tanner_var_kind var, tanner_check_kind check,
                         double edges);

bool tanner_ensemble_of_code(tanner_ensemble *ensemble, const tanner_code *code, tanner_error *err);

/* For each role, the mean information of the messages to the check nodes in one iteration.
 */
typedef struct {
    double information[TANNER_VAR_ROLES];
} tanner_exit_point;

#define TANNER_LONGEST_TUNNEL 400

typedef struct {
    size_t count;
    size_t tunnel; /* So many points, at least 1, lead through the narrow part of the chart. */
    tanner_exit_point points[2 * TANNER_LONGEST_TUNNEL];
} tanner_trajectory;

/* Follows decoding on the worst channel on which so many iterations get through the tunnel. */
void tanner_ensemble_trajectory(const tanner_ensemble *ensemble, size_t iterations,
                                tanner_trajectory *trajectory);

#endif
