/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "block". */
#include "design/block/build.h"
#include "design/block/lifted.h"
#include "design/degrees/search.h"
#include "design/measure/contest.h"

#include <math.h>

#define LONGEST 1000000
#define LEAST_CHECKS 5
#define RATE_TOLERANCE 0.01
#define RATE_ROUNDING 0.002
#define SMALLEST_LIFTING 8
#define LARGEST_LIFTING 4096
#define LEAST_COLUMNS 24
/* Tuning gathers the variable nodes of low degree, which raises the floor of a shorter code. */
#define TUNED_FROM 5000
/* Twice the layered iterations that a decoder allows by default. */
#define USUAL_ITERATIONS 100
/* Below this rate a protograph with columns of degree 1 beats any plain distribution of degrees. */
#define LOW_RATE 0.46
#define LONGEST_LIFTED 300000
#define LARGEST_LIFTED_GIRTH 8
#define LEAST_DEGREE 4
#define MOST_DRAFTS 60
#define MOST_LIFTED_DRAFTS 12
/* Further drafts, while the best has short cycles or a harmful floor. */
#define SPARE_DRAFTS 4
#define MOST_LIFTINGS 40

static const char *const tunings[] = {"auto", "on", "off", NULL};
enum { TUNE_AUTO, TUNE_ON, TUNE_OFF };

static const tanner_option options[] = {
    {"length", TANNER_OPTION_INTEGER, 0, "auto", NULL, 8, LONGEST,
     "The length n, which is the number of transmitted bits in a frame."},
    {"message_bits", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, LONGEST,
     "The message bits of a frame. Any two of length, message_bits and rate give the third."},
    {"rate", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "The rate, such as 2/5. Where lambda and rho are both given, it follows from them."},
    TANNER_DISTRIBUTION_OPTIONS,
    TANNER_DEGREES_FILE_OPTION,
    {"max_degree", TANNER_OPTION_INTEGER, 0, "auto", NULL, 3, 100,
     "Without lambda, the highest variable-node degree. Auto grows with the length, up to 20."},
    {"circulant", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, LARGEST_LIFTING,
     "The lifting size (the size of the circulants), or 1 for a plain matrix. Auto is the largest "
     "that suits."},
    {"girth", TANNER_OPTION_INTEGER, 0, "auto", NULL, 4, 20,
     "The girth, which is the length of the shortest cycle to allow. The degrees of some check "
     "nodes may change to reach it."},
    {"tune", TANNER_OPTION_CHOICE, 0, "auto", tunings, 0, 0,
     "Whether to arrange the circulants for sum-product on AWGN. Auto does from 5000 bits on. Off "
     "suits degrees that were designed for another decoder or channel."},
    {"staircase", TANNER_OPTION_SWITCH, 0, "on", NULL, 0, 0,
     "Give the parity columns a triangular form, which is the fastest to encode. Off mixes all "
     "degrees at random, which degree distributions that were matched to a front end need."},
    {"unsent", TANNER_OPTION_SWITCH, 0, "off", NULL, 0, 0,
     "Add punctured columns of high degree, as 5G NR has. That gains up to 0.1 dB, but only a .qc "
     "file can record them."},
    TANNER_EFFORT_OPTION,
    TANNER_SEED_OPTION,
    {0}};

typedef struct {
    size_t n, k, z, girth;
    tanner_distribution degrees;
    bool has_lambda, has_rho;
    size_t most_degree; /* Of the degrees that were designed. */
    bool is_lifted;     /* The code comes from a protograph, and not from `degrees`. */
    tanner_block_plan plan;
} spec;

/* The lifting size must leave enough columns to follow the degrees closely, and to fill the
 * heaviest rows. */
static size_t largest_lifting(const spec *s, double n, double k)
{
    const double heaviest = (double)tanner_degrees_largest(&s->degrees.rho);
    return (size_t)fmin(n / fmax(LEAST_COLUMNS, 0.6 * sqrt(n)), k / (1.5 * heaviest + 1));
}

