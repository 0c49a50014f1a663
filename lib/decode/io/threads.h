/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What others need to know of the engine that tanner_threads_create() makes. */
#ifndef TANNER_DECODE_IO_THREADS_H
#define TANNER_DECODE_IO_THREADS_H

/* The most jobs that are under way, beyond the engine's latency. */
#define TANNER_JOBS_PER_THREAD 4

#endif
