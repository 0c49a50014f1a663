/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "degrees". */
#include "design/analysis/setup.h"
#include "design/degrees/match.h"
#include "design/degrees/search.h"

#include <math.h>

#define RATE_TOLERANCE 1e-4

static const char *const rules[] = {"sum-product", "binary", "gallager-a", "gallager-b", NULL};

static const tanner_option options[] = {
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "The rate, such as 1/2, at which to find the best threshold."},
    {"esn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -20, 12,
     "In place of a rate: the Es/N0 in dB at which to find the highest rate."},
    {"probability", TANNER_OPTION_NUMBER, 0, "auto", NULL, 1e-6, 0.99,
     "In place of a rate: the probability of a flip or an erasure at which to find the highest "
     "rate."},
    {"lambda", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Keep these variable-node degrees, as in 2:0.3,3:0.7, and find the check-node degrees."},
    {"rho", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Keep these check-node degrees, and find the variable-node degrees."},
    {"min_degree", TANNER_OPTION_INTEGER, 0, "2", NULL, 2, TANNER_MOST_DEGREE,
     "The lowest variable-node degree."},
    {"max_degree", TANNER_OPTION_INTEGER, 0, "20", NULL, 3, TANNER_MOST_DEGREE,
     "The highest variable-node degree. With a front end the default is 10."},
    {"max_check_degree", TANNER_OPTION_INTEGER, 0, "auto", NULL, 3, TANNER_MOST_DEGREE,
     "The highest check-node degree. Auto is 1000, with lambda three times the mean, and with a "
     "front end 30."},
    {"staircase", TANNER_OPTION_SWITCH, 0, "on", NULL, 0, 0,
     "Allow no more variable nodes of degree 2 than check nodes, so that they need form no cycle."},
    {"iterations", TANNER_OPTION_INTEGER, 0, "300", NULL, 20, 100000,
     "Design for about so many iterations of flooding, or half as many layered ones."},
    TANNER_SETUP_OPTIONS,
    {"rule", TANNER_OPTION_CHOICE, 0, "sum-product", rules, 0, 0,
     "The update rule of the check nodes."},
    TANNER_MATCH_OPTIONS,
    {0}};

static const char *const decoder_options[] = {"levels", "zeta", NULL};

static bool read_goal(const tanner_design *design, tanner_degree_spec *spec, tanner_error *err)
{
    if (tanner_task_given(design, "rate"))
        return tanner_task_refuse(design, "esn0 probability", "beside a rate", err) &&
               tanner_task_rate(design, "rate", &spec->rate, err);
    return tanner_task_esn0(design, spec->setup.channel, NAN, &spec->esn0, err) &&
           (!isnan(spec->esn0) || tanner_fail(err, "degrees need a rate, as in --rate 1/2, or a "
                                                   "channel: --esn0 or --probability"));
}

static bool read_limits(const tanner_design *design, tanner_degree_spec *spec,
                        const tanner_distribution *kept, tanner_error *err)
{
    const double vars = tanner_degrees_nodes(&kept->lambda);
    if ((vars > 0 && !tanner_task_refuse(design, "rho min_degree max_degree staircase",
                                         "where lambda is kept", err)) ||
        (tanner_task_given(design, "rho") &&
         !tanner_task_refuse(design, "max_check_degree", "where rho is kept", err)))
        return false;
    const double usual = vars == 0           ? INFINITY
                         : isnan(spec->rate) ? 200
                                             : 3 / (vars * (1 - spec->rate));
    spec->least_degree = tanner_task_count(design, "min_degree", 0);
    spec->most_degree = tanner_task_count(design, "max_degree", 0);
    spec->most_check_degree =
        (size_t)tanner_task_number(design, "max_check_degree", fmin(usual, TANNER_MOST_DEGREE));
    spec->iterations = tanner_task_number(design, "iterations", 0);
    spec->staircase = tanner_task_choice(design, "staircase");
    return spec->least_degree <= spec->most_degree ||
           tanner_fail(err, "min_degree is %zu, above max_degree, which is %zu; raise that",
                       spec->least_degree, spec->most_degree);
}

static bool run(tanner_design *design, tanner_error *err)
{
    if (tanner_task_has_front_end(design))
        return tanner_match_degrees(design, err);
    if (!tanner_task_refuse(design, TANNER_MATCH_DETAILS, "without modulation, users or curve",
                            err))
        return false;
    tanner_degree_spec spec = {.rate = NAN, .esn0 = NAN};
    tanner_distribution found;
    double threshold = 0;
    if (!tanner_task_setup(design, &spec.setup, err) || !read_goal(design, &spec, err) ||
        !tanner_task_distribution(design, &found, err) ||
        !read_limits(design, &spec, &found, err) ||
        !tanner_search_degrees(design, &spec, &found, err))
        return false;
    /* What is reported is exact, however the degrees were found. */
    spec.setup.exit = false;
    if (!tanner_degrees_threshold(design, &spec.setup, &found, &threshold, err))
        return false;

    const double rate = tanner_distribution_rate(&found);
    const tanner_channel_type channel = spec.setup.channel;
    tanner_put_distribution(design, &found);
    tanner_put_degrees_file(design);
    tanner_put_number(design, "rate", rate, 5);
    tanner_put_level(design, "threshold_db", "threshold_probability", channel, rate, threshold);
    tanner_put_level(design, "limit_db", "limit_probability", channel, rate,
                     tanner_limit_esn0(channel, rate));
    if (spec.setup.zeta > 0)
        tanner_put_number(design, "zeta", spec.setup.zeta, 2);
    if (rate > spec.rate + RATE_TOLERANCE)
        tanner_put_warning(design, "within these limits the best degrees have a higher rate than "
                                   "was asked for");
    if (threshold > spec.esn0 + 0.005)
        tanner_put_warning(design, "by density evolution these degrees need a somewhat better "
                                   "channel than was asked for; design for fewer iterations");
    return true;
}

const tanner_task tanner_degrees_task = {
    {"degrees", "Find degree distributions by linear programming.", "",
     "Write the degrees, for --degrees of 'design block' and 'threshold'.", NULL},
    options,
    decoder_options,
    run};
