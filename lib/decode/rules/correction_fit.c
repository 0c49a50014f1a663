/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/rules/correction_fit.h"

#include "base/information.h"
#include "base/memory.h"

#include <math.h>

/* Minima are looked at from STEP to POINTS * STEP. Beyond, no correction changes any more. */
#define POINTS 64
#define STEP 0.25
#define ROOT_2 1.4142135623730951
/* A narrower density would fall between the points, and a wider one beyond them. */
#define LEAST_SIGMA 0.2
#define MOST_SIGMA 9.0
/* Iterations of flooding for a constant or a curve, which do not depend on how many are allowed. */
#define USUAL_ITERATIONS 50
/* Points of a trajectory that are nearer than this, in information, count as one. */
#define NEAR 0.025
#define LEAST_WIDTH 1e-6
#define LEAST_FACTOR 0.25
#define MOST_OFFSET 2.0

/* For each magnitude of the minimum: its density, and that times the LLR it is worth. Sums of these
 * stand for mixtures of checks and of iterations. */
typedef struct {
    double density[POINTS], worth[POINTS];
} outputs;

/* For each magnitude z of an input: its density, the chance of a larger magnitude, and the mean
 * sign of a larger one, which the paper calls gamma minus over gamma plus. */
typedef struct {
    double density[POINTS], larger[POINTS], sign[POINTS];
} inputs;

static double magnitude_at(size_t point)
{
    return (double)(point + 1) * STEP;
}

static void describe_inputs(inputs *in, double information)
{
    const double sigma = fmin(fmax(tanner_j_inverse(information), LEAST_SIGMA), MOST_SIGMA);
    const double mean = sigma * sigma / 2, width = sigma * ROOT_2;
    for (size_t i = 0; i < POINTS; i++) {
        const double above = (magnitude_at(i) - mean) / width,
                     below = (magnitude_at(i) + mean) / width;
        const double right = erfc(above) / 2, wrong = erfc(below) / 2;
        in->density[i] = (exp(-above * above) + exp(-below * below)) / sigma;
        in->larger[i] = right + wrong;
        in->sign[i] = right > 0 ? (right - wrong) / (right + wrong) : 1;
    }
}

static double power(double base, uint32_t exponent)
{
    double product = 1;
    for (; exponent; exponent /= 2, base *= base)
        product *= exponent % 2 ? base : 1;
    return product;
}

/* Equations 4.6 and 4.7, for the messages that are made of so many inputs of each role. */
static void add_messages(outputs *out, const inputs *in, tanner_check_kind others, double weight)
{
    for (size_t i = 0; i < POINTS; i++) {
        double density = 0, signed_density = 0;
        for (int least = 0; least < TANNER_VAR_ROLES; least++) {
            double term = others.vars[least] * in[least].density[i], sign = 1;
            for (int role = 0; role < TANNER_VAR_ROLES && term > 0; role++) {
                term *= power(in[role].larger[i], others.vars[role] - (role == least));
                sign *= power(in[role].sign[i], others.vars[role] - (role == least));
            }
            density += term;
            signed_density += term * sign;
        }
        if (density < 1e-30)
            continue;
        const double sign = signed_density / density, wrong = exp(-magnitude_at(i));
        out->density[i] += weight * density;
        out->worth[i] += weight * density *
                         log((1 + sign + (1 - sign) * wrong) / (1 - sign + (1 + sign) * wrong));
    }
}

/* Messages to variable nodes of degree 1 go no further, so they do not count. */
static void add_point(outputs *out, const tanner_ensemble *e, tanner_exit_point point,
                      double weight)
{
    inputs in[TANNER_VAR_ROLES];
    for (int role = 0; role < TANNER_VAR_ROLES; role++)
        describe_inputs(&in[role], point.information[role]);
    for (size_t c = 0; c < e->check_kinds; c++) {
        double edges[TANNER_VAR_ROLES] = {0};
        for (size_t b = 0; b < e->var_kinds; b++)
            edges[e->vars[b].role] += e->edges[b][c];
        for (int role = 0; role < TANNER_VAR_DEGREE_ONE; role++) {
            tanner_check_kind others = e->checks[c];
            if (others.vars[role]-- > 0)
                add_messages(out, in, others, weight * edges[role]);
        }
    }
}

/* Equation 4.15. */
static double fit_factor(const outputs *out)
{
    double product = 0, square = 0;
    for (size_t i = 0; i < POINTS; i++) {
        product += magnitude_at(i) * out->worth[i];
        square += magnitude_at(i) * magnitude_at(i) * out->density[i];
    }
    return square > 0 ? fmin(fmax(product / square, LEAST_FACTOR), 1) : 1;
}

/* Equation 4.18. At its minimum, the offset is the mean excess of the magnitudes above it. */
static double fit_offset(const outputs *out)
{
    double offset = 0;
    for (int turn = 0; turn < 20; turn++) {
        double excess = 0, weight = 0;
        for (size_t i = 0; i < POINTS; i++) {
            const double share = fmin(fmax((magnitude_at(i) - offset) / STEP + 0.5, 0), 1);
            excess += share * (magnitude_at(i) * out->density[i] - out->worth[i]);
            weight += share * out->density[i];
        }
        offset = weight > 0 ? fmin(fmax(excess / weight, 0), MOST_OFFSET) : offset;
    }
    return offset;
}