/* The message bits for a rate that only follows from degrees, and so need not be met to the bit. */
static double whole_circulants(const spec *s, double n, double rate)
{
    if (isnan(n + rate))
        return NAN;
    for (size_t z = s->z ? s->z : largest_lifting(s, n, n * rate); z > 1; z--) {
        const double k = round(n * rate / (double)z) * (double)z;
        if ((size_t)n % z == 0 && fabs(k / n - rate) <= (s->z ? RATE_TOLERANCE : RATE_ROUNDING))
            return k;
    }
    return round(n * rate);
}

static bool read_size(const tanner_design *design, spec *s, tanner_error *err)
{
    double n = tanner_task_number(design, "length", NAN), rate = NAN;
    double k = tanner_task_number(design, "message_bits", NAN);
    const double implied =
        s->has_lambda && s->has_rho ? tanner_distribution_rate(&s->degrees) : NAN;
    if (tanner_task_given(design, "rate") &&
        ((!isnan(n + k) &&
          !tanner_task_refuse(design, "rate", "beside length and message_bits", err)) ||
         !tanner_task_rate(design, "rate", &rate, err)))
        return false;
    rate = isnan(rate) ? implied : rate;
    n = isnan(n) ? round(k / rate) : n;
    if (isnan(k))
        k = tanner_task_given(design, "rate") ? round(n * rate) : whole_circulants(s, n, rate);
    if (isnan(n + k))
        return tanner_fail(err, "a block code needs two of length, message_bits and rate, as in "
                                "--length 2000 --rate 2/5");
    if (k < 1 || n - k < LEAST_CHECKS || n > LONGEST)
        return tanner_fail(err,
                           "found %.0f message bits in %.0f; use at least 1, at least %d parity "
                           "bits, and at most %d in all",
                           k, n, LEAST_CHECKS, LONGEST);
    if (fabs(k / n - implied) > RATE_TOLERANCE + 1 / n)
        return tanner_fail(err,
                           "lambda and rho give %.0f message bits in %.0f, not %.0f; leave out "
                           "rho or the rate",
                           n * implied, n, k);
    s->n = (size_t)n;
    s->k = (size_t)k;
    return true;
}

/* High degrees pay only in long codes, and need enough pairs of checks to avoid cycles of 4. */
static size_t usual_degree(const spec *s)
{
    const double n = (double)s->n, checks = (double)(s->n - s->k);
    double degree = s->n < TUNED_FROM ? fmin(round(1.7 * log2(n) - 3.5), 12)
                                      : fmin(round(1.7 * log2(n) - 5), 20);
    while (degree > 4 && n * (0.11 * degree * degree + 6) > 0.35 * checks * checks)
        degree--;
    return (size_t)fmax(degree, 4);
}

static bool choose_degrees(const tanner_design *design, spec *s, tanner_error *err)
{
    if (s->has_lambda)
        return tanner_task_refuse(design, "max_degree", "where lambda is given", err) &&
               (s->degrees.lambda.share[1] == 0 ||
                tanner_fail(err, "lambda: a variable node needs two edges; use degrees from 2"));
    const size_t rows = (s->n - s->k) / tanner_max(s->z, 1);
    const size_t usual = tanner_max(tanner_min(usual_degree(s), rows - 1), 3);
    s->most_degree =
        s->most_degree ? s->most_degree : tanner_task_count(design, "max_degree", usual);
    tanner_degree_spec asked = {.setup.correction.rule = tanner_rule_named("sum-product"),
                                .rate = (double)s->k / (double)s->n,
                                .esn0 = NAN,
                                .least_degree = 2,
                                .most_degree = s->most_degree,
                                .most_check_degree = TANNER_MOST_DEGREE,
                                .iterations = USUAL_ITERATIONS,
                                .staircase = true};
    if (!tanner_search_degrees(design, &asked, &s->degrees, err))
        return false;
    if (!s->has_rho)
        s->degrees.rho = (tanner_degrees){0};
    return true;
}

