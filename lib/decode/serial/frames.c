/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The serial schedules for a block code. With single picks they take one frame at a time, here;
 * many/ has them on the lanes.
 *
 * An iteration is as many check-to-variable messages as H has ones, whichever checks send them.
 * Messages that are computed only for a residual do not count. */
#include "base/memory.h"
#include "code/matrix/matrix.h"
#include "decode/block/driver.h"
#include "decode/serial/dynamic.h"
#include "decode/serial/many/swept_frames.h"
#include "decode/serial/ordered.h"

#define DEFAULT_ALPHA 1.3
/* Edges in a thread's job. */
#define JOB_EDGES 100000

typedef struct {
    tanner_frame_schedule schedule;
    tanner_settings settings;
    tanner_edge_graph graph;
    tanner_ranking ranking;
    tanner_wbf wbf;
    tanner_budget budget;
    uint64_t work;
} serial_frames;

/* Begins a frame where there is a new one. */
static serial_frames *take_up(tanner_frame_schedule *schedule, tanner_frame_bank *bank)
{
    serial_frames *const f = (serial_frames *)schedule;
    if (!bank->fresh)
        return f;
    f->graph.posteriors = bank->posteriors;
    f->graph.messages = memset(bank->messages, 0, schedule->messages * sizeof(float));
    tanner_frame_io_place(&bank->io, bank->posteriors, bank->fresh);
    tanner_ranking_clear(&f->ranking, 0, tanner_edge_graph_slots(&f->graph));
    f->budget = (tanner_budget){.picks = INT64_MAX};
    f->work = 0;
    return f;
}

static void iterate_shuffled(tanner_frame_schedule *schedule, tanner_frame_bank *bank,
                             size_t iteration)
{
    (void)iteration;
    tanner_shuffled_iterate(&take_up(schedule, bank)->graph);
}

static void iterate_wbf(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration)
{
    serial_frames *const f = take_up(schedule, bank);
    if (iteration == 0 || f->wbf.sorts_always)
        tanner_wbf_sort(&f->wbf, &f->graph, &f->ranking);
    tanner_wbf_iterate(&f->wbf, &f->graph);
}

static void iterate_dynamic(tanner_frame_schedule *schedule, tanner_frame_bank *bank,
                            size_t iteration)
{
    serial_frames *const f = take_up(schedule, bank);
    const bool of_variables = f->settings.schedule->picks == TANNER_PICKS_VARIABLES;
    /* A new factor or offset changes what RBP's checks would send. */
    if (iteration == 0 || (iteration < f->settings.correction.length && !of_variables))
        tanner_dynamic_seed(&f->graph, &f->ranking, 0, 1);
    f->budget.edges += (int64_t)schedule->messages;
    while (!tanner_dynamic_run(&f->graph, &f->ranking, &f->budget) && of_variables)
        tanner_dynamic_seed(&f->graph, &f->ranking, 0, 1);
}

static uint64_t satisfied(tanner_frame_schedule *schedule, tanner_frame_bank *bank, uint64_t frames)
{
    (void)bank;
    return tanner_edge_graph_holds(&((serial_frames *)schedule)->graph, 0, 1) ? frames : 0;
}

static void destroy(tanner_frame_schedule *schedule)
{
    serial_frames *const f = (serial_frames *)schedule;
    tanner_check_processor_destroy(schedule->processor);
    tanner_edge_graph_release(&f->graph);
    tanner_ranking_release(&f->ranking);

    tanner_free(f);
}

static tanner_engine *create(void (*iterate)(tanner_frame_schedule *, tanner_frame_bank *, size_t),
                             const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    serial_frames *const f = tanner_alloc(1, sizeof *f, err);
    if (!f)
        return NULL;
    f->settings = *settings;
    f->schedule = (tanner_frame_schedule){
        .iterate = iterate,
        .satisfied = satisfied,
        .destroy = destroy,
        .processor = tanner_check_processor_create(settings, kernels, (tanner_layer_room){0}, err),
        .slots = 1,
        .posteriors = tanner_code_columns(code),
        .messages = tanner_code_ones(code),
        .job_units = 1 + JOB_EDGES / (1 + tanner_code_ones(code)),
        .edge_updates = &f->work};
    tanner_graph plain = {0};
    const bool made =
        f->schedule.processor && tanner_graph_expand(&plain, tanner_code_graph(code), err) &&
        tanner_edge_graph_init(&f->graph, &plain, NULL, 0, 1, &f->settings, kernels, err) &&
        tanner_ranking_init(&f->ranking, tanner_edge_graph_slots(&f->graph), err) &&
        (iterate != iterate_wbf || tanner_wbf_init(&f->wbf, &f->graph, err));
    tanner_graph_free(&plain);
    if (!made) {
        destroy(&f->schedule);
        return NULL;
    }
    f->graph.processor = f->schedule.processor;
    f->graph.work = &f->work;
    return tanner_frame_engine(
        tanner_frame_driver_create(&f->schedule, code, settings, kernels, 1, err));
}

#define DEFINE_CREATE(kind)                                                                        \
    static tanner_engine *create_##kind(const tanner_code *code, const tanner_settings *settings,  \
                                        const tanner_kernels *kernels, tanner_error *err)          \
    {                                                                                              \
        return settings->one_pick ? create(iterate_##kind, code, settings, kernels, err)           \
                                  : tanner_lanes_choose(tanner_##kind##_lanes_create, code,        \
                                                        settings, kernels, err);                   \
    }

DEFINE_CREATE(shuffled)
DEFINE_CREATE(wbf)
DEFINE_CREATE(dynamic)

static bool settle_wbf(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    (void)code;
    return tanner_options_settle(options, TANNER_OPT_ALPHA, DEFAULT_ALPHA, err);
}

const tanner_engine_type tanner_shuffled_engine = {.create = create_shuffled};
const tanner_engine_type tanner_wbf_engine = {.settle = settle_wbf, .create = create_wbf};
const tanner_engine_type tanner_dynamic_engine = {.create = create_dynamic};
