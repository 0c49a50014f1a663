/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/error_rates.h"

#include "design/analysis/setup.h"

#include <math.h>
#include <string.h>

#define MOST_ITERATIONS 10000
#define MOST_DB 20
/* Below this the rounding errors of the transforms would show. */
#define LEAST_RATE 1e-12

static bool read_counts(const char *all, tanner_rate_request *request, tanner_error *err)
{
    for (const char *text = all;; text++) {
        double count = 0;
        if (request->counts == TANNER_MOST_ITERATION_COUNTS ||
            !tanner_number_take(&text, ",", &count) || count != floor(count) || count < 0 ||
            count > MOST_ITERATIONS ||
            (request->counts > 0 && count <= (double)request->iterations[request->counts - 1]))
            return tanner_fail(err,
                               "ber_after: found '%.60s'; use up to %d rising numbers of "
                               "iterations from 0 to %d, as in 1,2,5,10",
                               all, TANNER_MOST_ITERATION_COUNTS, MOST_ITERATIONS);
        request->iterations[request->counts++] = (size_t)count;
        if (!*text)
            return true;
    }
}

static bool read_points(const char *all, bool erasure, tanner_rate_request *request,
                        tanner_error *err)
{
    const char *text = all;
    double last = 0;
    bool ok = tanner_number_take(&text, ":", &request->first);
    request->step = 1;
    if (ok && *text) {
        text++;
        ok = tanner_number_take(&text, ":", &request->step) && *text &&
             tanner_number_parse(text + 1, &last);
    } else {
        last = request->first;
    }
    const double steps = (last - request->first) / request->step + 1e-9;
    const double low = fmin(request->first, last), high = fmax(request->first, last);
    if (!ok || !(steps >= 0 && steps < TANNER_MOST_RATE_POINTS) ||
        (erasure ? low < 1e-9 || high > 0.999 : low < -MOST_DB || high > MOST_DB))
        return tanner_fail(
            err, "points: found '%.60s'; use a number or START:STEP:STOP, for up to %d %s", all,
            TANNER_MOST_RATE_POINTS,
            erasure ? "probabilities from 1e-9 to 0.999" : "values of Eb/N0 from -20 to 20 dB");
    request->points = (size_t)steps + 1;
    return true;
}

bool tanner_read_rate_request(const tanner_design *design, tanner_channel_type channel,
                              tanner_rate_request *request, tanner_error *err)
{
    const char *const counts = tanner_task_text(design, "ber_after");
    const char *const points = tanner_task_text(design, "points");
    *request = (tanner_rate_request){0};
    if (!*counts)
        return tanner_task_refuse(design, "points", "without ber_after", err);
    if (tanner_task_choice(design, "chart"))
        return tanner_fail(err, "chart and ber_after both fill the one file; leave one out");
    return read_counts(counts, request, err) &&
           (!*points || read_points(points, channel == TANNER_ON_ERASURE, request, err));
}

/* The ensemble's variable nodes, weighted by their own number and not by that of their edges. */
typedef struct {
    tanner_side vars;
    double *shares; /* For each type: the part of the bits that its edges stand for. */
} by_bits;

static bool reweigh(by_bits *bits, const tanner_multi_edge *ensemble, tanner_pool *pool,
                    tanner_error *err)
{
    const tanner_side *const vars = &ensemble->vars;
    size_t sockets = 0;
    for (size_t i = 0; i < vars->count; i++)
        sockets += vars->nodes[i].sockets;
    bits->vars =
        (tanner_side){vars->count, tanner_pool_alloc(pool, vars->count, sizeof(tanner_node), err),
                      tanner_pool_alloc(pool, sockets, sizeof(tanner_socket), err)};
    bits->shares = tanner_pool_alloc(pool, ensemble->types, sizeof(double), err);
    if (pool->failed)
        return false;
    tanner_socket *next = bits->vars.sockets;
    for (size_t i = 0; i < vars->count; i++) {
        const tanner_node *const node = vars->nodes + i;
        bits->vars.nodes[i] = (tanner_node){node->sent, node->sockets, next};
        for (size_t s = 0; s < node->sockets; s++, next++) {
            *next = node->socket[s];
            next->weight /= (double)tanner_node_degree(node);
            bits->shares[next->type] += next->weight;
        }
    }
    for (tanner_socket *socket = bits->vars.sockets; socket < next; socket++)
        socket->weight /= bits->shares[socket->type];
    double all = 0;
    for (size_t type = 0; type < ensemble->types; type++) {
        bits->shares[type] *= ensemble->share[type];
        all += bits->shares[type];
    }
    for (size_t type = 0; type < ensemble->types; type++)
        bits->shares[type] /= all;
    return true;
}

