/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/mesh.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/matrix/matrix.h"

#include <string.h>

/* A longer turn of a mask is taken as a share of each column. */
#define MOST_WRAPPED_EDGES 1000000

void tanner_mesh_free(tanner_mesh *mesh)
{
    tanner_free(mesh->check_start);
    tanner_free(mesh->bit_start);
    tanner_free(mesh->edge_at);
    tanner_free(mesh->bit_of);
    tanner_free(mesh->check_of);
    tanner_free(mesh->bit_at);
    tanner_free(mesh->sent);
    *mesh = (tanner_mesh){0};
}

static bool allocate(tanner_mesh *mesh, tanner_error *err)
{
    if (mesh->edges > TANNER_MAX_ONES || mesh->bits > TANNER_MAX_COLUMNS)
        return tanner_fail(err, "a turn of %zu bits is too long; use a shorter period", mesh->bits);
    mesh->check_start = tanner_alloc(mesh->checks + 1, sizeof(uint32_t), err);
    mesh->bit_start = tanner_alloc(mesh->bits + 2, sizeof(uint32_t), err);
    mesh->edge_at = tanner_alloc(mesh->edges, sizeof(uint32_t), err);
    mesh->bit_of = tanner_alloc(mesh->edges, sizeof(uint32_t), err);
    mesh->check_of = tanner_alloc(mesh->edges, sizeof(uint32_t), err);
    mesh->bit_at = tanner_alloc(mesh->positions, sizeof(uint32_t), err);
    mesh->sent = tanner_alloc(mesh->bits, sizeof(double), err);
    return mesh->check_start && mesh->bit_start && mesh->edge_at && mesh->bit_of &&
           mesh->check_of && mesh->bit_at && mesh->sent;
}

static void index_bits(tanner_mesh *mesh)
{
    for (size_t e = 0; e < mesh->edges; e++)
        mesh->bit_start[mesh->bit_of[e] + 2]++;
    for (size_t bit = 2; bit <= mesh->bits; bit++)
        mesh->bit_start[bit] += mesh->bit_start[bit - 1];
    for (uint32_t e = 0; e < mesh->edges; e++)
        mesh->edge_at[mesh->bit_start[mesh->bit_of[e] + 1]++] = e;
}

/* Takes shifts modulo `instants`, so that with 1 it gives the protograph. */
static bool wrap(tanner_mesh *mesh, const tanner_code *code, const tanner_graph *graph,
                 size_t instants, tanner_error *err)
{
    const size_t turns = instants / graph->period, n = tanner_code_n(code);
    *mesh = (tanner_mesh){.bits = instants * graph->columns,
                          .checks = turns * graph->rows,
                          .edges = turns * graph->row_start[graph->rows],
                          .positions = instants * n};
    if (!allocate(mesh, err))
        return false;
    uint32_t e = 0;
    for (uint32_t check = 0; check < mesh->checks; mesh->check_start[++check] = e) {
        const size_t row = check % graph->rows, time = check / tanner_instant_rows(graph);
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++, e++) {
            const size_t then = (time + instants - graph->terms[t].shift % instants) % instants;
            mesh->bit_of[e] = (uint32_t)(then * graph->columns + graph->terms[t].column);
            mesh->check_of[e] = check;
        }
    }
    index_bits(mesh);

    const size_t woven = (size_t)graph->interleaved_from * graph->z;
    for (size_t position = 0; position < mesh->positions; position++) {
        const size_t column = tanner_code_sent_columns(code)[position % n];
        const size_t node = column >= woven && tanner_graph_is_parity_interleaved(graph)
                                ? graph->interleaved_from + (column - woven) % graph->rows
                                : column / graph->z;
        mesh->bit_at[position] = (uint32_t)(position / n * graph->columns + node);
    }
    tanner_mesh_set_mask(mesh, graph->z, "");
    return true;
}

bool tanner_mesh_of_code(tanner_mesh *mesh, const tanner_code *code, size_t instants,
                         tanner_error *err)
{
    if (tanner_code_is_convolutional(code))
        return wrap(mesh, code, tanner_code_graph(code), instants, err);
    tanner_graph plain = {0};
    *mesh = (tanner_mesh){0};
    const bool ok = tanner_graph_expand(&plain, tanner_code_graph(code), err) &&
                    wrap(mesh, code, &plain, 1, err);
    tanner_graph_free(&plain);
    return ok;
}

bool tanner_mesh_of_protograph(tanner_mesh *mesh, const tanner_code *code, const char *mask,
                               tanner_error *err)
{
    const tanner_graph *graph = tanner_code_graph(code);
    size_t turns = 1;
    if (*mask && tanner_code_is_convolutional(code))
        turns =
            strlen(mask) / tanner_common_divisor(strlen(mask), graph->period * tanner_code_n(code));
    if (turns * graph->row_start[graph->rows] > MOST_WRAPPED_EDGES)
        turns = 1;
    if (!wrap(mesh, code, graph, turns * graph->period, err))
        return false;
    tanner_mesh_set_mask(mesh, graph->z, mask);
    return true;
}

/* The part that is sent of the places first, first + stride, ... */
static double share_of(const char *mask, size_t length, size_t first, size_t stride)
{
    double sent = 0, all = 0;
    for (size_t place = first; place < length; place += stride) {
        sent += mask[place] == '1';
        all++;
    }
    return length ? sent / all : 1;
}

double tanner_mask_share(const char *mask)
{
    return share_of(mask, strlen(mask), 0, 1);
}

void tanner_mesh_set_mask(tanner_mesh *mesh, size_t bits_in_node, const char *mask)
{
    const size_t length = strlen(mask), stride = tanner_common_divisor(mesh->positions, length);
    memset(mesh->sent, 0, mesh->bits * sizeof *mesh->sent);
    for (size_t first = 0; first < stride; first++) {
        const double share = share_of(mask, length, first, stride);
        for (size_t position = first; position < mesh->positions; position += stride)
            mesh->sent[mesh->bit_at[position]] += share;
    }
    for (size_t bit = 0; bit < mesh->bits; bit++)
        mesh->sent[bit] /= (double)bits_in_node;
}