static bool check_lifting(const spec *s, tanner_error *err)
{
    const size_t common = tanner_gcd(s->n, s->k);
    return s->z == 0 || common % s->z == 0 ||
           tanner_fail(err,
                       "circulant: %zu must divide both the length, %zu, and the %zu message "
                       "bits; use a divisor of %zu",
                       s->z, s->n, s->k, common);
}

static bool choose_lifting(spec *s, tanner_error *err)
{
    const size_t largest = tanner_degrees_largest(&s->degrees.lambda), checks = s->n - s->k;
    for (size_t z = largest_lifting(s, (double)s->n, (double)s->k); s->z == 0; z--)
        if (z < SMALLEST_LIFTING || (s->n % z == 0 && s->k % z == 0 && checks / z > largest))
            s->z = z < SMALLEST_LIFTING ? 1 : z;
    return checks / s->z >= (largest | 1) ||
           tanner_fail(err,
                       "variable nodes of degree %zu need at least %zu %s, and there are %zu; use "
                       "lower degrees%s",
                       largest, largest | 1, s->z > 1 ? "rows of circulants" : "checks",
                       checks / s->z, s->z > 1 ? " or smaller circulants" : " or a longer code");
}

/* The options that only edge growth from degrees can follow. */
static bool asks_for_degrees(const tanner_design *design, const spec *s)
{
    return s->has_lambda || s->has_rho || tanner_task_given(design, "tune") ||
           !tanner_task_choice(design, "staircase") || s->girth > LARGEST_LIFTED_GIRTH;
}

/* Whether there is any protograph of the plan's shape for a search to start from. */
static bool has_protograph(const tanner_design *design, spec *s, tanner_error *err)
{
    s->plan.lifting.girth = s->girth;
    s->plan.goal.most_degree = tanner_task_count(design, "max_degree", s->plan.goal.most_degree);
    tanner_base_goal start = s->plan.goal;
    tanner_base base;
    start.steps = 0;
    const bool ok = tanner_base_search(&base, &start, &(tanner_random){0}, design, err);
    s->is_lifted = base.rows > 0;
    return ok;
}

static bool choose_method(const tanner_design *design, spec *s, tanner_error *err)
{
    const bool unsent = tanner_task_choice(design, "unsent");
    if (unsent && asks_for_degrees(design, s))
        return tanner_fail(err,
                           "unsent columns come from a protograph, which goes with neither "
                           "degrees, tune, staircase=off nor a girth above %d; leave one out",
                           LARGEST_LIFTED_GIRTH);
    s->is_lifted = (unsent || (double)s->k < LOW_RATE * (double)s->n) &&
                   !asks_for_degrees(design, s) && s->n <= LONGEST_LIFTED &&
                   tanner_plan_block(&s->plan, s->n, s->k, s->z, unsent);
    if (s->is_lifted && !has_protograph(design, s, err))
        return false;
    if (s->is_lifted) {
        s->z = s->plan.circulant;
        return true;
    }
    if (unsent)
        return tanner_fail(
            err,
            "no protograph with unsent columns suits this size; leave unsent "
            "out, or use at most %d bits, a rate from 1/40 to 9/10 and smaller circulants",
            LONGEST_LIFTED);
    return (tanner_task_choice(design, "staircase") ||
            tanner_task_refuse(design, "tune", "without a staircase", err)) &&
           choose_degrees(design, s, err) && choose_lifting(s, err);
}

