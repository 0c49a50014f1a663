/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/degrees/tunnel.h"

#include "base/memory.h"
#include "design/degrees/program.h"

#include <math.h>
#include <string.h>

/* Beyond this, only some degrees are tried, which loses next to nothing. */
#define EVERY_DEGREE_TO 30
#define DEGREE_RATIO 1.05
#define LONGEST_WAY 1500
#define WAY_RATIO 0.99
/* Rows stand at equal steps of the loss, and in the last part at equal ratios. */
#define EVEN_ROWS 45
#define KINKED_FINENESS 4 /* Times as many for the binary rules, whose curves have kinks. */
#define LAST_ROWS 20
#define LAST_PART 0.1
#define LAST_RATIO 0.67
#define MOST_ROWS ((EVEN_ROWS + LAST_ROWS) * KINKED_FINENESS + TANNER_MOST_SNAGS + 3)

bool tanner_tunnel_init(tanner_tunnel *t, tanner_model *model, bool for_checks, size_t least,
                        size_t most, tanner_error *err)
{
    *t = (tanner_tunnel){.model = model, .for_checks = for_checks, .way_length = 2};
    for (size_t degree = least; degree < most; degree++)
        if (for_checks || degree <= EVERY_DEGREE_TO || t->count == 0 ||
            (double)degree >= DEGREE_RATIO * t->degrees[t->count - 1])
            t->degrees[t->count++] = (uint32_t)degree;
    t->degrees[t->count++] = (uint32_t)most;
    if (!model)
        return false;
    t->way = tanner_alloc(LONGEST_WAY * model->size, sizeof(double), err);
    t->messages = tanner_alloc(3 * model->size, sizeof(double), err);
    t->rows = tanner_alloc(MOST_ROWS * (t->count + 2), sizeof(double), err);
    if (t->way)
        tanner_model_blank(model, t->way, 1);
    return t->way && t->messages && t->rows;
}

void tanner_tunnel_free(tanner_tunnel *t)
{
    tanner_model_destroy(t->model);
    tanner_free(t->way);
    tanner_free(t->messages);
    tanner_free(t->rows);
    *t = (tanner_tunnel){0};
}

static double loss_on_way(const tanner_tunnel *t, size_t place)
{
    return t->model->loss(t->model, t->way + place * t->model->size);
}

static bool extend_way(void *user, const double *to_checks, const double *to_bits)
{
    tanner_tunnel *t = user;
    const double *message = t->for_checks ? to_bits : to_checks;
    if (t->model->loss(t->model, message) < WAY_RATIO * loss_on_way(t, t->way_length - 1))
        memcpy(t->way + t->way_length++ * t->model->size, message, t->model->size * sizeof(double));
    return t->way_length < LONGEST_WAY - 1;
}

bool tanner_tunnel_follow(tanner_tunnel *t, const tanner_evolution *evolution, double level,
                          tanner_error *err)
{
    t->way_length = 1;
    if (!tanner_evolution_follow(evolution, level, extend_way, t, err))
        return false;
    double *perfect = t->way + t->way_length++ * t->model->size;
    memset(perfect, 0, t->model->size * sizeof *perfect);
    perfect[t->model->size - 1] = t->model->size > 1;
    return true;
}

static bool note_snag(void *user, const double *to_checks, const double *to_bits)
{
    tanner_tunnel *t = user;
    t->snags[t->snag_count] = t->model->loss(t->model, t->for_checks ? to_bits : to_checks);
    return true;
}

bool tanner_tunnel_probe(tanner_tunnel *t, const tanner_evolution *evolution, double level,
                         tanner_error *err)
{
    if (t->snag_count == TANNER_MOST_SNAGS)
        return true;
    const bool ok = tanner_evolution_follow(evolution, level, note_snag, t, err);
    t->snag_count += t->snags[t->snag_count] > TANNER_MOST_DEGREE * evolution->target / 10;
    return ok;
}