typedef struct {
    const tanner_evolution *evolution;
    const tanner_rate_request *request;
    by_bits bits;
    double *to_checks, *to_vars;
} follower;

/* An erased bit is guessed, as in a simulation. */
static double bit_error_rate(const follower *f)
{
    tanner_model *const model = f->evolution->model;
    model->pass_vars(model, &f->bits.vars, f->to_vars, f->to_checks);
    double sum = 0;
    for (size_t type = 0; type < f->evolution->ensemble->types; type++)
        sum += f->bits.shares[type] * model->error(model, f->to_checks + type * model->size,
                                                   f->to_vars + type * model->size);
    sum /= model->setup->channel == TANNER_ON_ERASURE ? 2 : 1;
    return sum < LEAST_RATE ? 0 : sum;
}

/* Writes a rate for each number of iterations. */
static bool follow(const follower *f, double esn0, double done, double *rates, tanner_error *err)
{
    const tanner_evolution *const e = f->evolution;
    tanner_model *const model = e->model;
    model->set_esn0(model, esn0);
    tanner_model_blank(model, f->to_vars, e->ensemble->types);
    model->iteration = 0;
    for (size_t i = 0; i < f->request->counts; i++) {
        const bool finished = i > 0 && rates[i - 1] == 0;
        for (; !finished && model->iteration < f->request->iterations[i]; model->iteration++) {
            if (!tanner_task_go_on(e->design, "following the error rates", done, err))
                return false;
            model->pass_vars(model, &e->ensemble->vars, f->to_vars, f->to_checks);
            model->pass_checks(model, &e->ensemble->checks, f->to_checks, f->to_vars);
        }
        rates[i] = finished ? 0 : bit_error_rate(f);
    }
    return true;
}

static void choose_points(tanner_rate_request *request, tanner_channel_type channel, double rate,
                          double threshold)
{
    const bool erasure = channel == TANNER_ON_ERASURE;
    const double most = fmin(1.25 * tanner_probability_at(channel, threshold), 0.99);
    request->points = 51;
    request->step = erasure ? fmax(floor(1000 * most / 51), 1) / 1000 : 0.1;
    request->first =
        erasure ? request->step : round(10 * (threshold - tanner_to_db(rate))) / 10 - 1;
}

static void put_row(tanner_design *design, double *row, double point, size_t iterations,
                    double rate)
{
    char where[32], how_often[32];
    row[0] = point;
    row[1] = (double)iterations;
    row[2] = rate;
    tanner_number_format(point, where);
    tanner_number_round(rate, rate > 0 ? 3 - (int)floor(log10(rate)) : 0, how_often);
    tanner_put_file(design, "%s,%zu,%s,iterations=%zu\n", where, iterations, how_often, iterations);
}

bool tanner_put_error_rates(tanner_design *design, const tanner_evolution *evolution,
                            tanner_rate_request request, double rate, double threshold,
                            tanner_error *err)
{
    const tanner_channel_type channel = evolution->model->setup->channel;
    const bool erasure = channel == TANNER_ON_ERASURE;
    if (request.points == 0)
        choose_points(&request, channel, rate, threshold);
    tanner_pool pool = {0};
    const size_t doubles = evolution->ensemble->types * evolution->model->size;
    follower f = {evolution, &request,
                  .to_checks = tanner_pool_alloc(&pool, doubles, sizeof(double), err),
                  .to_vars = tanner_pool_alloc(&pool, doubles, sizeof(double), err)};
    double *row = tanner_put_list(design, "error_rates", 3 * request.points * request.counts);
    bool ok = reweigh(&f.bits, evolution->ensemble, &pool, err);
    tanner_put_file(design, "# tanner-error-rates 1\n%s,iterations,ber,decoder\n",
                    erasure ? "probability" : "ebn0_db");
    for (size_t p = 0; ok && row && p < request.points; p++) {
        const double point = round(1e12 * (request.first + (double)p * request.step)) / 1e12 + 0.0;
        double rates[TANNER_MOST_ITERATION_COUNTS] = {0};
        ok = follow(
            &f, erasure ? tanner_esn0_of_probability(channel, point) : point + tanner_to_db(rate),
            (double)p / (double)request.points, rates, err);
        for (size_t i = 0; ok && i < request.counts; i++, row += 3)
            put_row(design, row, point, request.iterations[i], rates[i]);
    }
    tanner_pool_free(&pool);
    return ok;
}
