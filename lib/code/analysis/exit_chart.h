/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A graph reduced to the degrees of its nodes, and the way that decoding takes through its EXIT
 * chart on BPSK over AWGN. */
#ifndef TANNER_CODE_ANALYSIS_EXIT_CHART_H
#define TANNER_CODE_ANALYSIS_EXIT_CHART_H

#include <tanner/code.h>

/* Nodes of further kinds count as the nearest. */
#define TANNER_MOST_KINDS 32

/* Bits whose messages are too unlike to be averaged. A lone bit has one check, so it never says
 * more than the channel did. */
typedef enum { TANNER_BIT_USUAL, TANNER_BIT_UNSENT, TANNER_BIT_LONE, TANNER_BIT_ROLES } tanner_role;

typedef struct {
    uint32_t degree;
    tanner_role role;
} tanner_bit_kind;

typedef struct {
    uint32_t bits[TANNER_BIT_ROLES];
} tanner_check_kind;

typedef struct {
    size_t bit_kinds, check_kinds;
    tanner_bit_kind bits[TANNER_MOST_KINDS];
    tanner_check_kind checks[TANNER_MOST_KINDS];
    double edges[TANNER_MOST_KINDS][TANNER_MOST_KINDS]; /* By bit and check, in any unit. */
} tanner_ensemble;

/* Adds to an ensemble that began as all zeros. For a bare degree distribution, add lambda * rho
 * edges for each pair of degrees, with usual bits only. */
void tanner_ensemble_add(tanner_ensemble *ensemble, tanner_bit_kind bit, tanner_check_kind check,
                         double edges);

bool tanner_ensemble_of_code(tanner_ensemble *ensemble, const tanner_code *code, tanner_error *err);

/* The mean information of what the bits of each role tell their checks in one flooding iteration.
 */
typedef struct {
    double information[TANNER_BIT_ROLES];
} tanner_exit_point;

#define TANNER_LONGEST_TUNNEL 400

typedef struct {
    size_t count;
    size_t tunnel; /* So many points, at least 1, lead through the narrow part of the chart. */
    tanner_exit_point points[2 * TANNER_LONGEST_TUNNEL];
} tanner_trajectory;

/* Follows decoding on the worst channel on which so many iterations get through the tunnel. */
void tanner_ensemble_trajectory(const tanner_ensemble *ensemble, size_t iterations,
                                tanner_trajectory *way);

#endif
