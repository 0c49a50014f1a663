/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the best of some masks by simulation. Patterns differ most at low error rates, which cost
 * the most to measure. So the channel improves step by step, and those that fall far behind drop
 * out. The work is counted in updates of edges, so that the result does not depend on the machine.
 */
#include "design/puncture/methods.h"

#include "base/memory.h"

#include <tanner/simulate.h>

#include <math.h>

#define ENOUGH_ERRORS 80
/* Below this, the leader's rate is at the end of what the work can show. */
#define FEW_ERRORS 10
#define HOPELESS_FRAMES 8
#define FAR_BEHIND 4
/* The work for a code with 1500 edges; it grows with their square root. */
#define USUAL_WORK 1e10
#define STREAM_WORK 6e10
/* Encoding and noise cost about as much as so many iterations. */
#define OVERHEAD 8
/* Frames that a stream's simulator decodes around each batch. */
#define STREAM_MARGIN 128
#define MOST_STEPS 200

typedef struct {
    const tanner_design *design;
    double frame_edges, budget, spent;
    tanner_error *err;
} race;

static bool go_on(void *user)
{
    const race *r = user;
    return tanner_task_go_on(r->design, "measuring", fmin(r->spent / r->budget, 1), r->err);
}

static bool run_batches(race *r, tanner_simulator *simulator, tanner_runner *runner,
                        double allowance)
{
    const uint64_t seed = (uint64_t)tanner_task_number(r->design, "seed", 0);
    const bool stream = tanner_code_is_convolutional(r->design->code);
    const double end = r->spent + allowance;
    uint64_t frames = 0, bursts = 0;
    runner->errors = 0;
    while (frames == 0 || (r->spent < end && bursts < ENOUGH_ERRORS &&
                           (frames < HOPELESS_FRAMES || runner->errors < 0.7 * (double)frames))) {
        const uint64_t batch = tanner_min(tanner_simulator_batch(simulator, frames), 1024);
        const tanner_counts *counts =
            tanner_simulator_run(simulator, seed, frames, batch, go_on, r);
        if (!counts)
            return false;
        frames += batch;
        bursts += counts->bursts;
        runner->errors += (double)counts->frame_errors;
        r->spent += r->frame_edges * (counts->iterations / (double)batch + OVERHEAD) *
                    (double)(batch + (stream ? STREAM_MARGIN : 0));
    }
    runner->frames = (double)frames;
    return true;
}

static bool measure(race *r, tanner_runner *runner, double ebn0_db, double allowance)
{
    tanner_options *options = tanner_options_create(r->err);
    tanner_simulator *simulator =
        options && tanner_options_set(options, "puncture", runner->mask, r->err)
            ? tanner_simulator_create(r->design->code, "awgn", options, r->err)
            : NULL;
    const bool ok = simulator &&
                    tanner_channel_set(tanner_simulator_channel(simulator), TANNER_AXIS_EBN0,
                                       ebn0_db, r->err) &&
                    run_batches(r, simulator, runner, allowance);
    tanner_simulator_destroy(simulator);
    tanner_options_destroy(options);
    return ok;
}

/* The error rate, moved by so many deviations. */
static double rate_of(const tanner_runner *runner, double deviations)
{
    return pow(fmax(sqrt(runner->errors + 1) + deviations / 2, 0), 2) / runner->frames;
}

/* Scores the step, in which each earlier one counts half as much as the next. Returns the leader.
 */
static size_t judge(tanner_runner *runners, size_t count, size_t *running)
{
    size_t leader = 0;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(runners[i].score))
            runners[i].score = runners[i].score / 2 + log(fmin(rate_of(&runners[i], 0), 0.7));
        leader = runners[i].score < runners[leader].score ? i : leader;
    }
    *running = 0;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(runners[i].score) &&
            rate_of(&runners[i], -1) > FAR_BEHIND * rate_of(&runners[leader], 1))
            runners[i].score = INFINITY;
        *running += isfinite(runners[i].score);
    }
    return leader;
}

bool tanner_race(const tanner_design *design, tanner_runner *runners, size_t count, double effort,
                 double *ebn0_db, size_t *winner, tanner_error *err)
{
    const tanner_code *code = design->code;
    const bool stream = tanner_code_is_convolutional(code);
    const double instants = (double)tanner_code_memory(code) + 1;
    race r = {design, (double)tanner_code_ones(code) * instants / (double)tanner_code_period(code),
              .err = err};
    r.budget = effort * (stream ? STREAM_WORK : USUAL_WORK * sqrt(fmax(r.frame_edges / 1500, 1)));
    /* Curves are the steeper, the more bits the decoder sees at once. */
    const double step =
        stream ? 0.15 : fmin(fmax(6 / sqrt((double)tanner_code_k(code)), 0.05), 0.5);
    size_t running = count;
    *winner = 0;
    for (int i = 0; i < MOST_STEPS && running > 1; i++) {
        const double allowance = fmax(r.budget - r.spent, r.budget / 4) / 1.5 / (double)running;
        *ebn0_db += i > 0 ? step : 0;
        for (size_t j = 0; j < count; j++)
            if (isfinite(runners[j].score) && !measure(&r, &runners[j], *ebn0_db, allowance))
                return false;
        *winner = judge(runners, count, &running);
        const tanner_runner *leader = &runners[*winner];
        const bool decodes = leader->errors < 0.3 * leader->frames;
        if (decodes && (leader->errors < FEW_ERRORS || r.spent > r.budget))
            break;
        if (*ebn0_db > 15)
            break;
    }
    return true;
}
