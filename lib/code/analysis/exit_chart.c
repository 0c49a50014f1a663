/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/analysis/exit_chart.h"

#include "base/information.h"
#include "base/memory.h"
#include "code/code.h"

#include <math.h>
#include <stdlib.h>

/* Decoding is through the tunnel once variable-node messages lack at most this much information. */
#define THROUGH 0.04
#define DONE 1e-3
/* Decoding is stuck once an iteration gains less than this share of what it needs on average. */
#define STUCK 0.02
#define HALVINGS 8
/* Keeps variances finite. */
#define LEAST_LOSS 1e-9

static int64_t var_distance(tanner_var_kind a, tanner_var_kind b)
{
    return llabs((int64_t)a.degree - b.degree) + (a.role == b.role ? 0 : UINT32_MAX);
}

static int64_t check_distance(tanner_check_kind a, tanner_check_kind b)
{
    int64_t distance = 0;
    for (int role = 0; role < TANNER_VAR_ROLES; role++)
        distance += llabs((int64_t)a.vars[role] - b.vars[role]);
    return distance;
}

static size_t index_of_var_kind(tanner_ensemble *e, tanner_var_kind var)
{
    size_t best = 0;
    for (size_t i = 1; i < e->var_kinds; i++)
        if (var_distance(e->vars[i], var) < var_distance(e->vars[best], var))
            best = i;
    if (e->var_kinds == TANNER_MOST_KINDS || (e->var_kinds && !var_distance(e->vars[best], var)))
        return best;
    e->vars[e->var_kinds] = var;
    return e->var_kinds++;
}

static size_t index_of_check_kind(tanner_ensemble *e, tanner_check_kind check)
{
    size_t best = 0;
    for (size_t i = 1; i < e->check_kinds; i++)
        if (check_distance(e->checks[i], check) < check_distance(e->checks[best], check))
            best = i;
    if (e->check_kinds == TANNER_MOST_KINDS ||
        (e->check_kinds && !check_distance(e->checks[best], check)))
        return best;
    e->checks[e->check_kinds] = check;
    return e->check_kinds++;
}

void tanner_ensemble_add(tanner_ensemble *ensemble, tanner_var_kind var, tanner_check_kind check,
                         double edges)
{
    if (edges > 0)
        ensemble->edges[index_of_var_kind(ensemble, var)][index_of_check_kind(ensemble, check)] +=
            edges;
}

/* Each phase of a periodic code has variable nodes of its own. */
static size_t var_of(const tanner_graph *graph, size_t row, const tanner_term *term)
{
    if (graph->period <= 1)
        return term->column;
    const size_t phase =
        row / tanner_instant_rows(graph) + graph->period - term->shift % graph->period;
    return phase % graph->period * graph->columns + term->column;
}

bool tanner_ensemble_of_code(tanner_ensemble *ensemble, const tanner_code *code, tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t count = (size_t)graph->columns * tanner_max(graph->period, 1);
    struct {
        tanner_var_kind kind;
        size_t index;
    } *const columns = tanner_alloc(count, sizeof *columns, err);
    if (!columns)
        return false;
    *ensemble = (tanner_ensemble){0};
    for (size_t row = 0; row < graph->rows; row++)
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            columns[var_of(graph, row, &graph->terms[t])].kind.degree++;
    for (size_t c = 0; c < count; c++) {
        tanner_var_kind *const kind = &columns[c].kind;
        kind->role = !tanner_code_sends(code, c * graph->z % tanner_code_columns(code))
                         ? TANNER_VAR_PUNCTURED
                     : kind->degree == 1 ? TANNER_VAR_DEGREE_ONE
                                         : TANNER_VAR_USUAL;
        if (kind->degree > 0)
            columns[c].index = index_of_var_kind(ensemble, *kind);
    }
    for (size_t row = 0; row < graph->rows; row++) {
        const tanner_term *const first = graph->terms + graph->row_start[row];
        const tanner_term *const end = graph->terms + graph->row_start[row + 1];
        tanner_check_kind check = {0};
        for (const tanner_term *term = first; term < end; term++)
            check.vars[columns[var_of(graph, row, term)].kind.role]++;
        const size_t index = first < end ? index_of_check_kind(ensemble, check) : 0;
        for (const tanner_term *term = first; term < end; term++)
            ensemble->edges[columns[var_of(graph, row, term)].index][index]++;
    }
    tanner_free(columns);
    return true;
}

typedef struct {
    double sum, weight;
} mean;