/* `made_odd` is that of tanner_layout. Leaves `code` NULL where it finds no matrix. */
static bool grow(const tanner_design *design, const spec *s, tanner_random *random,
                 tanner_code **code, bool *made_odd, tanner_error *err)
{
    tanner_layout layout = {
        .outline = {.z = s->z, .rows = (s->n - s->k) / s->z, .columns = s->n / s->z}};
    layout.ensemble = !tanner_task_choice(design, "staircase");
    const bool fits_staircase =
        !layout.ensemble &&
        s->degrees.lambda.share[2] / 2 / tanner_degrees_nodes(&s->degrees.lambda) <=
            1 - (double)s->k / (double)s->n + 1e-4;
    bool ok = tanner_layout_fill(&layout, &s->degrees, fits_staircase, random, err);
    const int tune = tanner_task_choice(design, "tune");
    layout.tune = ok && !layout.ensemble && tune != TUNE_OFF &&
                  (tune == TUNE_ON || s->n >= TUNED_FROM) && tanner_can_tune(&layout.outline);
    if (ok && tune == TUNE_ON && !layout.tune)
        ok = tanner_fail(err, "tune=on needs circulants, no more than 5000 of them, and message "
                              "columns of different degrees; leave it out");
    ok = ok && tanner_build_code(code, design, &layout, s->girth,
                                 tanner_task_given(design, "girth"), random, err);
    *made_odd = layout.made_odd;
    tanner_pool_free(&layout.pool);
    return ok;
}

/* Leaves `code` NULL where it finds no protograph, or no lifting that can be encoded. */
static bool lift(const tanner_design *design, const spec *s, tanner_random *random,
                 tanner_code **code, tanner_error *err)
{
    tanner_base base;
    bool ok = tanner_base_search(&base, &s->plan.goal, random, design, err);
    for (size_t i = 0; ok && base.rows && !*code && i < MOST_LIFTINGS; i++)
        ok = tanner_lift_block(code, &s->plan, &base, random, design, err);
    return ok;
}

/* Where the degrees were not given, they give way to cycles of length 4. If those remain at the
 * lowest degrees, as in a short code of very high rate, only the distance is left to gain. */
static bool change_degrees(const tanner_design *design, spec *s, tanner_error *err)
{
    size_t *const degree = s->is_lifted ? &s->plan.goal.most_degree : &s->most_degree;
    if (s->has_lambda || tanner_task_given(design, "max_degree"))
        return true;
    if (*degree <= LEAST_DEGREE) {
        if (!s->has_rho && !tanner_task_given(design, "tune") &&
            (s->n - s->k) / s->z > LEAST_DEGREE)
            s->degrees.lambda = (tanner_degrees){.share = {[3] = 0.1, [4] = 0.9}};
        return true;
    }
    *degree = tanner_max(*degree * 5 / 6, LEAST_DEGREE);
    s->degrees.lambda = (tanner_degrees){0};
    return s->is_lifted || choose_degrees(design, s, err);
}

/* A draft takes the longer, the longer the code is, and far longer if it is grown edge by edge. */
static size_t usual_drafts(const spec *s, double effort)
{
    const double n = (double)s->n;
    const double drafts = s->is_lifted ? fmin(600 / sqrt(n), MOST_LIFTED_DRAFTS)
                          : s->z == 1  ? 1.2e7 / (n * n)
                                       : fmax(3e4 / n, 600 / sqrt(n));
    return (size_t)fmax(effort * fmin(drafts, MOST_DRAFTS), 1);
}

static bool has_girth(const tanner_contest *contest)
{
    return contest->best->girth != 4 || contest->girth == 4;
}

static bool hold_contest(tanner_contest *contest, spec *s, size_t drafts, tanner_error *err)
{
    const tanner_design *const design = contest->design;
    tanner_random random = {.seed = tanner_task_count(design, "seed", 0)};
    for (size_t i = 0; i < drafts + SPARE_DRAFTS; i++) {
        if (i >= drafts && tanner_contest_is_sound(contest) &&
            (has_girth(contest) || s->has_lambda))
            break;
        tanner_code *code = NULL;
        bool made_odd = false;
        if (s->is_lifted ? !lift(design, s, &random, &code, err)
                         : !grow(design, s, &random, &code, &made_odd, err))
            return false;
        if (code && (!tanner_contest_enter(contest, code, made_odd, err) ||
                     (!has_girth(contest) && !change_degrees(design, s, err))))
            return false;
    }
    if (contest->count > 0)
        return tanner_contest_decide(contest, err);
    return tanner_fail(err,
                       "no matrix with these degrees was found whose checks are independent; use a "
                       "longer code, %s degrees or smaller circulants",
                       s->is_lifted ? "higher" : "lower");
}

