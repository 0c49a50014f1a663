/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Spreads decoding over threads. The input is cut into jobs, which are runs of frames or segments
 * of a stream that overlap their neighbours, and their reports are passed on in order.
 *
 * The caller's thread converts the input, so that a job holds a byte for each value, and it is one
 * of the workers whenever the others fall behind. */
#include "base/error.h"
#include "base/memory.h"
#include "decode/checker.h"
#include "decode/engine.h"

#include <pthread.h>
#include <string.h>

#define JOBS_PER_THREAD 3

typedef struct {
    void *values;
    size_t units;
    size_t lead, body; /* As tanner_engine.begin_segment takes them. */
    tanner_report *reports;
    uint8_t *bits;
    size_t report_count, bit_count;
    tanner_ending ending;
    bool done;
} job;

typedef struct pool pool;

typedef struct {
    pool *pool;
    tanner_engine *engine;
    pthread_t thread;
} worker;

struct pool {
    tanner_engine engine;
    const tanner_kernels *kernels;
    size_t n;
    tanner_checker *converter;
    worker *workers; /* The first is the caller's. */
    size_t worker_count, started;
    job *jobs;
    size_t job_count;

    /* Jobs are numbered as they come. Job `submitted` is being filled. */
    uint64_t reported, taken, submitted;
    bool stopping;
    pthread_mutex_t lock; /* Guards taken, submitted, stopping and each job's `done`. */
    pthread_cond_t work_came, work_done;
};

static job *job_at(const pool *p, uint64_t number)
{
    return &p->jobs[number % p->job_count];
}

static void keep_report(void *user, const tanner_report *report)
{
    job *const j = user;
    j->reports[j->report_count] = *report;
    j->reports[j->report_count++].bits =
        memcpy(j->bits + j->bit_count, report->bits, report->count);
    j->bit_count += report->count;
}

/* Call with the lock held, which it lets go while it works. */
static void run_next_job(pool *p, tanner_engine *engine)
{
    job *const j = job_at(p, p->taken++);
    pthread_mutex_unlock(&p->lock);
    const tanner_outlet out = {keep_report, j};
    j->report_count = j->bit_count = 0;
    if (engine->begin_segment)
        engine->begin_segment(engine, j->lead, j->body);
    engine->offered = j->units;
    engine->push(engine, j->values, j->units, out);
    j->ending = tanner_engine_finish(engine, out);
    pthread_mutex_lock(&p->lock);
    j->done = true;
    pthread_cond_signal(&p->work_done);
}

