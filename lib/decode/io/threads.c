/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Spreads decoding over threads. The input is cut into jobs, which are runs of frames or
 * overlapping parts of a stream, and their reports are passed on in order.
 *
 * The caller's thread converts the input, so that in int8 a job holds a byte for each LLR. While
 * the other threads have enough frames queued, it decodes the next job straight from the input,
 * which spares both the conversion and the wait for memory. When it must wait, it decodes queued
 * jobs. */
#include "decode/io/threads.h"

#include "base/error.h"
#include "decode/io/job_queue.h"

#include <string.h>
#include <unistd.h>

/* With so many jobs queued for each other thread, the caller's thread decodes the next itself. */
#define ENOUGH_JOBS 2

/* Reports the jobs that are done, and waits until at most `most_left` others remain. */
static void report(job_queue *q, size_t most_left, tanner_outlet out)
{
    for (; q->reported < q->submitted; q->reported++) {
        const job *const j = job_at(q, q->reported);
        if (!tanner_queue_is_done(q, j, q->submitted - q->reported > most_left))
            break;
        for (size_t r = 0; r < j->report_count; r++)
            out.sink(out.user, &j->reports[r]);
    }
}

static void *unit_in(const job_queue *q, const job *j, size_t unit)
{
    return (char *)j->values + unit * q->n * q->value_size;
}

/* The next job begins with the last `kept` units of this one. */
static void submit(job_queue *q, size_t body, size_t kept, tanner_outlet out)
{
    job *const j = job_at(q, q->submitted), *const next = job_at(q, q->submitted + 1);
    j->body = body;
    tanner_queue_submit(q, j);
    report(q, q->job_count - 1, out);
    memcpy(next->values, unit_in(q, j, j->units - kept), kept * q->n * q->value_size);
    next->units = kept;
    next->lead = kept / 2;
    next->whole = next->direct = false;
}

static bool others_have_enough(job_queue *q)
{
    pthread_mutex_lock(&q->lock);
    const bool enough = q->queued >= ENOUGH_JOBS * (q->worker_count - 1);
    pthread_mutex_unlock(&q->lock);
    return enough;
}

static void fill(job_queue *q, job *j, const float *llrs, size_t units)
{
    if (j->units == 0 && q->direct.engine && others_have_enough(q)) {
        j->direct = true;
        tanner_worker_begin_job(&q->direct, j);
    }
    if (j->direct && q->direct.engine)
        q->direct.engine->push(q->direct.engine, llrs, units,
                               (tanner_outlet){tanner_worker_keep_report, &q->direct});
    else if (q->converter)
        tanner_check_processor_convert(q->converter, unit_in(q, j, j->units), llrs, units * q->n);
    else
        memcpy(unit_in(q, j, j->units), llrs, units * q->n * sizeof *llrs);
    j->units += units;
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    job_queue *const q = (job_queue *)engine;
    tanner_queue_notice_fork(q);
    for (size_t done = 0, count = 0; done < units; done += count) {
        job *const j = job_at(q, q->submitted);
        const size_t missing = j->lead + engine->job_units + engine->overlap - j->units;
        count = tanner_min(units - done, missing);
        fill(q, j, (const float *)llrs + done * q->n, count);
        if (count == missing)
            submit(q, engine->job_units, 2 * engine->overlap, out);
    }
    /* A flush cannot hurry the job of a stream that is being filled. */
    engine->waiting =
        q->submitted - q->reported + (engine->overlap ? 0 : job_at(q, q->submitted)->units);
}

static void flush_stream(tanner_engine *engine, tanner_outlet out)
{
    tanner_queue_notice_fork((job_queue *)engine);
    report((job_queue *)engine, 0, out);
    engine->waiting = 0;
}

static tanner_ending finish(tanner_engine *engine, tanner_outlet out)
{
    job_queue *const q = (job_queue *)engine;
    tanner_queue_notice_fork(q);
    const job *const last = job_at(q, q->submitted);
    const bool any = last->units > 0;
    if (any)
        submit(q, 0, 0, out);
    flush_stream(engine, out);
    return any ? last->ending : (tanner_ending){0};
}

static void flush_frames(tanner_engine *engine, tanner_outlet out)
{
    finish(engine, out);
}

/* `lead` must be this engine's overlap, and `body` must be 0. */
static void begin_job(tanner_engine *engine, size_t lead, size_t body)
{
    (void)body;
    job_queue *const q = (job_queue *)engine;
    job_at(q, q->submitted)->lead = lead;
}

static tanner_settings worker_settings(const tanner_settings *settings)
{
    tanner_settings own = *settings;
    own.converted = tanner_rule_is_soft(settings->rule);
    return own;
}

/* This follows a flush, so the workers are idle. The first worker refuses whatever the others
 * would, so only a lack of memory can leave some of them with the new settings. */
static bool retune(tanner_engine *engine, const tanner_settings *settings, tanner_error *err)
{
    job_queue *const q = (job_queue *)engine;
    const tanner_settings own = worker_settings(settings);
    for (size_t w = 0; w < q->worker_count; w++)
        if (!q->workers[w].engine->retune(q->workers[w].engine, &own, err))
            return false;
    tanner_check_processor *const converter =
        tanner_check_processor_create(settings, q->kernels, (tanner_layer_room){0}, err);
    if (!converter)
        return false;
    const job *const filling = job_at(q, q->submitted);
    tanner_check_processor_inherit(converter, q->converter, filling->values, filling->units * q->n);
    tanner_check_processor_destroy(q->converter);
    q->converter = converter;
    q->value_size = converter->arithmetic->size;
    return true;
}