static bool report(tanner_design *design, const tanner_entrant *winner, size_t z, tanner_error *err)
{
    tanner_adjacency graph;
    tanner_distribution built = {0};
    const bool ok = tanner_adjacency_of_protograph(&graph, design->made, "", err);
    for (size_t e = 0; ok && e < graph.edges; e++) {
        const size_t row =
            tanner_min(tanner_check_degree(&graph, graph.check_of[e]), TANNER_MOST_DEGREE);
        const size_t column =
            tanner_min(tanner_var_degree(&graph, graph.var_of[e]), TANNER_MOST_DEGREE);
        built.lambda.share[column] += 1 / (double)graph.edges;
        built.rho.share[row] += 1 / (double)graph.edges;
    }
    tanner_pool_free(&graph.pool);
    tanner_put_count(design, "girth", winner->girth);
    tanner_put_count(design, "shortest_cycles", winner->cycles);
    tanner_put_distribution(design, &built);
    if (winner->girth && winner->girth < tanner_task_count(design, "girth", 6))
        tanner_put_warning(design,
                           "the girth is only %zu; a longer code or lower degrees would "
                           "allow more",
                           winner->girth);
    if (winner->tag)
        tanner_put_warning(design,
                           "with only even degrees a check would be redundant, so %zu variable "
                           "nodes got one more edge",
                           z);
    return ok;
}

static bool run(tanner_design *design, tanner_error *err)
{
    spec s = {.z = tanner_task_count(design, "circulant", 0)};
    if (!tanner_task_distribution(design, &s.degrees, err))
        return false;
    s.has_lambda = tanner_degrees_largest(&s.degrees.lambda);
    s.has_rho = tanner_degrees_largest(&s.degrees.rho);
    s.girth = tanner_task_count(design, "girth", 6);
    if (s.girth % 2)
        return tanner_fail(err, "girth: every cycle is even; use %zu or %zu", s.girth - 1,
                           s.girth + 1);
    if (!read_size(design, &s, err) || !check_lifting(&s, err) || !choose_method(design, &s, err))
        return false;
    /* Before the work, so that a caller who needs circulants can stop it. */
    tanner_put_count(design, "n", s.n);
    tanner_put_count(design, "k", s.k);
    tanner_put_number(design, "rate", (double)s.k / (double)s.n, 6);
    tanner_put_count(design, "circulant", s.z);

    /* Degrees for another decoder or channel cannot be judged by sum-product on AWGN. */
    const bool is_for_awgn =
        tanner_task_choice(design, "staircase") && tanner_task_choice(design, "tune") != TUNE_OFF;
    tanner_contest contest = {design, tanner_task_effort(design, s.n), s.girth,
                              .finalists = is_for_awgn ? TANNER_MOST_FINALISTS : 1};
    const bool ok =
        hold_contest(&contest, &s, is_for_awgn ? usual_drafts(&s, contest.effort) : 1, err) &&
        report(design, contest.best, s.z, err);
    if (ok && tanner_task_choice(design, "unsent"))
        tanner_put_count(design, "columns", tanner_code_columns(design->made));
    const bool checked = ok && tanner_contest_report(&contest, is_for_awgn, err);
    tanner_contest_free(&contest);
    return checked;
}

const tanner_task tanner_block_task = {
    {"block", "Build a block code, screen it and check it by simulation.", "",
     "Write the code, in the format of the ending.", ".alist .qc .mtx .txt .csv"},
    options,
    NULL,
    run};
