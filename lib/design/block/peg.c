/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/block/peg.h"

#include "base/number.h"
#include "design/choice.h"

#include <string.h>

/* Edges that all searches together may follow, beyond what the girth needs. */
#define BUDGET 1.5e9
#define LEAST_ROWS_SEEN 256
#define LEAST_OPEN_ROWS 200
#define SPARE_ROOM 8
#define FAR 1000
/* The weight of a check that would be the third that two variable nodes share. */
#define THIRD_SHARED_CHECK 1e12F
#define MOST_REJECTIONS 30

/* From offset p in a circulant of one node, the edge leads to offset p + shift of the other. */
typedef struct {
    uint32_t node, shift;
} edge;

/* Node i has count[i] edges from start[i] on, and space up to start[i + 1]. */
typedef struct {
    uint32_t *start, *count;
    edge *edges;
} edge_lists;

/* The last search that reached a check, and after how many checks. `weight` sums over the shortest
 * paths, and is small where they pass variable nodes with many other edges (a high ACE). */
typedef struct {
    uint32_t search, depth;
    float weight;
} visit;

typedef struct {
    uint32_t row, offset;
} check;

struct tanner_peg {
    const tanner_outline *outline;
    tanner_random *random;
    edge_lists columns, rows;
    uint32_t *quota;
    visit *checks;
    uint32_t *vars; /* The last search that reached each. */
    check *queue;
    uint32_t search;
    size_t girth, columns_left; /* The columns that still share the present quotas. */
    double allowance, work;
};

static void allocate(edge_lists *a, const uint32_t *degrees, size_t nodes, uint32_t spare,
                     tanner_pool *pool, tanner_error *err)
{
    a->start = tanner_pool_alloc(pool, nodes + 1, sizeof *a->start, err);
    a->count = tanner_pool_alloc(pool, nodes, sizeof *a->count, err);
    for (size_t i = 0; a->start && i < nodes; i++)
        a->start[i + 1] = a->start[i] + degrees[i] + spare;
    a->edges = tanner_pool_alloc(pool, a->start ? a->start[nodes] : 0, sizeof *a->edges, err);
}

tanner_peg *tanner_peg_create(const tanner_outline *outline, tanner_random *random,
                              tanner_pool *pool, tanner_error *err)
{
    tanner_peg *g = tanner_pool_alloc(pool, 1, sizeof *g, err);
    if (!g)
        return NULL;
    *g = (tanner_peg){outline, random, .allowance = BUDGET / (double)outline->edges};
    g->checks = tanner_pool_alloc(pool, outline->rows * outline->z, sizeof *g->checks, err);
    g->queue = tanner_pool_alloc(pool, outline->rows * outline->z, sizeof *g->queue, err);
    g->vars = tanner_pool_alloc(pool, outline->columns * outline->z, sizeof *g->vars, err);
    g->quota = tanner_pool_alloc(pool, outline->rows, sizeof *g->quota, err);
    allocate(&g->columns, outline->column_degree, outline->columns, 0, pool, err);
    allocate(&g->rows, outline->row_degree, outline->rows, SPARE_ROOM, pool, err);
    return pool->failed ? NULL : g;
}

void tanner_peg_restart(tanner_peg *g, size_t girth)
{
    memset(g->columns.count, 0, g->outline->columns * sizeof(uint32_t));
    memset(g->rows.count, 0, g->outline->rows * sizeof(uint32_t));
    g->girth = girth;
}

void tanner_peg_cap(tanner_peg *g, size_t fullest)
{
    g->columns_left = g->outline->rows;
    for (size_t row = 0; row < g->outline->rows; row++)
        g->quota[row] = (uint32_t)tanner_min(g->outline->row_degree[row], fullest);
}

void tanner_peg_deal(tanner_peg *g, size_t columns, size_t column_degree)
{
    const uint32_t *degree = g->outline->row_degree, *count = g->rows.count;
    size_t sockets = 0, edges = columns * column_degree;
    g->columns_left = columns;
    for (size_t row = 0; row < g->outline->rows; row++)
        sockets += tanner_max(degree[row], count[row]) - count[row];
    for (size_t row = 0; row < g->outline->rows; row++) {
        g->quota[row] = count[row];
        for (size_t i = count[row]; i < degree[row]; i++) {
            const bool taken = tanner_random_below(g->random, sockets--) < edges;
            g->quota[row] += taken;
            edges -= taken;
        }
    }
}

void tanner_peg_assign(tanner_peg *g, const uint8_t *wanted, size_t stride)
{
    g->columns_left = 1;
    for (size_t row = 0; row < g->outline->rows; row++)
        g->quota[row] = g->rows.count[row] + wanted[row * stride];
}

