/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shortest cycles. Two equally long paths from a root that end in the same node close a cycle.
 * A root leaves the graph once searched, so that each cycle is counted at its first root. */
#include "code/code.h"

#include "base/memory.h"

/* Edges that the search may follow; about a minute. */
#define MOST_STEPS ((uint64_t)1 << 34)

/* Nodes are the columns and then the rows. */
typedef struct {
    uint32_t degree;         /* Among the nodes that are left; 0 once it has gone. */
    uint32_t seen_by, depth; /* 1 + the last root that reached it, and how far away. */
    uint32_t paths, parent;
} node;

typedef struct {
    tanner_graph rows, columns;
    node *nodes;
    uint32_t *queue;
    size_t half; /* Half the girth so far, or SIZE_MAX. */
    uint64_t cycles, steps;

    /* Receives one shortest cycle, with the rows and columns of the plain matrix. */
    tanner_one *cycle;
    size_t capacity;
} search;

typedef struct {
    const tanner_term *first, *end;
    uint32_t offset; /* From a term's column to its node. */
} neighbours;

static neighbours around(const search *s, uint32_t v)
{
    const uint32_t columns = s->columns.rows;
    const tanner_graph *graph = v < columns ? &s->columns : &s->rows;
    const uint32_t *start = graph->row_start + (v < columns ? v : v - columns);
    return (neighbours){graph->terms + start[0], graph->terms + start[1],
                        v < columns ? columns : 0};
}

/* Removes a node, and with it all nodes that can then lie on no cycle. */
static void remove_node(search *s, uint32_t first)
{
    s->nodes[first].degree = 0;
    s->queue[0] = first;
    for (size_t count = 1; count;) {
        for (neighbours n = around(s, s->queue[--count]); n.first < n.end; n.first++) {
            node *next = &s->nodes[n.first->column + n.offset];
            if (next->degree && --next->degree < 2) {
                next->degree = 0;
                s->queue[count++] = n.first->column + n.offset;
            }
        }
    }
}

static void note_edge(const search *s, size_t index, uint32_t a, uint32_t b)
{
    if (index < s->capacity)
        s->cycle[index] = (tanner_one){(a < b ? b : a) - s->columns.rows, a < b ? a : b, 0};
}

/* The cycle goes from the root to `from`, over to `to`, and back. Its last edge gets index 0. */
static void note_cycle(const search *s, uint32_t from, uint32_t to)
{
    const size_t half = s->nodes[to].depth;
    note_edge(s, half, from, to);
    for (size_t depth = half - 1; depth > 0; depth--, from = s->nodes[from].parent)
        note_edge(s, depth, from, s->nodes[from].parent);
    for (size_t depth = half; depth > 0; depth--, to = s->nodes[to].parent)
        note_edge(s, (2 * half + 1 - depth) % (2 * half), to, s->nodes[to].parent);
}

static void search_from(search *s, uint32_t root)
{
    s->nodes[root] = (node){s->nodes[root].degree, root + 1, 0, 1, root};
    s->queue[0] = root;
    for (size_t head = 0, count = 1; head < count; head++) {
        const uint32_t depth = s->nodes[s->queue[head]].depth + 1;
        if (depth > s->half)
            return;
        neighbours n = around(s, s->queue[head]);
        s->steps += n.end - n.first;
        for (; n.first < n.end; n.first++) {
            node *next = &s->nodes[n.first->column + n.offset];
            if (!next->degree)
                continue;
            if (next->seen_by != root + 1) {
                *next = (node){next->degree, root + 1, depth, 1, s->queue[head]};
                s->queue[count++] = n.first->column + n.offset;
            } else if (next->depth == depth) {
                if (depth < s->half)
                    note_cycle(s, s->queue[head], n.first->column + n.offset);
                s->cycles = (depth < s->half ? 0 : s->cycles) + next->paths++;
                s->half = depth;
            }
        }
    }
}

