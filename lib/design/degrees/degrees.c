/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "degrees". */
#include "design/analysis/recipe.h"
#include "design/degrees/search.h"
#include "design/front/match.h"

#include <math.h>

#define RATE_TOLERANCE 1e-4

static const char *const rules[] = {"sum-product", "binary", "gallager-a", "gallager-b", NULL};

static const tanner_option options[] = {
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "The rate, such as 1/2, at which to find the best threshold."},
    {"esn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -20, 12,
     "In place of a rate: the Es/N0 in dB at which to find the highest rate."},
    {"probability", TANNER_OPTION_NUMBER, 0, "auto", NULL, 1e-6, 0.99,
     "Likewise, the chance of a flip or an erasure."},
    {"lambda", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Keep these bit degrees, as in 2:0.3,3:0.7, and find the check degrees."},
    {"rho", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Keep these check degrees, and find the bit degrees."},
    {"min_degree", TANNER_OPTION_INTEGER, 0, "2", NULL, 2, TANNER_MOST_DEGREE,
     "The lowest degree of a bit."},
    {"max_degree", TANNER_OPTION_INTEGER, 0, "20", NULL, 3, TANNER_MOST_DEGREE,
     "The highest degree of a bit. With a front end the default is 10."},
    {"max_check_degree", TANNER_OPTION_INTEGER, 0, "auto", NULL, 3, TANNER_MOST_DEGREE,
     "The highest degree of a check. Auto is 1000, with lambda three times the mean, and with a "
     "front end 30."},
    {"staircase", TANNER_OPTION_SWITCH, 0, "on", NULL, 0, 0,
     "Allow no more bits of degree 2 than there are checks, so that they need form no cycle."},
    {"iterations", TANNER_OPTION_INTEGER, 0, "300", NULL, 20, 100000,
     "Design for about so many iterations of flooding, or half as many layered ones."},
    TANNER_RECIPE_OPTIONS,
    {"rule", TANNER_OPTION_CHOICE, 0, "sum-product", rules, 0, 0, "The decoder's rule."},
    TANNER_MATCH_OPTIONS,
    {0}};

static const char *const decoder_options[] = {"levels", "zeta", NULL};

static bool read_goal(const tanner_design *design, tanner_degree_wish *wish, tanner_error *err)
{
    if (tanner_task_given(design, "rate"))
        return tanner_task_refuse(design, "esn0 probability", "beside a rate", err) &&
               tanner_task_rate(design, "rate", &wish->rate, err);
    return tanner_task_level(design, wish->recipe.medium, NAN, &wish->level, err) &&
           (!isnan(wish->level) || tanner_fail(err, "degrees need a rate, as in --rate 1/2, or a "
                                                    "channel: --esn0 or --probability"));
}

static bool read_limits(const tanner_design *design, tanner_degree_wish *wish,
                        const tanner_distribution *kept, tanner_error *err)
{
    const double bits = tanner_degrees_nodes(&kept->lambda);
    if ((bits > 0 && !tanner_task_refuse(design, "rho min_degree max_degree staircase",
                                         "where lambda is kept", err)) ||
        (tanner_task_given(design, "rho") &&
         !tanner_task_refuse(design, "max_check_degree", "where rho is kept", err)))
        return false;
    const double usual = bits == 0           ? INFINITY
                         : isnan(wish->rate) ? 200
                                             : 3 / (bits * (1 - wish->rate));
    wish->least_degree = (size_t)tanner_task_number(design, "min_degree", 0);
    wish->most_degree = (size_t)tanner_task_number(design, "max_degree", 0);
    wish->most_check_degree =
        (size_t)tanner_task_number(design, "max_check_degree", fmin(usual, TANNER_MOST_DEGREE));
    wish->iterations = tanner_task_number(design, "iterations", 0);
    wish->staircase = tanner_task_choice(design, "staircase");
    return wish->least_degree <= wish->most_degree ||
           tanner_fail(err, "min_degree is %zu, above max_degree, which is %zu; raise that",
                       wish->least_degree, wish->most_degree);
}

static bool run(tanner_design *design, tanner_error *err)
{
    if (tanner_task_has_front_end(design))
        return tanner_match_degrees(design, err);
    if (!tanner_task_refuse(design, TANNER_MATCH_DETAILS, "without modulation, users or curve",
                            err))
        return false;
    tanner_degree_wish wish = {.rate = NAN, .level = NAN};
    tanner_distribution found;
    double threshold = 0;
    if (!tanner_task_recipe(design, &wish.recipe, err) || !read_goal(design, &wish, err) ||
        !tanner_task_distribution(design, &found, err) ||
        !read_limits(design, &wish, &found, err) ||
        !tanner_search_degrees(design, &wish, &found, err))
        return false;
    /* What is reported is exact, however the degrees were found. */
    wish.recipe.exit = false;
    if (!tanner_degrees_threshold(design, &wish.recipe, &found, &threshold, err))
        return false;

    const double rate = tanner_distribution_rate(&found);
    const tanner_medium medium = wish.recipe.medium;
    tanner_put_distribution(design, &found);
    tanner_put_degrees_file(design);
    tanner_put_number(design, "rate", rate, 5);
    tanner_put_level(design, "threshold_db", "threshold_probability", medium, rate, threshold);
    tanner_put_level(design, "limit_db", "limit_probability", medium, rate,
                     tanner_limit_level(medium, rate));
    if (wish.recipe.zeta > 0)
        tanner_put_number(design, "zeta", wish.recipe.zeta, 2);
    if (rate > wish.rate + RATE_TOLERANCE)
        tanner_put_warning(design, "within these limits the best degrees have a higher rate than "
                                   "was asked for");
    if (threshold > wish.level + 0.005)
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
