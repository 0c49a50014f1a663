/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code's graph as plain lists, which can be walked from either side. Two nodes may be joined by
 * more than one edge. */
#ifndef TANNER_DESIGN_MESH_H
#define TANNER_DESIGN_MESH_H

#include <tanner/code.h>

typedef struct {
    size_t bits, checks, edges;
    uint32_t *check_start; /* Check c has the edges check_start[c] to check_start[c + 1] - 1. */
    uint32_t *bit_start;   /* Likewise, into edge_at. */
    uint32_t *edge_at, *bit_of, *check_of;

    size_t positions; /* Bits that the code sends in one turn of the mesh. */
    uint32_t *bit_at; /* For each position. */
    double *sent;     /* For each bit: the part of those it stands for that are sent. */
} tanner_mesh;

/* Free a mesh after a failure too. */
void tanner_mesh_free(tanner_mesh *mesh);

/* Every bit of a block code, or a convolutional code wrapped around after so many `instants`, a
 * multiple of its period. */
bool tanner_mesh_of_code(tanner_mesh *mesh, const tanner_code *code, size_t instants,
                         tanner_error *err);

/* A node for each row and column of circulants, or of H(D) over a turn of `mask`, which may be "".
 */
bool tanner_mesh_of_protograph(tanner_mesh *mesh, const tanner_code *code, const char *mask,
                               tanner_error *err);

/* Sets `sent` for a mask that is repeated for ever, or for "", which sends all. */
void tanner_mesh_set_mask(tanner_mesh *mesh, size_t bits_in_node, const char *mask);

/* The part of all bits that a mask sends. */
double tanner_mask_share(const char *mask);

static inline size_t tanner_bit_degree(const tanner_mesh *mesh, size_t bit)
{
    return mesh->bit_start[bit + 1] - mesh->bit_start[bit];
}

static inline size_t tanner_check_degree(const tanner_mesh *mesh, size_t check)
{
    return mesh->check_start[check + 1] - mesh->check_start[check];
}

static inline size_t tanner_common_divisor(size_t a, size_t b)
{
    while (b) {
        const size_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

#endif
