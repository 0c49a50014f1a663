/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Codes and masks differ most at low error rates, which cost the most to measure. So the channel
 * improves step by step, and those that fall far behind drop out. */
#include "design/measure/selection.h"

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

/* The edges of a frame, which in a stream is memory + 1 instants. */
static double frame_edges(const tanner_code *code)
{
    return (double)tanner_code_ones(code) * ((double)tanner_code_memory(code) + 1) /
           (double)tanner_code_period(code);
}

double tanner_usual_work(const tanner_code *code)
{
    return tanner_code_is_convolutional(code)
               ? STREAM_WORK
               : USUAL_WORK * sqrt(fmax(frame_edges(code) / 1500, 1));
}

/* Curves are the steeper, the more bits the decoder sees at once. */
double tanner_usual_step(const tanner_code *code)
{
    return tanner_code_is_convolutional(code)
               ? 0.15
               : fmin(fmax(6 / sqrt((double)tanner_code_k(code)), 0.05), 0.5);
}

static bool go_on(void *user)
{
    const tanner_meter *m = user;
    return tanner_task_go_on(m->design, m->stage, fmin(m->spent / m->budget, 1), m->err);
}

static bool run_batches(tanner_meter *m, tanner_simulator *simulator, tanner_candidate *candidate,
                        double allowance)
{
    const bool stream = tanner_code_is_convolutional(candidate->code);
    const double end = m->spent + allowance;
    tanner_counts *const sum = &candidate->counts;
    *sum = (tanner_counts){0};
    while (sum->frames == 0 || (m->spent < end && sum->bursts < ENOUGH_ERRORS &&
                                (sum->frames < HOPELESS_FRAMES ||
                                 (double)sum->frame_errors < 0.7 * (double)sum->frames))) {
        const uint64_t batch = tanner_min(tanner_simulator_batch(simulator, sum->frames), 1024);
        const tanner_counts *counts =
            tanner_simulator_run(simulator, m->seed, sum->frames, batch, go_on, m);
        if (!counts)
            return false;
        sum->frames += batch;
        sum->frame_errors += counts->frame_errors;
        sum->bits += counts->bits;
        sum->bit_errors += counts->bit_errors;
        sum->undetected += counts->undetected;
        sum->bursts += counts->bursts;
        m->spent += frame_edges(candidate->code) * (counts->iterations / (double)batch + OVERHEAD) *
                    (double)(batch + (stream ? STREAM_MARGIN : 0));
    }
    return true;
}

bool tanner_measure(tanner_meter *m, tanner_candidate *candidate, double ebn0_db, double allowance)
{
    tanner_options *options = tanner_options_create(m->err);
    tanner_simulator *simulator =
        options && (!candidate->mask ||
                    tanner_options_set(options, "puncture", candidate->mask, m->err))
            ? tanner_simulator_create(candidate->code, "awgn", options, m->err)
            : NULL;
    const bool ok = simulator &&
                    tanner_channel_set(tanner_simulator_channel(simulator), TANNER_AXIS_EBN0,
                                       ebn0_db, m->err) &&
                    run_batches(m, simulator, candidate, allowance);
    tanner_simulator_destroy(simulator);
    tanner_options_destroy(options);
    return ok;
}

/* The error rate, moved by so many deviations. */
static double rate_of(const tanner_candidate *candidate, double deviations)
{
    const tanner_counts *const counts = &candidate->counts;
    return pow(fmax(sqrt((double)counts->frame_errors + 1) + deviations / 2, 0), 2) /
           (double)counts->frames;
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
    tanner_meter s = {design, "measuring", tanner_task_count(design, "seed", 0),
                      effort * tanner_usual_work(candidates->code), .err = err};
    const double step = tanner_usual_step(candidates->code);
    size_t remaining = count;
    *winner = 0;
    for (int i = 0; i < MOST_STEPS && remaining > 1; i++) {
        const double allowance = fmax(s.budget - s.spent, s.budget / 4) / 1.5 / (double)remaining;
        *ebn0_db += i > 0 ? step : 0;
        for (size_t j = 0; j < count; j++)
            if (isfinite(candidates[j].score) &&
                !tanner_measure(&s, &candidates[j], *ebn0_db, allowance))
                return false;
        *winner = judge(candidates, count, &remaining);
        const tanner_counts *leader = &candidates[*winner].counts;
        const bool decodes = (double)leader->frame_errors < 0.3 * (double)leader->frames;
        if (decodes && (leader->frame_errors < FEW_ERRORS || s.spent > s.budget))
            break;
        if (*ebn0_db > 15)
            break;
    }
    return true;
}