/* Counts the cycles through the first `roots` columns of s->rows. */
static bool count_cycles(search *s, size_t roots, tanner_error *err)
{
    const size_t count = (size_t)s->rows.rows + s->rows.columns;
    s->nodes = tanner_alloc(count, sizeof *s->nodes, err);
    s->queue = tanner_alloc(count, sizeof *s->queue, err);
    bool ok = s->nodes && s->queue && tanner_graph_transpose(&s->columns, &s->rows, err);
    for (uint32_t v = 0; ok && v < count; v++)
        s->nodes[v].degree = (uint32_t)(around(s, v).end - around(s, v).first);
    for (uint32_t v = 0; ok && v < count; v++)
        if (s->nodes[v].degree == 1)
            remove_node(s, v);
    for (uint32_t root = 0; ok && root < roots; root++) {
        if (!s->nodes[root].degree)
            continue;
        search_from(s, root);
        remove_node(s, root);
        ok = s->steps <= MOST_STEPS ||
             tanner_fail(err, "the graph is too large for its cycles to be counted");
    }
    tanner_graph_free(&s->columns);
    tanner_free(s->nodes);
    tanner_free(s->queue);
    return ok;
}

static bool unroll(tanner_graph *plain, const tanner_code *code, size_t instants, tanner_error *err)
{
    const tanner_graph *graph = &code->graph;
    const size_t periods = tanner_divide_up(instants + code->memory, graph->period);
    const size_t nodes = tanner_max(graph->rows, (size_t)graph->columns * graph->period);
    if ((uint64_t)periods * tanner_max(tanner_graph_ones(graph), nodes) > TANNER_MAX_ONES)
        return tanner_fail(err, "the delays are too long for the cycles to be counted");
    return tanner_graph_unroll(plain, graph, 0, instants, 0, err);
}

/* From ones of the unrolled matrix to terms. */
static void fold_cycle(const search *s, const tanner_graph *graph)
{
    const size_t each = tanner_instant_rows(graph);
    for (size_t i = 0; s->cycles && i < tanner_min(s->capacity, 2 * s->half); i++) {
        const tanner_one one = s->cycle[i];
        s->cycle[i] = (tanner_one){one.row % graph->rows, one.column % graph->columns,
                                   (uint32_t)(one.row / each - one.column / graph->columns)};
    }
}

/* Counts the cycles whose earliest column is in the first period. A cycle of length g goes out and
 * back in steps of at most the memory, so it lies within g / 4 such steps. If there is any cycle,
 * then there is one that passes at most four times over the edges that join two loops of the
 * protograph. */
static bool search_stream(search *s, const tanner_code *code, tanner_error *err)
{
    const size_t enough = (size_t)code->graph.rows + code->graph.columns + 1;
    for (size_t reach = 2;; reach = s->cycles ? s->half / 2 : 2 * reach) {
        tanner_graph_free(&s->rows);
        *s = (search){.half = SIZE_MAX, .cycle = s->cycle, .capacity = s->capacity};
        if (!unroll(&s->rows, code, reach * code->memory + code->graph.period, err) ||
            !count_cycles(s, (size_t)code->graph.columns * code->graph.period, err))
            return false;
        if (s->half / 2 <= reach || reach >= enough) {
            fold_cycle(s, &code->graph);
            return true;
        }
    }
}

bool tanner_code_girth(const tanner_code *code, size_t *girth, uint64_t *cycles, tanner_error *err)
{
    return tanner_code_shortest_cycle(code, girth, cycles, NULL, 0, err);
}

bool tanner_code_shortest_cycle(const tanner_code *code, size_t *girth, uint64_t *cycles,
                                tanner_one *cycle, size_t capacity, tanner_error *err)
{
    search s = {.half = SIZE_MAX, .cycle = cycle, .capacity = capacity};
    const bool ok = code->memory ? search_stream(&s, code, err)
                                 : tanner_graph_expand(&s.rows, &code->graph, err) &&
                                       count_cycles(&s, s.rows.columns, err);
    tanner_graph_free(&s.rows);
    *girth = s.cycles ? 2 * s.half : 0;
    *cycles = s.cycles;
    return ok || tanner_error_locate(err, code->name, 0);
}
