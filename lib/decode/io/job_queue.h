/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The queue of jobs behind threads.c, and the workers that take from it. */
#ifndef TANNER_DECODE_IO_JOB_QUEUE_H
#define TANNER_DECODE_IO_JOB_QUEUE_H

#include "base/pool.h"
#include "decode/engine.h"
#include "decode/rules/processor.h"

#include <pthread.h>
#include <sys/types.h>

typedef struct job {
    void *values;
    size_t units;
    size_t lead, body; /* As tanner_engine.begin_job takes them. */
    tanner_report *reports;
    uint8_t *bits, *words;
    float *soft;
    size_t report_count, bit_count, soft_count;
    tanner_ending ending;
    bool direct; /* The caller's thread decodes the job as its input comes. */
    bool whole, done;
    struct job *next; /* The next job in the same worker's engine. */
} job;

typedef struct job_queue job_queue;

/* A worker's engine keeps its lanes full from one job of frames to the next, so it may hold several
 * jobs. */
typedef struct {
    job_queue *queue;
    tanner_engine *engine;
    job *oldest, *newest;
    pthread_t thread;
    char padding[64]; /* Keeps the next worker out of this cache line. */
} worker;

struct job_queue {
    tanner_engine engine;
    const tanner_kernels *kernels;
    tanner_pool memory;
    size_t n, columns, value_size;
    tanner_check_processor *converter; /* NULL where the workers take floats. */
    worker *workers;                   /* The first is the caller's thread. */
    worker direct;                     /* Does the direct jobs; has no engine on a stream. */
    size_t worker_count, started;
    pid_t process; /* The one in which the threads run. */
    job *jobs;
    size_t job_count;

    /* Jobs are numbered as they come. Job `submitted` is being filled. */
    uint64_t reported, taken, submitted;
    size_t queued;
    bool stopping;
    pthread_mutex_t lock; /* Guards taken, submitted, queued, stopping and each job's `done`. */
    pthread_cond_t work_came, work_done;
};

static inline job *job_at(const job_queue *q, uint64_t number)
{
    return &q->jobs[number % q->job_count];
}

/* The main function of each thread but the caller's. Its argument is a worker. */
void *tanner_worker_run(void *argument);

/* A worker's engine reports to tanner_worker_keep_report(), which fills the jobs in the order in
 * which they were begun. */
void tanner_worker_begin_job(worker *w, job *j);
void tanner_worker_keep_report(void *user, const tanner_report *report);

/* A forked child has none of the other threads, and they may have left the lock held. There this
 * hands their jobs to the caller's thread. Call it before any other use of the queue. */
void tanner_queue_notice_fork(job_queue *q);

/* Ends the filling of job `submitted`. */
void tanner_queue_submit(job_queue *q, job *j);

/* Whether the job is done. With `wait`, the caller's thread decodes any queued job until it is. */
bool tanner_queue_is_done(job_queue *q, const job *j, bool wait);

#endif