void tanner_peg_base(const tanner_peg *g, uint8_t *base)
{
    for (size_t row = 0; row < g->outline->rows; row++)
        for (size_t i = 0; i < g->rows.count[row]; i++)
            base[row * g->outline->columns + g->rows.edges[g->rows.start[row] + i].node] = 1;
}

/* Joins the column's first variable node to a check. */
static void join(tanner_peg *g, size_t column, check to)
{
    const uint32_t back = (uint32_t)((g->outline->z - to.offset) % g->outline->z);
    g->columns.edges[g->columns.start[column] + g->columns.count[column]++] =
        (edge){to.row, to.offset};
    g->rows.edges[g->rows.start[to.row] + g->rows.count[to.row]++] = (edge){(uint32_t)column, back};
}

void tanner_peg_connect(tanner_peg *g, size_t column, size_t row)
{
    join(g, column, (check){(uint32_t)row, 0});
}

static inline uint32_t rotate(uint32_t offset, uint32_t shift, uint32_t z)
{
    return offset + shift >= z ? offset + shift - z : offset + shift;
}

/* Visits the first `count` check nodes of a variable node. */
static inline check *visit_checks(tanner_peg *g, size_t column, uint32_t offset, size_t count,
                                  visit now, check *end)
{
    const uint32_t z = (uint32_t)g->outline->z;
    const edge *first = g->columns.edges + g->columns.start[column];
    for (const edge *e = first; e < first + count; e++) {
        const check next = {e->node, rotate(offset, e->shift, z)};
        visit *v = &g->checks[(size_t)next.row * z + next.offset];
        if (v->search != now.search) {
            *v = now;
            *end++ = next;
        } else if (v->depth == now.depth) {
            v->weight += now.weight;
        }
    }
    return end;
}

/* Searches from the column's first variable node, along its first `count` edges. An edge to a check
 * at depth d would close a cycle of 2 d + 2. The search finds all checks that would spoil the
 * girth, and then as many more as the allowance reaches. */
static void explore(tanner_peg *g, size_t column, size_t count, double allowance)
{
    const uint32_t z = (uint32_t)g->outline->z, search = ++g->search;
    const check *const last = g->queue + g->outline->rows * z;
    size_t work = 0;
    g->vars[column * z] = search;
    check *end = visit_checks(g, column, 0, count, (visit){search, 0, 1}, g->queue);
    for (const check *c = g->queue; c < end; c++) {
        const visit here = g->checks[(size_t)c->row * z + c->offset];
        if ((2 * (size_t)here.depth + 4 >= g->girth && (double)work > allowance) ||
            (end == last &&
             g->checks[(size_t)end[-1].row * z + end[-1].offset].depth == here.depth))
            break;
        const edge *first = g->rows.edges + g->rows.start[c->row];
        for (const edge *e = first; e < first + g->rows.count[c->row]; e++) {
            const uint32_t offset = rotate(c->offset, e->shift, z),
                           degree = g->columns.count[e->node];
            uint32_t *seen = &g->vars[(size_t)e->node * z + offset];
            work += *seen == search ? 1 : 1 + degree;
            const bool shares_two = *seen == search && here.depth == 0 && e->node != column;
            if (*seen == search && !shares_two)
                continue;
            *seen = search;
            const float weight = (shares_two ? THIRD_SHARED_CHECK : here.weight) /
                                 (float)(g->outline->column_degree[e->node] - 1);
            end = visit_checks(g, e->node, offset, degree, (visit){search, here.depth + 1, weight},
                               end);
        }
    }
    g->work += (double)work;
}

static size_t cycle_through(const tanner_peg *g, check c)
{
    const visit *v = &g->checks[c.row * g->outline->z + c.offset];
    return v->search == g->search ? tanner_min(2 * (size_t)v->depth + 2, FAR - 2) : FAR;
}

static bool may_join(const tanner_peg *g, size_t column, size_t row)
{
    const edge *first = g->columns.edges + g->columns.start[column];
    for (const edge *e = first; e < first + g->columns.count[column]; e++)
        if (e->node == row)
            return false;
    return g->rows.start[row] + g->rows.count[row] < g->rows.start[row + 1];
}

enum { KEEPS_GIRTH, NEED, CYCLE, ROOM, QUIET, KEY_LENGTH };

/* Chooses the check for a column's next edge. In a large matrix it stops once it has seen enough
 * rows and found a good check. It strides through the rows at random, since the rows that are left
 * to the last must not be neighbours on the staircase. Returns the number of equally good checks.
 */
