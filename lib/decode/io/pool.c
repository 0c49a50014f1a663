/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/pool.h"

#include <string.h>

void tanner_worker_begin_job(worker *w, job *j)
{
    j->report_count = j->bit_count = j->soft_count = 0;
    j->next = NULL;
    *(w->oldest ? &w->newest->next : &w->oldest) = j;
    w->newest = j;
}

static void end_oldest_job(worker *w)
{
    job *const j = w->oldest;
    w->oldest = j->next;
    pthread_mutex_lock(&w->pool->lock);
    j->done = true;
    pthread_cond_signal(&w->pool->work_done);
    pthread_mutex_unlock(&w->pool->lock);
}

static void end_job_if_decoded(worker *w)
{
    if (w->oldest->whole && w->oldest->report_count == w->oldest->units)
        end_oldest_job(w);
}

void tanner_worker_keep_report(void *user, const tanner_report *report)
{
    worker *const w = user;
    job *const j = w->oldest;
    tanner_report *const kept = &j->reports[j->report_count++];
    *kept = *report;
    kept->bits = memcpy(j->bits + j->bit_count, report->bits, report->count);
    j->bit_count += report->count;
    if (report->soft)
        kept->soft =
            memcpy(j->soft + j->soft_count, report->soft, report->soft_count * sizeof(float));
    j->soft_count += report->soft_count;
    if (!w->engine->begin_segment)
        end_job_if_decoded(w);
}

/* The next three are called with the lock held. The last two let it go while they work. */
static void pass_direct_jobs(pool *p)
{
    while (p->taken < p->submitted && job_at(p, p->taken)->direct)
        p->taken++;
}

static void run_next_job(pool *p, worker *w)
{
    job *const j = job_at(p, p->taken++);
    p->queued--;
    pass_direct_jobs(p);
    pthread_mutex_unlock(&p->lock);
    tanner_engine *const engine = w->engine;
    const tanner_outlet out = {tanner_worker_keep_report, w};
    tanner_worker_begin_job(w, j);
    if (engine->begin_segment)
        engine->begin_segment(engine, j->lead, j->body);
    engine->offered = j->units;
    engine->push(engine, j->values, j->units, out);
    if (engine->begin_segment) {
        j->ending = tanner_engine_finish(engine, out);
        end_oldest_job(w);
    }
    pthread_mutex_lock(&p->lock);
}

static void empty_lanes(pool *p, worker *w)
{
    pthread_mutex_unlock(&p->lock);
    tanner_engine_finish(w->engine, (tanner_outlet){tanner_worker_keep_report, w});
    pthread_mutex_lock(&p->lock);
}

void *tanner_worker_run(void *argument)
{
    worker *const w = argument;
    pool *const p = w->pool;
    pthread_mutex_lock(&p->lock);
    while (!p->stopping) {
        if (p->queued > 0)
            run_next_job(p, w);
        else if (w->oldest)
            empty_lanes(p, w);
        else
            pthread_cond_wait(&p->work_came, &p->lock);
    }
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

bool tanner_pool_is_done(pool *p, const job *j, bool wait)
{
    pthread_mutex_lock(&p->lock);
    while (p->workers->oldest || (wait && !j->done)) {
        if (p->workers->oldest)
            empty_lanes(p, p->workers);
        else if (j->direct)
            empty_lanes(p, &p->direct);
        else if (p->queued > 0)
            run_next_job(p, p->workers);
        else
            pthread_cond_wait(&p->work_done, &p->lock);
    }
    const bool done = j->done;
    pthread_mutex_unlock(&p->lock);
    return done;
}

void tanner_pool_hand_in(pool *p, job *j)
{
    j->whole = true;
    pthread_mutex_lock(&p->lock);
    j->done = false;
    p->submitted++;
    p->queued += !j->direct;
    pass_direct_jobs(p);
    if (!j->direct)
        pthread_cond_signal(&p->work_came);
    pthread_mutex_unlock(&p->lock);
    if (j->direct)
        end_job_if_decoded(&p->direct);
}