static void *work(void *argument)
{
    const worker *const w = argument;
    pool *const p = w->pool;
    pthread_mutex_lock(&p->lock);
    while (!p->stopping) {
        if (p->taken < p->submitted)
            run_next_job(p, w->engine);
        else
            pthread_cond_wait(&p->work_came, &p->lock);
    }
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

/* Whether the job is done. With `wait` it sees to that, working on any job meanwhile. */
static bool is_done(pool *p, const job *j, bool wait)
{
    pthread_mutex_lock(&p->lock);
    while (wait && !j->done) {
        if (p->taken < p->submitted)
            run_next_job(p, p->workers[0].engine);
        else
            pthread_cond_wait(&p->work_done, &p->lock);
    }
    const bool done = j->done;
    pthread_mutex_unlock(&p->lock);
    return done;
}

/* Reports the jobs that are done, and waits until at most `most_left` others remain. */
static void report(pool *p, size_t most_left, tanner_outlet out)
{
    for (; p->reported < p->submitted; p->reported++) {
        const job *const j = job_at(p, p->reported);
        if (!is_done(p, j, p->submitted - p->reported > most_left))
            break;
        for (size_t r = 0; r < j->report_count; r++)
            out.sink(out.user, &j->reports[r]);
    }
}

/* The next job begins with the last `kept` units of this one. */
static void submit(pool *p, size_t body, size_t kept, tanner_outlet out)
{
    job *const j = job_at(p, p->submitted), *const next = job_at(p, p->submitted + 1);
    j->body = body;
    pthread_mutex_lock(&p->lock);
    j->done = false;
    p->submitted++;
    pthread_cond_signal(&p->work_came);
    pthread_mutex_unlock(&p->lock);

    report(p, p->job_count - 1, out);
    memcpy(next->values, tanner_value_at(p->converter, j->values, (j->units - kept) * p->n),
           kept * p->n * p->converter->arithmetic->size);
    next->units = kept;
    next->lead = kept / 2;
}

static void push(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out)
{
    pool *const p = (pool *)engine;
    while (units > 0) {
        job *const j = job_at(p, p->submitted);
        const size_t missing = j->lead + engine->job_units + engine->overlap - j->units;
        const size_t count = tanner_min(units, missing);
        soft = tanner_checker_convert(p->converter,
                                      tanner_value_at(p->converter, j->values, j->units * p->n),
                                      soft, count * p->n);
        j->units += count;
        units -= count;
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

static tanner_settings worker_settings(const tanner_settings *settings)
{
    tanner_settings own = *settings;
    own.converted = true;
    return own;
}

/* Follows a flush, so the workers are idle. Only a lack of memory stops it, and then some of them
 * have the new settings. */
static bool retune(tanner_engine *engine, const tanner_settings *settings, tanner_error *err)
{
    pool *const p = (pool *)engine;
    const tanner_settings own = worker_settings(settings);
    for (size_t w = 0; w < p->worker_count; w++)
        if (!p->workers[w].engine->retune(p->workers[w].engine, &own, err))
            return false;
    return tanner_checker_replace(&p->converter, settings, p->kernels, (tanner_checker_room){0},
                                  err);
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
    for (size_t j = 0; p->jobs && j < p->job_count; j++) {
        tanner_free(p->jobs[j].values);
        tanner_free(p->jobs[j].reports);
        tanner_free(p->jobs[j].bits);
    }
    tanner_checker_destroy(p->converter);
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
    return p->workers;
}

static bool create_jobs(pool *p, size_t k, tanner_error *err)
{
    const size_t units = p->engine.job_units + 2 * p->engine.overlap;
    p->jobs = tanner_alloc(p->job_count, sizeof *p->jobs, err);
    for (size_t i = 0; p->jobs && i < p->job_count; i++) {
        job *const j = &p->jobs[i];
        j->values = tanner_alloc(units * p->n, p->converter->arithmetic->size, err);
        j->reports = tanner_alloc(units * k / p->engine.longest_report, sizeof *j->reports, err);
        j->bits = tanner_alloc(units, k, err);
        if (!j->values || !j->reports || !j->bits)
            return false;
    }
    return p->jobs;
}

static bool start(pool *p, const tanner_code *code, const tanner_settings *settings,
                  tanner_error *err)
{
    p->converter = tanner_checker_create(settings, p->kernels, (tanner_checker_room){0}, err);
    if (!p->converter || !create_workers(p, code, settings, err))
        return false;

    const tanner_engine *const model = p->workers[0].engine;
    const size_t k = tanner_code_k(code);
    p->engine = (tanner_engine){
        .push = push,
        .flush = model->overlap ? flush_stream : flush_frames,
        .finish = finish,
        .retune = model->retune ? retune : NULL,
        .latency = model->overlap ? (model->job_units + model->overlap) * k : model->latency,
        .longest_report = model->longest_report,
        .job_units = model->job_units,
        .overlap = model->overlap,
        .destroy = destroy,
    };
    if (!create_jobs(p, k, err))
        return false;

    for (; p->started + 1 < p->worker_count; p->started++) {
        worker *const w = &p->workers[p->started + 1];
        if (pthread_create(&w->thread, NULL, work, w) != 0) {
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
        .job_count = JOBS_PER_THREAD * settings->threads,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .work_came = PTHREAD_COND_INITIALIZER,
        .work_done = PTHREAD_COND_INITIALIZER,
    };
    if (start(p, code, settings, err))
        return &p->engine;
    destroy(&p->engine);
    return NULL;
}