static size_t choose(tanner_peg *g, size_t column, size_t first_row, check *best)
{
    const size_t z = g->outline->z, span = g->outline->rows - first_row;
    const size_t enough = tanner_max(LEAST_ROWS_SEEN, (size_t)(g->allowance / 16) / z);
    double held[KEY_LENGTH] = {0};
    size_t ties = 0, open = 0, stride = 1 + tanner_random_below(g->random, span);
    while (tanner_gcd(stride, span) != 1)
        stride--;
    uint32_t offset = tanner_random_below(g->random, span);
    for (size_t seen = 0; seen < span; seen++) {
        offset = rotate(offset, (uint32_t)stride, (uint32_t)span);
        const size_t row = first_row + offset;
        if (seen >= enough && open >= LEAST_OPEN_ROWS && held[KEEPS_GIRTH] == (double)g->girth &&
            held[NEED])
            break;
        const double room = (double)g->quota[row] - g->rows.count[row];
        /* A row can take one edge from each column, so a large quota cannot wait. */
        const double need = room > 0 ? 1 + (2 * room > (double)g->columns_left) : 0;
        open += room > 0;
        /* Offsets start at random, so that the first of a row's best is a fair pick. */
        const uint32_t start = z > 1 ? tanner_random_below(g->random, z) : 0;
        for (uint32_t i = 0; i < z; i++) {
            const check c = {(uint32_t)row, rotate(i, start, (uint32_t)z)};
            const size_t cycle = cycle_through(g, c);
            const double weight = cycle == FAR ? 0 : g->checks[row * z + c.offset].weight;
            /* Where cycles of 4 cannot be avoided, the last columns would share the last open rows,
             * and two equal columns are a codeword. Other rows help out while they have space. */
            const bool shuns = cycle == 4 && (weight > THIRD_SHARED_CHECK / TANNER_MAX_ROW_WEIGHT ||
                                              -2 * room >= SPARE_ROOM);
            const double kept = (double)(tanner_min(cycle, g->girth) - shuns);
            const double key[KEY_LENGTH] = {kept, need, (double)cycle, room, -weight};
            const int comparison = tanner_compare_keys(key, held, KEY_LENGTH);
            if (comparison < 0 || (comparison == 0 && (best->row == row || span > enough)) ||
                !may_join(g, column, row) || !tanner_takes_over(g->random, comparison, &ties))
                continue;
            memcpy(held, key, sizeof key);
            *best = c;
        }
    }
    return ties;
}

/* The other edges of a circulant can close cycles with the first, of length 8 or more. Such cycles
 * show only once the edge is there. */
static bool add_edge(tanner_peg *g, size_t column, size_t first_row)
{
    check rejected[MOST_REJECTIONS];
    size_t cycles[MOST_REJECTIONS];
    for (size_t tries = 0;; tries++) {
        const size_t count = g->columns.count[column];
        explore(g, column, count, g->allowance);
        for (size_t i = 0; i < tries; i++)
            g->checks[rejected[i].row * g->outline->z + rejected[i].offset] =
                (visit){g->search, (uint32_t)cycles[i] / 2 - 1, 1};
        check best = {0, 0};
        if (!choose(g, column, first_row, &best))
            return false;
        g->girth = tanner_min(g->girth, cycle_through(g, best));
        join(g, column, best);
        if (g->outline->z == 1 || g->girth <= 8)
            return true;
        explore(g, column, count, 0);
        const size_t cycle = cycle_through(g, best);
        if (cycle >= g->girth || tries == MOST_REJECTIONS) {
            g->girth = tanner_min(g->girth, cycle);
            return true;
        }
        rejected[tries] = best;
        cycles[tries] = cycle;
        g->columns.count[column]--;
        g->rows.count[best.row]--;
    }
}

bool tanner_peg_complete(tanner_peg *g, size_t column, size_t first_row)
{
    while (g->columns.count[column] < g->outline->column_degree[column])
        if (!add_edge(g, column, first_row))
            return false;
    g->columns_left--;
    return true;
}

size_t tanner_peg_girth(const tanner_peg *g)
{
    return g->girth;
}

double tanner_peg_work(const tanner_peg *g)
{
    return g->work;
}

bool tanner_peg_graph(const tanner_peg *g, size_t first, const uint32_t *number,
                      tanner_graph *graph, tanner_error *err)
{
    const tanner_outline *o = g->outline;
    tanner_entries entries = {o->z, o->rows, o->columns - first, .err = err};
    for (uint32_t row = 0; row < o->rows; row++) {
        const edge *e = g->rows.edges + g->rows.start[row];
        for (const edge *end = e + g->rows.count[row]; e < end; e++)
            if (e->node >= first)
                tanner_entries_add(&entries, row, number ? number[e->node] : e->node - first,
                                   e->shift);
    }
    return tanner_graph_build(graph, &entries, "design");
}
