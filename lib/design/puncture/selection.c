/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the best of some masks by simulation. Patterns differ most at low error rates, which cost
 * the most to measure. So the channel improves step by step, and those that fall far behind drop
 * out. The work is counted in updates of edges, so the result is the same on any machine. */
#include "design/puncture/methods.h"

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
} selection;

static bool go_on(void *user)
{
    const selection *s = user;
    return tanner_task_go_on(s->design, "measuring", fmin(s->spent / s->budget, 1), s->err);
}

static bool run_batches(selection *s, tanner_simulator *simulator, tanner_candidate *candidate,
                        double allowance)
{
    const uint64_t seed = tanner_task_count(s->design, "seed", 0);
    const bool stream = tanner_code_is_convolutional(s->design->code);
    const double end = s->spent + allowance;
    uint64_t frames = 0, bursts = 0;
    candidate->errors = 0;
    while (frames == 0 ||
           (s->spent < end && bursts < ENOUGH_ERRORS &&
            (frames < HOPELESS_FRAMES || candidate->errors < 0.7 * (double)frames))) {
        const uint64_t batch = tanner_min(tanner_simulator_batch(simulator, frames), 1024);
        const tanner_counts *counts =
            tanner_simulator_run(simulator, seed, frames, batch, go_on, s);
        if (!counts)
            return false;
        frames += batch;
        bursts += counts->bursts;
        candidate->errors += (double)counts->frame_errors;
        s->spent += s->frame_edges * (counts->iterations / (double)batch + OVERHEAD) *
                    (double)(batch + (stream ? STREAM_MARGIN : 0));
    }
    candidate->frames = (double)frames;
    return true;
}

static bool measure(selection *s, tanner_candidate *candidate, double ebn0_db, double allowance)
{
    tanner_options *options = tanner_options_create(s->err);
    tanner_simulator *simulator =
        options && tanner_options_set(options, "puncture", candidate->mask, s->err)
            ? tanner_simulator_create(s->design->code, "awgn", options, s->err)
            : NULL;
    const bool ok = simulator &&
                    tanner_channel_set(tanner_simulator_channel(simulator), TANNER_AXIS_EBN0,
                                       ebn0_db, s->err) &&
                    run_batches(s, simulator, candidate, allowance);
    tanner_simulator_destroy(simulator);
    tanner_options_destroy(options);
    return ok;
}

/* The error rate, moved by so many deviations. */
static double rate_of(const tanner_candidate *candidate, double deviations)
{
    return pow(fmax(sqrt(candidate->errors + 1) + deviations / 2, 0), 2) / candidate->frames;
}

/* Scores a step, and halves the weight of each earlier step. Returns the leader. */
static size_t judge(tanner_candidate *candidates, size_t count, size_t *remaining)
{
    size_t leader = 0;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(candidates[i].score))
            candidates[i].score =
                candidates[i].score / 2 + log(fmin(rate_of(&candidates[i], 0), 0.7));
        leader = candidates[i].score < candidates[leader].score ? i : leader;
    }
    *remaining = 0;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(candidates[i].score) &&
            rate_of(&candidates[i], -1) > FAR_BEHIND * rate_of(&candidates[leader], 1))
            candidates[i].score = INFINITY;
        *remaining += isfinite(candidates[i].score);
    }
    return leader;
}

bool tanner_select_by_simulation(const tanner_design *design, tanner_candidate *candidates,
                                 size_t count, double effort, double *ebn0_db, size_t *winner,
                                 tanner_error *err)
{
    const tanner_code *code = design->code;
    const bool stream = tanner_code_is_convolutional(code);
    const double instants = (double)tanner_code_memory(code) + 1;
    selection s = {design,
                   (double)tanner_code_ones(code) * instants / (double)tanner_code_period(code),
                   .err = err};
    s.budget = effort * (stream ? STREAM_WORK : USUAL_WORK * sqrt(fmax(s.frame_edges / 1500, 1)));
    /* Curves are the steeper, the more bits the decoder sees at once. */
    const double step =
        stream ? 0.15 : fmin(fmax(6 / sqrt((double)tanner_code_k(code)), 0.05), 0.5);
    size_t remaining = count;
    *winner = 0;
    for (int i = 0; i < MOST_STEPS && remaining > 1; i++) {
        const double allowance = fmax(s.budget - s.spent, s.budget / 4) / 1.5 / (double)remaining;
        *ebn0_db += i > 0 ? step : 0;
        for (size_t j = 0; j < count; j++)
            if (isfinite(candidates[j].score) && !measure(&s, &candidates[j], *ebn0_db, allowance))
                return false;
        *winner = judge(candidates, count, &remaining);
        const tanner_candidate *leader = &candidates[*winner];
        const bool decodes = leader->errors < 0.3 * leader->frames;
        if (decodes && (leader->errors < FEW_ERRORS || s.spent > s.budget))
            break;
        if (*ebn0_db > 15)
            break;
    }
    return true;
}
