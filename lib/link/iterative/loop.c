/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The decoder's side of an iterative receiver: its options and its reports. */
#include "base/error.h"
#include "base/memory.h"
#include "decode/feedback.h"
#include "link/iterative/limits.h"

/* Unless they are set, iterations are so many in all, but no fewer in a round than the second. */
#define USUAL_ITERATIONS 50
#define LEAST_ITERATIONS 5

#define OBEYED                                                                                     \
    (TANNER_OPTION_BIT(SCHEDULE) | TANNER_OPTION_BIT(RULE) | TANNER_OPTION_BIT(PRECISION) |        \
     TANNER_OPTION_BIT(ITERATIONS) | TANNER_OPTION_BIT(EARLY_STOP) | TANNER_OPTION_BIT(FACTOR) |   \
     TANNER_OPTION_BIT(OFFSET) | TANNER_OPTION_BIT(CLAMP))

struct tanner_loop {
    tanner_options *options;
    tanner_feedback *feedback;
    size_t users, round_iterations;
};

typedef struct {
    const tanner_loop *loop;
    size_t words;
    tanner_loop_sink *sink;
    void *user;
} outlet;

static void pass_on(void *to, const tanner_report *report)
{
    outlet *const out = to;
    const tanner_loop_report own = {
        .bits = report->bits,
        .count = report->count,
        .user = out->words++ % out->loop->users,
        .ok = report->ok,
        .rounds = (uint32_t)tanner_divide_up(report->iterations, out->loop->round_iterations),
        .iterations = report->iterations,
        .corrected = report->corrected,
    };
    out->sink(out->user, &own);
}

void tanner_loop_run(tanner_loop *loop, size_t frames, tanner_front_end *front_end, void *front,
                     tanner_loop_sink *sink, void *user)
{
    outlet out = {loop, 0, sink, user};
    tanner_feedback_run(loop->feedback, frames, front_end, front, pass_on, &out);
}

static bool runs_in_lanes(const tanner_schedule *schedule)
{
    return !schedule->serial;
}

static bool check_options(const tanner_code *code, const tanner_options *options, tanner_error *err)
{
    if (tanner_code_is_convolutional(code))
        return tanner_fail(err,
                           "%s is a convolutional code, and an iterative receiver works on "
                           "frames; use a block code, such as a tail-biting form of this one",
                           tanner_code_name(code));
    for (int id = 0; id < TANNER_OPT_COUNT; id++)
        if (!(OBEYED >> id & 1) && tanner_options_has(options, id))
            return tanner_fail(err,
                               "%s=%.60s: an iterative receiver takes only schedule, rule, "
                               "precision, iterations, early_stop, factor, offset and clamp",
                               tanner_option_at(id)->name, tanner_options_text(options, id));
    const tanner_schedule *const schedule = tanner_schedule_of(options);
    if (!runs_in_lanes(schedule))
        return tanner_fail(err, "schedule=%s: an iterative receiver takes ", schedule->name) ||
               tanner_append_schedules(err, runs_in_lanes);
    return tanner_rule_is_soft(tanner_rule_of(options)) ||
           tanner_fail(err, "rule=%s gives no LLRs for a front end; use ",
                       tanner_rule_of(options)->name) ||
           tanner_append_rules(err, tanner_rule_is_soft);
}

static bool build(tanner_loop *loop, const tanner_code *code, size_t rounds,
                  const tanner_options *options, tanner_error *err)
{
    const size_t usual = tanner_max(tanner_divide_up(USUAL_ITERATIONS, rounds), LEAST_ITERATIONS);
    tanner_settings settings = {0};
    tanner_options *const wanted = tanner_options_copy(options, err);
    if (wanted && tanner_options_settle(wanted, TANNER_OPT_ITERATIONS, (double)usual, err))
        loop->options = tanner_settings_resolve(&settings, code, wanted, err);
    tanner_options_destroy(wanted);
    if (!loop->options)
        return false;
    loop->round_iterations = settings.iterations;
    loop->feedback = tanner_feedback_create(code, &settings, loop->users, rounds, err);
    return loop->feedback;
}

tanner_loop *tanner_loop_create(const tanner_code *code, size_t users, size_t rounds,
                                const tanner_options *options, tanner_error *err)
{
    if (!tanner_check_count("users", users, TANNER_MAX_USERS, err) ||
        !tanner_check_count("rounds", rounds, TANNER_MAX_ROUNDS, err) ||
        !check_options(code, options, err))
        return NULL;
    tanner_loop *const loop = tanner_alloc(1, sizeof *loop, err);
    if (!loop)
        return NULL;
    loop->users = users;
    if (build(loop, code, rounds, options, err))
        return loop;
    tanner_loop_destroy(loop);
    return NULL;
}

void tanner_loop_destroy(tanner_loop *loop)
{
    if (!loop)
        return;
    tanner_feedback_destroy(loop->feedback);
    tanner_options_destroy(loop->options);
    tanner_free(loop);
}

size_t tanner_loop_frames(const tanner_loop *loop)
{
    return tanner_feedback_frames(loop->feedback);
}

const tanner_options *tanner_loop_options(const tanner_loop *loop)
{
    return loop->options;
}
