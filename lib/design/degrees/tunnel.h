/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The linear programs for variable-node degrees and for check-node degrees.
 *
 * With one side of the graph fixed, the loss that a message has after one more iteration is linear
 * in the other side's degrees (Lechner, "Efficient Decoding Techniques for LDPC Codes", 5.3 and
 * 6.3). It must lie below the loss before, all along the tunnel, by as wide a margin as can be.
 * Whole densities are taken from the path that decoding took with the last degrees, which changes
 * little from one design to the next (Chung, Forney, Richardson and Urbanke). */
#ifndef TANNER_DESIGN_TUNNEL_H
#define TANNER_DESIGN_TUNNEL_H

#include "design/analysis/evolution.h"

/* Iterations of flooding, times the margin. */
#define TANNER_TUNNEL_LENGTH 2.0

#define TANNER_MOST_STALLS 100

typedef struct {
    tanner_pool pool;
    tanner_model *model;
    bool for_checks; /* The check-node degrees are sought, not the variable-node degrees. */
    bool staircase;  /* No more variable nodes of degree 2 than check nodes. */
    size_t count;
    uint32_t degrees[TANNER_MOST_DEGREE];

    /* Losses between the usual rows at which decoding was found to stall. */
    size_t stall_count;
    double stalls[TANNER_MOST_STALLS];

    /* Messages from the sought side, with falling loss. Those between are mixtures. */
    size_t path_length;
    double *path, *messages, *rows;
} tanner_tunnel;

/* Takes over the model, after a failure too. Free the tunnel in any case. */
bool tanner_tunnel_init(tanner_tunnel *tunnel, tanner_model *model, bool for_checks, size_t least,
                        size_t most, tanner_error *err);
void tanner_tunnel_free(tanner_tunnel *tunnel);

/* Takes the decoding path from an evolution with the tunnel's model. A message of one number needs
 * none. */
bool tanner_tunnel_follow(tanner_tunnel *tunnel, const tanner_evolution *evolution, double esn0,
                          tanner_error *err);

/* For messages of one number. If decoding stalls at this Es/N0, adds the loss there to the
 * stalls. */
bool tanner_tunnel_probe(tanner_tunnel *tunnel, const tanner_evolution *evolution, double esn0,
                         tanner_error *err);

/* Fills in the sought side of the distribution, for at least this rate. */
bool tanner_tunnel_widen(tanner_tunnel *tunnel, tanner_distribution *distribution, double esn0,
                         double rate, double *margin, tanner_error *err);

#endif