static void destroy(tanner_engine *engine)
{
    job_queue *const q = (job_queue *)engine;
    tanner_queue_notice_fork(q);
    pthread_mutex_lock(&q->lock);
    q->stopping = true;
    pthread_cond_broadcast(&q->work_came);
    pthread_mutex_unlock(&q->lock);
    for (size_t w = 1; w <= q->started; w++)
        pthread_join(q->workers[w].thread, NULL);

    for (size_t w = 0; q->workers && w < q->worker_count; w++)
        tanner_engine_destroy(q->workers[w].engine);
    tanner_engine_destroy(q->direct.engine);
    tanner_check_processor_destroy(q->converter);
    tanner_pool_free(&q->memory);
    pthread_cond_destroy(&q->work_came);
    pthread_cond_destroy(&q->work_done);
    pthread_mutex_destroy(&q->lock);
    tanner_free(q);
}

static bool create_workers(job_queue *q, const tanner_code *code, const tanner_settings *settings,
                           tanner_error *err)
{
    const tanner_settings own = worker_settings(settings);
    q->workers = tanner_pool_alloc(&q->memory, q->worker_count, sizeof *q->workers, err);
    for (size_t w = 0; q->workers && w < q->worker_count; w++) {
        q->workers[w] =
            (worker){.queue = q, .engine = tanner_engine_create(code, &own, q->kernels, err)};
        if (!q->workers[w].engine)
            return false;
    }
    if (!q->workers || tanner_code_is_convolutional(code))
        return q->workers;
    q->direct =
        (worker){.queue = q, .engine = tanner_engine_create(code, settings, q->kernels, err)};
    if (q->direct.engine)
        q->direct.engine->offered = q->direct.engine->job_units;
    return q->direct.engine;
}

static bool create_jobs(job_queue *q, size_t k, const tanner_settings *settings, tanner_error *err)
{
    const size_t soft_columns = settings->output == TANNER_OUTPUT_BITS ? 0 : q->columns;
    const size_t units = q->engine.job_units + 2 * q->engine.overlap;
    const size_t kept_size = q->converter ? q->converter->kept_size : sizeof(float);
    q->jobs = tanner_pool_alloc(&q->memory, q->job_count, sizeof *q->jobs, err);
    for (size_t i = 0; q->jobs && i < q->job_count; i++) {
        job *const j = &q->jobs[i];
        j->values = tanner_pool_alloc(&q->memory, units * q->n, kept_size, err);
        j->reports = tanner_pool_alloc(&q->memory, units * k / q->engine.longest_report + 2,
                                       sizeof *j->reports, err);
        j->bits = tanner_pool_alloc(&q->memory, units, k, err);
        j->words = tanner_pool_alloc(&q->memory, settings->word ? units : 0, q->columns, err);
        j->soft = tanner_pool_alloc(&q->memory, units * soft_columns, sizeof *j->soft, err);
    }
    return !q->memory.failed;
}

static bool start(job_queue *q, const tanner_code *code, const tanner_settings *settings,
                  tanner_error *err)
{
    if (worker_settings(settings).converted) {
        q->converter =
            tanner_check_processor_create(settings, q->kernels, (tanner_layer_room){0}, err);
        if (!q->converter)
            return false;
    }
    q->value_size = q->converter ? q->converter->arithmetic->size : sizeof(float);
    if (!create_workers(q, code, settings, err))
        return false;

    const tanner_engine *const model = q->workers[0].engine;
    const size_t k = tanner_code_k(code);
    q->engine = (tanner_engine){
        .push = push,
        .flush = model->overlap ? flush_stream : flush_frames,
        .finish = finish,
        .retune = model->retune ? retune : NULL,
        .begin_job = model->begin_job ? begin_job : NULL,
        .latency = model->overlap ? (model->job_units + model->overlap) * k : model->latency,
        .longest_report = model->longest_report,
        .job_units = model->job_units,
        .overlap = model->overlap,
        .destroy = destroy,
    };
    if (!create_jobs(q, k, settings, err))
        return false;

    for (; q->started + 1 < q->worker_count; q->started++) {
        worker *const w = &q->workers[q->started + 1];
        if (pthread_create(&w->thread, NULL, tanner_worker_run, w) != 0) {
            tanner_error_set(err, TANNER_ERROR_MEMORY,
                             "threads=%zu: the system gave only %zu; use fewer", q->worker_count,
                             q->started + 1);
            return false;
        }
    }
    return true;
}

tanner_engine *tanner_threads_create(const tanner_code *code, const tanner_settings *settings,
                                     const tanner_kernels *kernels, tanner_error *err)
{
    job_queue *const q = tanner_alloc(1, sizeof *q, err);
    if (!q)
        return NULL;
    *q = (job_queue){
        .kernels = kernels,
        .n = tanner_code_n(code),
        .columns = tanner_code_columns(code),
        .worker_count = settings->threads,
        .process = getpid(),
        .job_count = TANNER_JOBS_PER_THREAD * settings->threads,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work_came = PTHREAD_COND_INITIALIZER,
        .work_done = PTHREAD_COND_INITIALIZER,
    };
    if (start(q, code, settings, err))
        return &q->engine;
    destroy(&q->engine);
    return NULL;
}
