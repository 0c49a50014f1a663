/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/job_queue.h"

#include <string.h>
#include <unistd.h>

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
    pthread_mutex_lock(&w->queue->lock);
    j->done = true;
    pthread_cond_signal(&w->queue->work_done);
    pthread_mutex_unlock(&w->queue->lock);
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
    if (report->word)
        kept->word = memcpy(j->words + (j->report_count - 1) * w->queue->columns, report->word,
                            w->queue->columns);
    if (report->soft)
        kept->soft =
            memcpy(j->soft + j->soft_count, report->soft, report->soft_count * sizeof(float));
    j->soft_count += report->soft_count;
    if (!w->engine->begin_job)
        end_job_if_decoded(w);
}

/* The next three functions are called with the lock held. Two of them release it while they
 * decode. */
static void pass_direct_jobs(job_queue *q)
{
    while (q->taken < q->submitted && job_at(q, q->taken)->direct)
        q->taken++;
}

static void run_next_job(job_queue *q, worker *w)
{
    job *const j = job_at(q, q->taken++);
    q->queued--;
    pass_direct_jobs(q);
    pthread_mutex_unlock(&q->lock);
    tanner_engine *const engine = w->engine;
    const tanner_outlet out = {tanner_worker_keep_report, w};
    tanner_worker_begin_job(w, j);
    if (engine->begin_job)
        engine->begin_job(engine, j->lead, j->body);
    engine->offered = j->units;
    engine->push(engine, j->values, j->units, out);
    if (engine->begin_job) {
        j->ending = tanner_engine_finish(engine, out);
        end_oldest_job(w);
    }
    pthread_mutex_lock(&q->lock);
}

static void empty_lanes(job_queue *q, worker *w)
{
    pthread_mutex_unlock(&q->lock);
    tanner_engine_finish(w->engine, (tanner_outlet){tanner_worker_keep_report, w});
    pthread_mutex_lock(&q->lock);
}

void *tanner_worker_run(void *argument)
{
    worker *const w = argument;
    job_queue *const q = w->queue;
    pthread_mutex_lock(&q->lock);
    while (!q->stopping) {
        if (q->queued > 0)
            run_next_job(q, w);
        else if (w->oldest)
            empty_lanes(q, w);
        else
            pthread_cond_wait(&q->work_came, &q->lock);
    }
    pthread_mutex_unlock(&q->lock);
    return NULL;
}

bool tanner_queue_is_done(job_queue *q, const job *j, bool wait)
{
    pthread_mutex_lock(&q->lock);
    while (q->workers->oldest || (wait && !j->done)) {
        if (q->workers->oldest)
            empty_lanes(q, q->workers);
        else if (j->direct)
            empty_lanes(q, &q->direct);
        else if (q->queued > 0)
            run_next_job(q, q->workers);
        else
            pthread_cond_wait(&q->work_done, &q->lock);
    }
    const bool done = j->done;
    pthread_mutex_unlock(&q->lock);
    return done;
}

void tanner_queue_notice_fork(job_queue *q)
{
    if (q->process == getpid())
        return;
    q->process = getpid();
    q->started = q->queued = 0;
    pthread_mutex_init(&q->lock, NULL);
    pthread_cond_init(&q->work_came, NULL);
    pthread_cond_init(&q->work_done, NULL);
    for (uint64_t number = q->taken = q->reported; number < q->submitted; number++) {
        job *const j = job_at(q, number);
        j->done &= j->direct;
        q->queued += !j->direct;
    }
    pass_direct_jobs(q);
}

void tanner_queue_submit(job_queue *q, job *j)
{
    j->whole = true;
    pthread_mutex_lock(&q->lock);
    j->done = false;
    q->submitted++;
    q->queued += !j->direct;
    pass_direct_jobs(q);
    if (!j->direct)
        pthread_cond_signal(&q->work_came);
    pthread_mutex_unlock(&q->lock);
    if (j->direct)
        end_job_if_decoded(&q->direct);
}