/* `place` only moves on, as the losses fall. */
static void sample(const tanner_tunnel *t, double loss, size_t *place, double *message)
{
    while (*place + 2 < t->way_length && loss_on_way(t, *place + 1) > loss)
        ++*place;
    const size_t size = t->model->size;
    const double *worse = t->way + *place * size;
    const double high = loss_on_way(t, *place), low = loss_on_way(t, *place + 1);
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
            : t->model->pass_bits)(t->model, &(tanner_side){1, &node, &socket}, in, out);
    return t->model->loss(t->model, out);
}

/* What the fixed side answers to a message of the sought side. A front end that hears the decoder
 * would set the level here, from the message. */
static void answer(const tanner_tunnel *t, const tanner_network *fixed, const double *in,
                   double *out)
{
    if (t->for_checks)
        t->model->pass_bits(t->model, &fixed->bits, in, out);
    else
        t->model->pass_checks(t->model, &fixed->checks, in, out);
}

/* Each row is divided by its loss. The margin is even along the tunnel, and a ratio at its end. */
static double *add_tunnel_rows(const tanner_tunnel *t, const tanner_network *fixed, double *row)
{
    const int fineness = t->model->monotonic ? 1 : KINKED_FINENESS;
    const int even = fineness * EVEN_ROWS, usual = even + fineness * LAST_ROWS;
    const double first = t->for_checks ? loss_on_way(t, 0) : loss_after(t, false, 1, t->way);
    double *message = t->messages, *reply = message + t->model->size;
    size_t place = 0;
    for (int i = 0; i < usual + (int)t->snag_count; i++, row += t->count + 2) {
        const double part = i < even    ? 1 - (1 - LAST_PART) * i / even
                            : i < usual ? LAST_PART * pow(LAST_RATIO, (double)(i - even) / fineness)
                                        : t->snags[i - usual] / first;
        const double loss = fmax(first * part, 1e-12);
        sample(t, loss, &place, message);
        answer(t, fixed, message, reply);
        for (size_t d = 0; d < t->count; d++)
            row[d] = loss_after(t, t->for_checks, t->degrees[d], reply) / loss;
        row[t->count] = 1 / (part + LAST_PART);
        row[t->count + 1] = 1;
    }
    return row;
}

static double *add_stability_row(const tanner_tunnel *t, const tanner_distribution *d, double level,
                                 double *row)
{
    const double confusion = tanner_level_confusion(t->model->recipe->medium, level);
    double others = 0;
    for (int degree = 2; degree <= TANNER_MOST_DEGREE; degree++)
        others += d->rho.share[degree] * (degree - 1);
    for (size_t i = 0; i < t->count; i++)
        row[i] = confusion * (t->for_checks ? d->lambda.share[2] * (t->degrees[i] - 1)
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

bool tanner_tunnel_widen(tanner_tunnel *t, tanner_distribution *distribution, double level,
                         double rate, double *margin, tanner_error *err)
{
    tanner_network fixed;
    double shares[TANNER_MOST_DEGREE] = {0};
    bool ok = tanner_network_of_degrees(&fixed, distribution, NULL, err);
    if (ok) {
        t->model->set_level(t->model, level);
        double *end = add_count_rows(t, distribution, rate, add_tunnel_rows(t, &fixed, t->rows));
        if (t->model->monotonic)
            end = add_stability_row(t, distribution, level, end);
        ok = tanner_widest_margin(t->rows, (size_t)(end - t->rows) / (t->count + 2), t->count,
                                  shares, margin, err);
    }
    tanner_network_free(&fixed);
    tanner_degrees *sought = t->for_checks ? &distribution->rho : &distribution->lambda;
    double sum = 0;
    for (size_t i = 0; i < t->count; i++)
        sum += shares[i];
    for (size_t i = 0; sum > 0 && i < t->count; i++)
        sought->share[t->degrees[i]] = shares[i] / sum;
    return ok;
}
