/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Spreads decoding over threads. The input is cut into jobs, which are runs of frames or segments
 * of a stream that overlap their neighbours, and their reports are passed on in order.
 *
 * The caller's thread converts the input, so that a job holds a byte for each value. While the
 * others have enough frames to go on with, it decodes the next job straight from the input, which
 * spares both the conversion and the wait for memory. It takes on their jobs when it must wait. */
#include "decode/io/threads.h"

#include "base/error.h"
#include "base/memory.h"
#include "decode/io/pool.h"

#include <string.h>

/* Jobs in the queue for each other thread, before the caller's decodes one. */
#define ENOUGH_JOBS 2

/* Reports the jobs that are done, and waits until at most `most_left` others remain. */
static void report(pool *p, size_t most_left, tanner_outlet out)
{
    for (; p->reported < p->submitted; p->reported++) {
        const job *const j = job_at(p, p->reported);
        if (!tanner_pool_is_done(p, j, p->submitted - p->reported > most_left))
            break;
        for (size_t r = 0; r < j->report_count; r++)
            out.sink(out.user, &j->reports[r]);
    }
}

static void *unit_in(const pool *p, const job *j, size_t unit)
{
    return (char *)j->values + unit * p->n * p->value_size;
}

/* The next job begins with the last `kept` units of this one. */
static void submit(pool *p, size_t body, size_t kept, tanner_outlet out)
{
    job *const j = job_at(p, p->submitted), *const next = job_at(p, p->submitted + 1);
    j->body = body;
    tanner_pool_hand_in(p, j);
    report(p, p->job_count - 1, out);
    memcpy(next->values, unit_in(p, j, j->units - kept), kept * p->n * p->value_size);
    next->units = kept;
    next->lead = kept / 2;
    next->whole = next->direct = false;
}

static bool others_have_enough(pool *p)
{
    pthread_mutex_lock(&p->lock);
    const bool enough = p->queued >= ENOUGH_JOBS * (p->worker_count - 1);
    pthread_mutex_unlock(&p->lock);
    return enough;
}

static void fill(pool *p, job *j, const float *soft, size_t units)
{
    if (j->units == 0 && p->direct.engine && others_have_enough(p)) {
        j->direct = true;
        tanner_worker_begin_job(&p->direct, j);
    }
    if (j->direct && p->direct.engine)
        p->direct.engine->push(p->direct.engine, soft, units,
                               (tanner_outlet){tanner_worker_keep_report, &p->direct});
    else if (p->converter)
        tanner_check_processor_convert(p->converter, unit_in(p, j, j->units), soft, units * p->n);
    else
        memcpy(unit_in(p, j, j->units), soft, units * p->n * sizeof *soft);
    j->units += units;
}

static void push(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out)
{
    pool *const p = (pool *)engine;
    for (size_t done = 0, count = 0; done < units; done += count) {
        job *const j = job_at(p, p->submitted);
        const size_t missing = j->lead + engine->job_units + engine->overlap - j->units;
        count = tanner_min(units - done, missing);
        fill(p, j, (const float *)soft + done * p->n, count);
        if (count == missing)
            submit(p, engine->job_units, 2 * engine->overlap, out);
    }
    /* A stream's next segment cannot be hurried. */
    engine->waiting =
        p->submitted - p->reported + (engine->overlap ? 0 : job_at(p, p->submitted)->units);
}

static void flush_stream(tanner_engine *engine, tanner_outlet out)
{
    report((pool *)engine, 0, out);
    engine->waiting = 0;
}

static tanner_ending finish(tanner_engine *engine, tanner_outlet out)
{
    pool *const p = (pool *)engine;
    const job *const last = job_at(p, p->submitted);
    const bool any = last->units > 0;
    if (any)
        submit(p, 0, 0, out);
    flush_stream(engine, out);
    return any ? last->ending : (tanner_ending){0};
}

static void flush_frames(tanner_engine *engine, tanner_outlet out)
{
    finish(engine, out);
}

/* Only with the pool's own overlap for `lead`, and no `body`. */
static void begin_segment(tanner_engine *engine, size_t lead, size_t body)
{
    (void)body;
    pool *const p = (pool *)engine;
    job_at(p, p->submitted)->lead = lead;
}

static tanner_settings worker_settings(const tanner_settings *settings)
{
    tanner_settings own = *settings;
    own.converted = tanner_rule_is_soft(settings->rule);
    return own;
}

/* Follows a flush, so the workers are idle. The first refuses what the others would, so only a
 * lack of memory can leave some of them with the new settings. */
static bool retune(tanner_engine *engine, const tanner_settings *settings, tanner_error *err)
{
    pool *const p = (pool *)engine;
    const tanner_settings own = worker_settings(settings);
    for (size_t w = 0; w < p->worker_count; w++)
        if (!p->workers[w].engine->retune(p->workers[w].engine, &own, err))
            return false;
    return tanner_check_processor_replace(&p->converter, settings, p->kernels,
                                          (tanner_layer_room){0}, err);
}