static void add_to(mean *m, double value, double weight)
{
    m->sum += value * weight;
    m->weight += weight;
}

static double value_of(mean m)
{
    return m.weight > 0 ? m.sum / m.weight : 0;
}

static double variance_at(double information)
{
    const double sigma = tanner_j_inverse(fmin(information, 1 - LEAST_LOSS));
    return sigma * sigma;
}

/* A check node with a neighbour of degree 1 never becomes certain, so the messages of such check
 * nodes are averaged apart from the others. */
typedef struct {
    mean from[2];
} incoming;

static double mean_variance(incoming to_var)
{
    mean variance = {0};
    for (int i = 0; i < 2; i++)
        add_to(&variance, variance_at(value_of(to_var.from[i])), to_var.from[i].weight);
    return value_of(variance);
}

/* The messages to each kind of variable node, from the messages that each kind sends. */
static void pass_checks(const tanner_ensemble *e, const double *to_check, incoming *to_var)
{
    for (size_t c = 0; c < e->check_kinds; c++) {
        const uint32_t *const counts = e->checks[c].vars;
        mean inputs[TANNER_VAR_ROLES] = {0};
        for (size_t b = 0; b < e->var_kinds; b++)
            add_to(&inputs[e->vars[b].role], to_check[b], e->edges[b][c]);
        double duals[TANNER_VAR_ROLES], replies[TANNER_VAR_ROLES] = {0}, total = 0;
        for (int role = 0; role < TANNER_VAR_ROLES; role++) {
            duals[role] = counts[role] ? variance_at(1 - value_of(inputs[role])) : 0;
            total += counts[role] * duals[role];
        }
        for (int role = 0; role < TANNER_VAR_DEGREE_ONE; role++)
            if (inputs[role].weight > 0)
                replies[role] = tanner_j_loss(sqrt(fmax(total - duals[role], 0)));
        for (size_t b = 0; b < e->var_kinds; b++)
            add_to(&to_var[b].from[counts[TANNER_VAR_DEGREE_ONE] > 0], replies[e->vars[b].role],
                   e->edges[b][c]);
    }
}

/* Writes `*count` points, and returns whether the loss of the last is within the `goal`. */
static bool follow(const tanner_ensemble *e, double channel, double goal, tanner_exit_point *points,
                   size_t most, size_t *count)
{
    const double received = variance_at(channel);
    double to_check[TANNER_MOST_KINDS] = {0}, edges[TANNER_MOST_KINDS] = {0}, last_loss = INFINITY;
    incoming to_var[TANNER_MOST_KINDS] = {0};
    for (size_t b = 0; b < e->var_kinds; b++)
        for (size_t c = 0; c < e->check_kinds; c++)
            edges[b] += e->edges[b][c];

    for (*count = 0; *count < most;) {
        mean roles[TANNER_VAR_ROLES] = {0}, loss = {0};
        for (size_t b = 0; b < e->var_kinds; b++) {
            const tanner_var_kind var = e->vars[b];
            to_check[b] = tanner_j(sqrt((var.role == TANNER_VAR_PUNCTURED ? 0 : received) +
                                        (var.degree - 1) * mean_variance(to_var[b])));
            to_var[b] = (incoming){0};
            add_to(&roles[var.role], to_check[b], edges[b]);
            add_to(&loss, 1 - to_check[b], var.degree > 1 ? edges[b] : 0);
        }
        for (int role = 0; role < TANNER_VAR_ROLES; role++)
            points[*count].information[role] = value_of(roles[role]);
        ++*count;
        if (value_of(loss) <= goal)
            return true;
        if (value_of(loss) > last_loss * (1 - STUCK / (double)most))
            return false;
        last_loss = value_of(loss);
        pass_checks(e, to_check, to_var);
    }
    return false;
}

void tanner_ensemble_trajectory(const tanner_ensemble *ensemble, size_t iterations,
                                tanner_trajectory *trajectory)
{
    const size_t most = tanner_min(iterations, TANNER_LONGEST_TUNNEL);
    double bad = 0, good = 1;
    trajectory->tunnel = 1;
    for (int i = 0; i < HALVINGS; i++) {
        const double channel = (bad + good) / 2;
        if (follow(ensemble, channel, THROUGH, trajectory->points, most, &trajectory->count)) {
            good = channel;
            trajectory->tunnel = trajectory->count;
        } else {
            bad = channel;
        }
    }
    follow(ensemble, good, DONE, trajectory->points, 2 * most, &trajectory->count);
    trajectory->tunnel = tanner_min(trajectory->tunnel, trajectory->count);
}
