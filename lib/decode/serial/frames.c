/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The serial schedules for a block code, one frame at a time.
 *
 * An iteration is as many messages from checks to bits as H has ones, whichever checks send them.
 * What is computed only for a residual does not count. */
#include "base/memory.h"
#include "code/matrix/matrix.h"
#include "decode/engine.h"
#include "decode/serial/dynamic.h"
#include "decode/serial/ordered.h"

#define DEFAULT_ALPHA 1.3
/* Edges in a thread's job. */
#define JOB_EDGES 100000

typedef struct {
    tanner_engine engine;
    tanner_settings settings;
    const tanner_code *code;
    tanner_cnp *cnp;
    tanner_net net;
    tanner_ranking ranking;
    tanner_wbf wbf;
    bool sort_always;

    tanner_allowance allowance;
    uint64_t work;
    float *received, *soft;
    uint8_t *bits;
} serial_engine;

static const void *receive(serial_engine *f, const void *soft)
{
    const tanner_runs *const sent = tanner_code_sent_runs(f->code);
    for (const tanner_run *run = sent->runs; run < sent->runs + sent->count; run++)
        soft = tanner_cnp_convert(f->cnp, f->received + run->start, soft, run->length);
    memcpy(f->net.posteriors, f->received, f->net.column_count * sizeof(float));
    memset(f->net.messages, 0, tanner_code_ones(f->code) * sizeof(float));
    tanner_ranking_clear(&f->ranking, 0, tanner_net_slots(&f->net));
    f->allowance = (tanner_allowance){.picks = INT64_MAX};
    f->work = 0;
    return soft;
}

static bool is_codeword(const serial_engine *f)
{
    return tanner_net_holds(&f->net, 0, 1) &&
           !f->cnp->arithmetic->undecided(f->net.posteriors, 0, 1, f->net.column_count);
}

static void iterate(serial_engine *f, size_t iteration)
{
    f->net.iteration = iteration;
    if (f->settings.schedule == TANNER_SHUFFLED) {
        tanner_shuffled_iterate(&f->net);
    } else if (f->settings.schedule == TANNER_WBF_LAYERED) {
        if (iteration == 0 || f->sort_always)
            tanner_wbf_sort(&f->wbf, &f->net, &f->ranking);
        tanner_wbf_iterate(&f->wbf, &f->net);
    } else {
        /* A new factor or offset changes what RBP's checks would send. */
        if (iteration == 0 ||
            (iteration < f->settings.correction.length && f->settings.schedule < TANNER_EDS))
            tanner_dynamic_seed(&f->net, &f->ranking, 0, 1);
        f->allowance.edges += (int64_t)tanner_code_ones(f->code);
        while (!tanner_dynamic_run(&f->net, &f->ranking, &f->allowance) &&
               f->settings.schedule >= TANNER_EDS)
            tanner_dynamic_seed(&f->net, &f->ranking, 0, 1);
    }
}

static void decode(serial_engine *f, tanner_outlet out)
{
    tanner_report report = {.bits = f->bits, .count = tanner_code_k(f->code)};
    while (!report.ok && report.iterations < f->settings.iterations) {
        iterate(f, report.iterations++);
        if (f->settings.early_stop || report.iterations == f->settings.iterations)
            report.ok = is_codeword(f);
    }

    const tanner_arithmetic *const arithmetic = f->cnp->arithmetic;
    const tanner_runs *const info = tanner_code_info_runs(f->code);
    for (size_t i = 0, done = 0; i < info->count; done += info->runs[i++].length)
        arithmetic->decide(f->bits + done, f->net.posteriors + info->runs[i].start,
                           info->runs[i].length);
    report.corrected =
        (uint32_t)arithmetic->corrected(f->net.posteriors, f->received, f->net.column_count);
    report.edge_updates = f->work;
    if (f->settings.output != TANNER_OUTPUT_BITS) {
        const bool extrinsic = f->settings.output == TANNER_OUTPUT_EXTRINSIC;
        tanner_cnp_export(f->cnp, f->soft, f->net.posteriors, extrinsic ? f->received : NULL,
                          f->net.column_count);
        report.soft = f->soft;
        report.soft_count = f->net.column_count;
    }
    out.sink(out.user, &report);
}

