/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Degrees of the highest rate for a loop with a front end (Lechner, "Efficient Decoding Techniques
 * for LDPC Codes", 6.3). With the variable degrees fixed, the best check degrees solve a linear
 * program. The rate then depends so little on the variable degrees that a search over three of them
 * will do. All messages are taken to be Gaussian, and are named by their sigma. */
#include "design/degrees/match.h"

#include "base/information.h"
#include "design/degrees/program.h"
#include "design/degrees/tunnel.h"

#include <math.h>

#define USUAL_VAR_DEGREE 10
#define USUAL_CHECK_DEGREE 30
#define SUREST_SIGMA 20

/* The tunnel is tried at messages from the check nodes with sigma 0, 0.1, ... 5, 5.25, ... 9. */
#define FINE_POINTS 50
#define TUNNEL_POINTS (FINE_POINTS + 17)
#define ROWS (TUNNEL_POINTS + 3)

/* The shares of the two higher variable degrees go in steps of 1 / GRID, and then in finer ones. */
#define GRID 16
#define NEIGHBOURS 3
#define FINEST_STEP 4e-4

#define CODE_POINTS 101
#define CODE_ITERATIONS 500

typedef struct {
    tanner_design *design;
    tanner_probe probe;
    tanner_exit_curve curve;
    tanner_distribution kept, best;
    double rate; /* The rate of `best`, or 0 before any degrees fit. */
    size_t var_degrees[3], least_check, check_count;
    bool keeps_lambda, keeps_rho, staircase;
    double margin;
    double *rows;
} matcher;

/* The information that the variable nodes give the front end. */
static double to_front_end(const tanner_degrees *lambda, size_t largest, double from_checks)
{
    double information = 0, nodes = 0;
    for (size_t d = 1; d <= largest; d++) {
        if (lambda->share[d] > 0) {
            information += lambda->share[d] / (double)d * tanner_j(sqrt((double)d) * from_checks);
            nodes += lambda->share[d] / (double)d;
        }
    }
    return fmin(information / nodes, 1);
}

/* The sigma whose information is the loss in the messages to the check nodes. */
static double dual_to_checks(const tanner_degrees *lambda, size_t largest, double from_checks,
                             double from_front_end)
{
    double loss = 0;
    for (size_t d = 1; d <= largest; d++)
        if (lambda->share[d] > 0)
            loss += lambda->share[d] *
                    tanner_j_loss(hypot(sqrt((double)d - 1) * from_checks, from_front_end));
    return fmin(tanner_j_inverse(loss), SUREST_SIGMA);
}

static double check_loss(size_t degree, double dual)
{
    return tanner_j(sqrt((double)degree - 1) * dual);
}

static double front_end_sigma(const matcher *m, double prior)
{
    return fmin(tanner_j_inverse(tanner_curve_at(&m->curve, prior)), SUREST_SIGMA);
}

/* Rows as tanner_widest_margin() takes them, where the margin is minus the checks for each edge. */
static void write_rows(matcher *m, const tanner_degrees *lambda)
{
    const size_t largest = tanner_degrees_largest(lambda), count = m->check_count;
    double *row = m->rows;
    for (int point = 0; point < TUNNEL_POINTS; point++, row += count + 2) {
        const double sigma = 0.1 * point + 0.15 * fmax(point - FINE_POINTS, 0);
        const double dual = dual_to_checks(
            lambda, largest, sigma, front_end_sigma(m, to_front_end(lambda, largest, sigma)));
        const double before = tanner_j_loss(sigma);
        for (size_t i = 0; i < count; i++)
            row[i] = check_loss(m->least_check + i, dual) / before;
        row[count + 1] = 1 - m->margin;
    }
    double *const stability = row, *const stairs = row + count + 2,
                  *const cost = stairs + count + 2;
    const double bhattacharyya = exp(-pow(front_end_sigma(m, 1), 2) / 8);
    for (size_t i = 0; i < count; i++) {
        const double degree = (double)(m->least_check + i);
        stability[i] = lambda->share[2] * (degree - 1) * bhattacharyya;
        stairs[i] = -1 / degree;
        cost[i] = 1 / degree;
    }
    stability[count + 1] = 1 - m->margin;
    stairs[count + 1] = m->staircase ? -lambda->share[2] / 2 : 0;
    cost[count] = 1;
}

static bool kept_rho_fits(const matcher *m)
{
    for (size_t r = 0; r + 1 < ROWS; r++) {
        const double *const row = m->rows + r * (m->check_count + 2);
        double sum = 0;
        for (size_t i = 0; i < m->check_count; i++)
            sum += row[i] * m->kept.rho.share[m->least_check + i];
        if (sum > row[m->check_count + 1])
            return false;
    }
    return true;
}

/* Keeps these variable degrees, with the best check degrees for them, if they beat the best so
 * far. */
static bool try_lambda(matcher *m, const tanner_degrees *lambda, tanner_error *err)
{
    tanner_distribution trial = {*lambda, m->kept.rho};
    double margin = 0;
    write_rows(m, lambda);
    if (!m->keeps_rho && !tanner_widest_margin(m->rows, ROWS, m->check_count,
                                               trial.rho.share + m->least_check, &margin, err))
        return false;
    const bool fits = m->keeps_rho ? kept_rho_fits(m) : isfinite(margin);
    if (fits && tanner_distribution_rate(&trial) > m->rate + 1e-6) {
        m->rate = tanner_distribution_rate(&trial);
        m->best = trial;
    }
    return true;
}

/* Tries the shares on a square grid around two given ones. */
static bool try_grid(matcher *m, double second, double third, double step, int reach,
                     tanner_error *err)
{
    for (int i = -reach; i <= reach; i++) {
        if (!tanner_task_go_on(m->design, "searching degrees", (i + reach) / (2.0 * reach), err))
            return false;
        for (int j = -reach; j <= reach; j++) {
            const double shares[3] = {1 - second - third - (i + j) * step, second + i * step,
                                      third + j * step};
            tanner_degrees lambda = {0};
            for (int d = 0; d < 3; d++)
                lambda.share[m->var_degrees[d]] += shares[d];
            if (shares[0] >= 0 && shares[1] >= 0 && shares[2] >= 0 &&
                (m->var_degrees[2] > m->var_degrees[1] || shares[2] == 0) &&
                !try_lambda(m, &lambda, err))
                return false;
        }
    }
    return true;
}

static bool match_curve(matcher *m, tanner_error *err)
{
    m->rate = 0;
    if (m->keeps_lambda)
        return try_lambda(m, &m->kept.lambda, err);
    if (!try_grid(m, 0.5, 0.5, 1.0 / GRID, GRID / 2, err))
        return false;
    /* Steps are powers of two, so that a share can come to exactly 0. */
    for (double step = 0.25 / GRID; m->rate > 0 && step > FINEST_STEP;) {
        const double before = m->rate, *const share = m->best.lambda.share;
        const double second = m->var_degrees[1] > m->var_degrees[0] ? share[m->var_degrees[1]] : 0;
        if (!try_grid(m, second, 1 - share[m->var_degrees[0]] - second, step, NEIGHBOURS, err))
            return false;
        step /= m->rate > before + 1e-4 ? 1 : 4;
    }
    return true;
}

static bool rate_at(void *user, double esn0, double *rate, tanner_error *err)
{
    matcher *const m = user;
    const bool ok =
        tanner_probe_measure(&m->probe, esn0, false, &m->curve, err) && match_curve(m, err);
    *rate = m->rate;
    return ok;
}

static bool read_limits(matcher *m, tanner_error *err)
{
    const tanner_design *const design = m->design;
    m->keeps_lambda = tanner_task_given(design, "lambda");
    m->keeps_rho = tanner_task_given(design, "rho");
    if (!tanner_task_refuse(design, "probability channel method rule levels zeta",
                            "beside a front end", err) ||
        (m->keeps_lambda && !tanner_task_refuse(design, "min_degree max_degree staircase",
                                                "where lambda is kept", err)) ||
        (m->keeps_rho && !tanner_task_refuse(design, "min_check_degree max_check_degree",
                                             "where rho is kept", err)) ||
        !tanner_task_distribution(design, &m->kept, err))
        return false;
    const size_t least = tanner_task_count(design, "min_degree", 2);
    const size_t most = tanner_task_given(design, "max_degree")
                            ? tanner_task_count(design, "max_degree", 0)
                            : tanner_max(least, USUAL_VAR_DEGREE);
    const size_t most_check =
        m->keeps_rho ? tanner_degrees_largest(&m->kept.rho)
                     : tanner_task_count(design, "max_check_degree", USUAL_CHECK_DEGREE);
    m->least_check = m->keeps_rho ? 1 : tanner_task_count(design, "min_check_degree", 2);
    if (least > most || m->least_check > most_check)
        return tanner_fail(err,
                           "the lowest degree of a %s node is above the highest, %zu; raise that",
                           least > most ? "variable" : "check", least > most ? most : most_check);
    m->var_degrees[0] = least;
    m->var_degrees[1] = tanner_min(least + 1, most);
    m->var_degrees[2] = most;
    m->check_count = most_check - m->least_check + 1;
    m->staircase = !m->keeps_lambda && tanner_task_choice(design, "staircase");
    m->margin = TANNER_TUNNEL_LENGTH / tanner_task_number(design, "iterations", 0);
    m->rows = tanner_alloc(ROWS * (m->check_count + 2), sizeof(double), err);
    return m->rows != NULL;
}

/* The whole decoder's EXIT curve, once it has come to rest. */
static void trace_code(const tanner_distribution *code, tanner_exit_curve *curve)
{
    const size_t vars = tanner_degrees_largest(&code->lambda);
    const size_t checks = tanner_degrees_largest(&code->rho);
    double sigma = 0;
    curve->count = CODE_POINTS;
    for (size_t i = 0; i < CODE_POINTS; i++) {
        curve->prior[i] = (double)i / (CODE_POINTS - 1);
        const double front_end = fmin(tanner_j_inverse(curve->prior[i]), SUREST_SIGMA);
        for (int iteration = 0; iteration < CODE_ITERATIONS; iteration++) {
            const double dual = dual_to_checks(&code->lambda, vars, sigma, front_end);
            double loss = 0;
            for (size_t d = 1; d <= checks; d++)
                loss += code->rho.share[d] > 0 ? code->rho.share[d] * check_loss(d, dual) : 0;
            sigma = fmin(tanner_j_loss_inverse(loss), SUREST_SIGMA);
        }
        curve->extrinsic[i] = to_front_end(&code->lambda, vars, sigma);
    }
}

static bool find(matcher *m, tanner_error *err)
{
    tanner_design *const design = m->design;
    double esn0 = 0;
    if (!tanner_task_given(design, "curve"))
        return tanner_probe_init(&m->probe, design, err) &&
               tanner_probe_settle(&m->probe, rate_at, m, &esn0, err);
    if (!tanner_task_refuse(design, "modulation users rate esn0 " TANNER_PROBE_DETAILS,
                            "beside a curve", err) ||
        !tanner_curve_read(&m->curve, tanner_task_text(design, "curve"), err) ||
        !match_curve(m, err))
        return false;
    tanner_put_number(design, "rate", m->rate, 5);
    return true;
}

bool tanner_task_has_front_end(const tanner_design *design)
{
    return tanner_task_given(design, "curve") || tanner_task_given(design, "modulation") ||
           tanner_task_given(design, "users");
}

bool tanner_match_degrees(tanner_design *design, tanner_error *err)
{
    matcher *const m = tanner_alloc(1, sizeof *m, err);
    if (!m)
        return false;
    m->design = design;
    const bool ok = read_limits(m, err) && find(m, err) &&
                    (m->rate > 0 || tanner_fail(err, "no degrees within these limits converge with "
                                                     "this front end; allow more, or less noise"));
    if (ok) {
        tanner_put_distribution(design, &m->best);
        tanner_put_degrees_file(design);
        tanner_put_curve(design, "front_curve", &m->curve);
        trace_code(&m->best, &m->curve);
        tanner_put_curve(design, "code_curve", &m->curve);
    }
    tanner_probe_release(&m->probe);
    tanner_free(m->rows);
    tanner_free(m);
    return ok;
}