static double fit(const outputs *out, tanner_option_id id)
{
    return id == TANNER_OPT_FACTOR ? fit_factor(out) : fit_offset(out);
}

double tanner_correction_fit(const tanner_ensemble *ensemble, tanner_option_id id,
                             tanner_exit_point point)
{
    outputs out = {0};
    add_point(&out, ensemble, point, 1);
    return fit(&out, id);
}

static double distance(tanner_exit_point a, tanner_exit_point b)
{
    double most = 0;
    for (int role = 0; role < TANNER_VAR_ROLES; role++)
        most = fmax(most, fabs(a.information[role] - b.information[role]));
    return most;
}

static double fit_narrowest(const tanner_ensemble *ensemble, tanner_option_id id)
{
    tanner_trajectory way;
    tanner_ensemble_trajectory(ensemble, TANNER_LONGEST_TUNNEL, &way);
    const tanner_exit_point *narrowest = way.points;
    for (const tanner_exit_point *p = way.points; p + 1 < way.points + way.tunnel; p++)
        if (distance(p[0], p[1]) < distance(narrowest[0], narrowest[1]))
            narrowest = p;
    return tanner_correction_fit(ensemble, id, *narrowest);
}

/* For integrating over information: gives each point of the way the width it stands for, which is 0
 * for those that are left out. */
static void measure(const tanner_trajectory *way, double *widths)
{
    for (size_t i = 0, last = 0; i < way->count; i++) {
        const double width = distance(way->points[last], way->points[i]);
        widths[i] = i == 0 ? LEAST_WIDTH : 0;
        if (width >= NEAR || i == way->count - 1) {
            widths[last] += width / 2;
            widths[i] += width / 2;
            last = i;
        }
    }
}

/* Messages die away along chains of variable nodes of degree 2 unless the factor is near 1, which
 * the chart does not show. These bounds come from the error floors of the DVB-S2, Wi-Fi and NR
 * codes, of which those with nodes of degree 1 do best with a small factor. */
static double least_constant_factor(const tanner_ensemble *e)
{
    double chained = 0, lone = 0, all = 0;
    for (size_t b = 0; b < e->var_kinds; b++) {
        for (size_t c = 0; c < e->check_kinds; c++) {
            chained += e->vars[b].degree == 2 ? e->edges[b][c] : 0;
            lone += e->vars[b].degree == 1 ? e->edges[b][c] : 0;
            all += e->edges[b][c];
        }
    }
    const double least = all > 0 ? fmin(0.66 + 0.53 * chained / all, 1) : 1;
    return chained > 0 && lone == 0 ? fmax(least, 0.8) : least;
}

/* A regular code's tunnel is narrow at one point. An irregular code's is narrow in several, of
 * which the last would call for too little correction, so it gets the mean over the whole way. */
double tanner_correction_constant(const tanner_ensemble *ensemble, tanner_option_id id)
{
    if (ensemble->var_kinds == 1)
        return fit_narrowest(ensemble, id);
    tanner_trajectory way;
    double widths[2 * USUAL_ITERATIONS], sum = 0, total = 0;
    tanner_ensemble_trajectory(ensemble, USUAL_ITERATIONS, &way);
    measure(&way, widths);
    for (size_t i = 0; i < way.count; i++) {
        sum += widths[i] > 0 ? widths[i] * tanner_correction_fit(ensemble, id, way.points[i]) : 0;
        total += widths[i];
    }
    return fmax(sum / total, id == TANNER_OPT_FACTOR ? least_constant_factor(ensemble) : 0);
}

size_t tanner_correction_sequence(const tanner_ensemble *ensemble, tanner_option_id id,
                                  size_t iterations, size_t pace, float *values)
{
    tanner_trajectory way;
    tanner_ensemble_trajectory(ensemble, iterations * pace, &way);
    const size_t length = tanner_min(tanner_divide_up(way.count, pace), iterations);
    for (size_t i = 0; i < length; i++)
        values[i] = (float)tanner_correction_fit(
            ensemble, id, way.points[tanner_min(i * pace + pace / 2, way.count - 1)]);
    return length;
}

/* Equation 4.19, divided by the integral of the density, which it leaves out. */
void tanner_correction_fit_curve(const tanner_ensemble *ensemble, float curve[TANNER_CURVE_POINTS])
{
    tanner_trajectory way;
    tanner_ensemble_trajectory(ensemble, USUAL_ITERATIONS, &way);
    double widths[2 * USUAL_ITERATIONS];
    measure(&way, widths);
    outputs out = {0};
    for (size_t i = 0; i < way.count; i++)
        if (widths[i] > 0)
            add_point(&out, ensemble, way.points[i], widths[i]);

    double cut[POINTS + 1] = {0}; /* What is taken off, at magnitudes from 0. */
    for (size_t i = 0; i < POINTS; i++)
        cut[i + 1] = out.density[i] > 0 ? magnitude_at(i) - out.worth[i] / out.density[i] : cut[i];
    for (size_t i = 0; i < TANNER_CURVE_POINTS; i++) {
        const double magnitude = (double)i / TANNER_CURVE_STEPS,
                     position = fmin(magnitude / STEP, POINTS);
        const size_t below = tanner_min((size_t)position, POINTS - 1);
        const double taken =
            cut[below] + (position - (double)below) * (cut[below + 1] - cut[below]);
        curve[i] = (float)fmax(magnitude - taken, 0);
    }
}
