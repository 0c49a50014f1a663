/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/degrees/tunnel.h"

#include "design/degrees/program.h"

#include <math.h>
#include <string.h>

/* Beyond this, only some degrees are tried, which loses next to nothing. */
#define EVERY_DEGREE_TO 30
#define DEGREE_RATIO 1.05
#define LONGEST_PATH 1500
#define PATH_RATIO 0.99
/* Rows stand at equal steps of the loss, and in the last part at equal ratios. */
#define EVEN_ROWS 45
#define KINKED_FINENESS 4 /* Times as many for the binary rules, whose curves have kinks. */
#define LAST_ROWS 20
#define LAST_PART 0.1
#define LAST_RATIO 0.67
#define MOST_ROWS ((EVEN_ROWS + LAST_ROWS) * KINKED_FINENESS + TANNER_MOST_STALLS + 3)

bool tanner_tunnel_init(tanner_tunnel *t, tanner_model *model, bool for_checks, size_t least,
                        size_t most, tanner_error *err)
{
    *t = (tanner_tunnel){.model = model, .for_checks = for_checks, .path_length = 2};
    for (size_t degree = least; degree < most; degree++)
        if (for_checks || degree <= EVERY_DEGREE_TO || t->count == 0 ||
            (double)degree >= DEGREE_RATIO * t->degrees[t->count - 1])
            t->degrees[t->count++] = (uint32_t)degree;
    t->degrees[t->count++] = (uint32_t)most;
    if (!model)
        return false;
    t->path = tanner_pool_alloc(&t->pool, LONGEST_PATH * model->size, sizeof(double), err);
    t->messages = tanner_pool_alloc(&t->pool, 3 * model->size, sizeof(double), err);
    t->rows = tanner_pool_alloc(&t->pool, MOST_ROWS * (t->count + 2), sizeof(double), err);
    if (t->path)
        tanner_model_blank(model, t->path, 1);
    return !t->pool.failed;
}

void tanner_tunnel_free(tanner_tunnel *t)
{
    tanner_model_destroy(t->model);
    tanner_pool_free(&t->pool);
    *t = (tanner_tunnel){0};
}

static double loss_on_path(const tanner_tunnel *t, size_t index)
{
    return t->model->loss(t->model, t->path + index * t->model->size);
}

static bool extend_path(void *user, const double *to_checks, const double *to_vars)
{
    tanner_tunnel *t = user;
    const double *message = t->for_checks ? to_vars : to_checks;
    if (t->model->loss(t->model, message) < PATH_RATIO * loss_on_path(t, t->path_length - 1))
        memcpy(t->path + t->path_length++ * t->model->size, message,
               t->model->size * sizeof(double));
    return t->path_length < LONGEST_PATH - 1;
}

bool tanner_tunnel_follow(tanner_tunnel *t, const tanner_evolution *evolution, double esn0,
                          tanner_error *err)
{
    t->path_length = 1;
    if (!tanner_evolution_follow(evolution, esn0, extend_path, t, err))
        return false;
    double *perfect = t->path + t->path_length++ * t->model->size;
    memset(perfect, 0, t->model->size * sizeof *perfect);
    perfect[t->model->size - 1] = t->model->size > 1;
    return true;
}

static bool note_stall(void *user, const double *to_checks, const double *to_vars)
{
    tanner_tunnel *t = user;
    t->stalls[t->stall_count] = t->model->loss(t->model, t->for_checks ? to_vars : to_checks);
    return true;
}

bool tanner_tunnel_probe(tanner_tunnel *t, const tanner_evolution *evolution, double esn0,
                         tanner_error *err)
{
    if (t->stall_count == TANNER_MOST_STALLS)
        return true;
    const bool ok = tanner_evolution_follow(evolution, esn0, note_stall, t, err);
    t->stall_count += t->stalls[t->stall_count] > TANNER_MOST_DEGREE * evolution->target / 10;
    return ok;
}

/* `index` only moves on, as the losses fall. */
static void sample(const tanner_tunnel *t, double loss, size_t *index, double *message)
{
    while (*index + 2 < t->path_length && loss_on_path(t, *index + 1) > loss)
        ++*index;
    const size_t size = t->model->size;
    const double *worse = t->path + *index * size;
    const double high = loss_on_path(t, *index), low = loss_on_path(t, *index + 1);
    const double part = fmin(fmax((loss - low) / (high - low), 0), 1);
    for (size_t i = 0; i < size; i++)
        message[i] = part * worse[i] + (1 - part) * worse[size + i];
}