static void destroy(tanner_engine *engine)
{
    pool *const p = (pool *)engine;
    pthread_mutex_lock(&p->lock);
    p->stopping = true;
    pthread_cond_broadcast(&p->work_came);
    pthread_mutex_unlock(&p->lock);
    for (size_t w = 1; w <= p->started; w++)
        pthread_join(p->workers[w].thread, NULL);

    for (size_t w = 0; p->workers && w < p->worker_count; w++)
        tanner_engine_destroy(p->workers[w].engine);
    tanner_engine_destroy(p->direct.engine);
    for (size_t j = 0; p->jobs && j < p->job_count; j++) {
        tanner_free(p->jobs[j].values);
        tanner_free(p->jobs[j].reports);
        tanner_free(p->jobs[j].bits);
        tanner_free(p->jobs[j].soft);
    }
    tanner_check_processor_destroy(p->converter);
    tanner_free(p->workers);
    tanner_free(p->jobs);
    pthread_cond_destroy(&p->work_came);
    pthread_cond_destroy(&p->work_done);
    pthread_mutex_destroy(&p->lock);
    tanner_free(p);
}

static bool create_workers(pool *p, const tanner_code *code, const tanner_settings *settings,
                           tanner_error *err)
{
    const tanner_settings own = worker_settings(settings);
    p->workers = tanner_alloc(p->worker_count, sizeof *p->workers, err);
    for (size_t w = 0; p->workers && w < p->worker_count; w++) {
        p->workers[w] =
            (worker){.pool = p, .engine = tanner_engine_create(code, &own, p->kernels, err)};
        if (!p->workers[w].engine)
            return false;
    }
    if (!p->workers || tanner_code_is_convolutional(code))
        return p->workers;
    p->direct =
        (worker){.pool = p, .engine = tanner_engine_create(code, settings, p->kernels, err)};
    if (p->direct.engine)
        p->direct.engine->offered = p->direct.engine->job_units;
    return p->direct.engine;
}

static bool create_jobs(pool *p, size_t k, size_t soft_columns, tanner_error *err)
{
    const size_t units = p->engine.job_units + 2 * p->engine.overlap;
    p->jobs = tanner_alloc(p->job_count, sizeof *p->jobs, err);
    for (size_t i = 0; p->jobs && i < p->job_count; i++) {
        job *const j = &p->jobs[i];
        j->values = tanner_alloc(units * p->n, p->value_size, err);
        j->reports =
            tanner_alloc(units * k / p->engine.longest_report + 2, sizeof *j->reports, err);
        j->bits = tanner_alloc(units, k, err);
        j->soft = tanner_alloc(units * soft_columns, sizeof *j->soft, err);
        if (!j->values || !j->reports || !j->bits || !j->soft)
            return false;
    }
    return p->jobs;
}

static bool start(pool *p, const tanner_code *code, const tanner_settings *settings,
                  tanner_error *err)
{
    if (worker_settings(settings).converted) {
        p->converter =
            tanner_check_processor_create(settings, p->kernels, (tanner_layer_room){0}, err);
        if (!p->converter)
            return false;
    }
    p->value_size = p->converter ? p->converter->arithmetic->size : sizeof(float);
    if (!create_workers(p, code, settings, err))
        return false;

    const tanner_engine *const model = p->workers[0].engine;
    const size_t k = tanner_code_k(code);
    p->engine = (tanner_engine){
        .push = push,
        .flush = model->overlap ? flush_stream : flush_frames,
        .finish = finish,
        .retune = model->retune ? retune : NULL,
        .begin_segment = model->begin_segment ? begin_segment : NULL,
        .latency = model->overlap ? (model->job_units + model->overlap) * k : model->latency,
        .longest_report = model->longest_report,
        .job_units = model->job_units,
        .overlap = model->overlap,
        .destroy = destroy,
    };
    if (!create_jobs(p, k, settings->output == TANNER_OUTPUT_BITS ? 0 : tanner_code_columns(code),
                     err))
        return false;

    for (; p->started + 1 < p->worker_count; p->started++) {
        worker *const w = &p->workers[p->started + 1];
        if (pthread_create(&w->thread, NULL, tanner_worker_run, w) != 0) {
            tanner_error_set(err, TANNER_ERROR_MEMORY,
                             "threads=%zu: the system gave only %zu; use fewer", p->worker_count,
                             p->started + 1);
            return false;
        }
    }
    return true;
}

tanner_engine *tanner_threads_create(const tanner_code *code, const tanner_settings *settings,
                                     const tanner_kernels *kernels, tanner_error *err)
{
    pool *const p = tanner_alloc(1, sizeof *p, err);
    if (!p)
        return NULL;
    *p = (pool){
        .kernels = kernels,
        .n = tanner_code_n(code),
        .worker_count = settings->threads,
        .job_count = TANNER_JOBS_PER_THREAD * settings->threads,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work_came = PTHREAD_COND_INITIALIZER,
        .work_done = PTHREAD_COND_INITIALIZER,
    };
    if (start(p, code, settings, err))
        return &p->engine;
    destroy(&p->engine);
    return NULL;
}