static void push(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out)
{
    while (units-- > 0) {
        soft = receive((serial_engine *)engine, soft);
        decode((serial_engine *)engine, out);
    }
}

/* No frame ever waits. */
static tanner_ending finish(tanner_engine *engine, tanner_outlet out)
{
    (void)engine, (void)out;
    return (tanner_ending){0};
}

static void destroy(tanner_engine *engine)
{
    serial_engine *const f = (serial_engine *)engine;
    tanner_cnp_destroy(f->cnp);
    tanner_free(f->net.posteriors);
    tanner_free(f->net.messages);
    tanner_net_release(&f->net);
    tanner_ranking_release(&f->ranking);
    tanner_wbf_release(&f->wbf);
    tanner_free(f->received);
    tanner_free(f->soft);
    tanner_free(f->bits);
    tanner_free(f);
}

static bool allocate(serial_engine *f, const tanner_kernels *kernels, tanner_error *err)
{
    const size_t columns = tanner_code_columns(f->code);
    f->cnp = tanner_cnp_create(&f->settings, kernels, (tanner_cnp_room){0}, err);
    tanner_graph plain = {0};
    const bool made = f->cnp && tanner_graph_expand(&plain, tanner_code_graph(f->code), err) &&
                      tanner_net_init(&f->net, &plain, NULL, 0, 1, &f->settings, kernels, err);
    tanner_graph_free(&plain);
    if (!made || !tanner_ranking_init(&f->ranking, tanner_net_slots(&f->net), err) ||
        (f->settings.schedule == TANNER_WBF_LAYERED && !tanner_wbf_init(&f->wbf, &f->net, err)))
        return false;
    f->net.work = &f->work;
    f->net.posteriors = tanner_alloc(columns, sizeof(float), err);
    f->net.messages = tanner_alloc(tanner_code_ones(f->code), sizeof(float), err);
    f->received = tanner_alloc(columns, sizeof(float), err);
    f->soft = tanner_alloc(columns, sizeof(float), err);
    f->bits = tanner_alloc(tanner_code_k(f->code), 1, err);
    return f->net.posteriors && f->net.messages && f->received && f->soft && f->bits;
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    serial_engine *const f = tanner_alloc(1, sizeof *f, err);
    if (!f)
        return NULL;
    f->settings = *settings;
    f->code = code;
    f->sort_always =
        tanner_options_choice(settings->options, TANNER_OPT_SORT) == TANNER_SORT_ALWAYS;
    f->engine = (tanner_engine){
        .push = push,
        .finish = finish,
        .destroy = destroy,
        .job_units = 1 + JOB_EDGES / (1 + tanner_code_ones(code)),
        .latency = tanner_code_k(code),
        .longest_report = tanner_code_k(code),
    };
    if (allocate(f, kernels, err))
        return &f->engine;
    destroy(&f->engine);
    return NULL;
}

#define WBF_OPTIONS (TANNER_OPTION_BIT(ALPHA) | TANNER_OPTION_BIT(SORT))

static bool settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    (void)code;
    if (!tanner_net_settle(options, err))
        return false;
    if (tanner_options_choice(options, TANNER_OPT_SCHEDULE) == TANNER_WBF_LAYERED)
        return tanner_options_settle(options, TANNER_OPT_ALPHA, DEFAULT_ALPHA, err);
    return tanner_settings_refuse(options, WBF_OPTIONS, err);
}

const tanner_engine_type tanner_serial_engine = {
    .options = TANNER_OPTION_BIT(CLAMP) | WBF_OPTIONS, .settle = settle, .create = create};