static double loss_after(const tanner_tunnel *t, bool checks, uint32_t degree, const double *in)
{
    tanner_socket socket = {0, degree, 1};
    tanner_node node = {1, 1, &socket};
    double *out = t->messages + 2 * t->model->size;
    (checks ? t->model->pass_checks
            : t->model->pass_vars)(t->model, &(tanner_side){1, &node, &socket}, in, out);
    return t->model->loss(t->model, out);
}

/* What the fixed side answers to a message of the sought side. */
static void answer(const tanner_tunnel *t, const tanner_multi_edge *fixed, const double *in,
                   double *out)
{
    if (t->for_checks)
        t->model->pass_vars(t->model, &fixed->vars, in, out);
    else
        t->model->pass_checks(t->model, &fixed->checks, in, out);
}

/* Each row is divided by its loss. The margin is even along the tunnel, and a ratio at its end. */
static double *add_tunnel_rows(const tanner_tunnel *t, const tanner_multi_edge *fixed, double *row)
{
    const int fineness = t->model->monotonic ? 1 : KINKED_FINENESS;
    const int even = fineness * EVEN_ROWS, usual = even + fineness * LAST_ROWS;
    const double first = t->for_checks ? loss_on_path(t, 0) : loss_after(t, false, 1, t->path);
    double *message = t->messages, *reply = message + t->model->size;
    size_t index = 0;
    for (int i = 0; i < usual + (int)t->stall_count; i++, row += t->count + 2) {
        const double part = i < even    ? 1 - (1 - LAST_PART) * i / even
                            : i < usual ? LAST_PART * pow(LAST_RATIO, (double)(i - even) / fineness)
                                        : t->stalls[i - usual] / first;
        const double loss = fmax(first * part, 1e-12);
        sample(t, loss, &index, message);
        answer(t, fixed, message, reply);
        for (size_t d = 0; d < t->count; d++)
            row[d] = loss_after(t, t->for_checks, t->degrees[d], reply) / loss;
        row[t->count] = 1 / (part + LAST_PART);
        row[t->count + 1] = 1;
    }
    return row;
}

static double *add_stability_row(const tanner_tunnel *t, const tanner_distribution *d, double esn0,
                                 double *row)
{
    const double bhattacharyya = tanner_bhattacharyya_at(t->model->setup->channel, esn0);
    double others = 0;
    for (int degree = 2; degree <= TANNER_MOST_DEGREE; degree++)
        others += d->rho.share[degree] * (degree - 1);
    for (size_t i = 0; i < t->count; i++)
        row[i] = bhattacharyya * (t->for_checks ? d->lambda.share[2] * (t->degrees[i] - 1)
                                                : others * (t->degrees[i] == 2));
    row[t->count] = 1 / LAST_PART;
    row[t->count + 1] = 1;
    return row + t->count + 2;
}

static double *add_count_rows(const tanner_tunnel *t, const tanner_distribution *d, double rate,
                              double *row)
{
    const double nodes = tanner_degrees_nodes(t->for_checks ? &d->lambda : &d->rho);
    const double factor = t->for_checks ? 1 / (nodes * (1 - rate)) : -(1 - rate) / nodes;
    for (size_t i = 0; i < t->count; i++)
        row[i] = factor / t->degrees[i];
    row[t->count] = 0;
    row[t->count + 1] = t->for_checks ? 1 : -1;
    row += t->count + 2;
    if (!t->staircase || t->for_checks || t->degrees[0] != 2)
        return row;
    memset(row, 0, (t->count + 2) * sizeof *row);
    row[0] = 1 / (2 * nodes);
    row[t->count + 1] = 1;
    return row + t->count + 2;
}

bool tanner_tunnel_widen(tanner_tunnel *t, tanner_distribution *distribution, double esn0,
                         double rate, double *margin, tanner_error *err)
{
    tanner_multi_edge fixed;
    double shares[TANNER_MOST_DEGREE] = {0};
    bool ok = tanner_multi_edge_of_degrees(&fixed, distribution, NULL, err);
    if (ok) {
        t->model->set_esn0(t->model, esn0);
        double *end = add_count_rows(t, distribution, rate, add_tunnel_rows(t, &fixed, t->rows));
        if (t->model->monotonic)
            end = add_stability_row(t, distribution, esn0, end);
        ok = tanner_widest_margin(t->rows, (size_t)(end - t->rows) / (t->count + 2), t->count,
                                  shares, margin, err);
    }
    tanner_pool_free(&fixed.pool);
    tanner_degrees *sought = t->for_checks ? &distribution->rho : &distribution->lambda;
    double sum = 0;
    for (size_t i = 0; i < t->count; i++)
        sum += shares[i];
    for (size_t i = 0; sum > 0 && i < t->count; i++)
        sought->share[t->degrees[i]] = shares[i] / sum;
    return ok;
}
