/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one driver of frames under the soft rules. It takes frames in, has a schedule iterate on
 * them, ends each when it is good or its iterations are spent, and reports them in order.
 *
 * A schedule works on a *bank* of `slots` frames at once, and a set of them has a bit for each. */
#ifndef TANNER_DECODE_BLOCK_DRIVER_H
#define TANNER_DECODE_BLOCK_DRIVER_H

#include "base/pool.h"
#include "decode/block/frame_io.h"
#include "decode/block/stage.h"
#include "decode/engine.h"

typedef struct {
    tanner_frame_io io;
    void *posteriors, *messages;
    uint64_t busy;  /* The slots that hold a frame, ... */
    uint64_t fresh; /* ... those that have yet to begin from what was received, ... */
    uint64_t holding, spent, ending; /* ... and how the last iteration left them. */
    uint64_t numbers[TANNER_LANES];
    uint32_t iterations[TANNER_LANES];
} tanner_frame_bank;

typedef struct tanner_frame_schedule tanner_frame_schedule;

/* The first member of each schedule of frames. */
struct tanner_frame_schedule {
    /* Iterations count from 0. Where the number matters, a bank's frames keep in step. */
    void (*iterate)(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration);
    /* Those of the `frames` whose checks all hold. */
    uint64_t (*satisfied)(tanner_frame_schedule *schedule, tanner_frame_bank *bank,
                          uint64_t frames);
    void (*destroy)(tanner_frame_schedule *schedule);
    /* Those of the `frames` that more iterations would not help. May be NULL. */
    uint64_t (*hopeless)(tanner_frame_schedule *schedule, tanner_frame_bank *bank, uint64_t frames);
    /* Whether the schedule is arranged for a frame with these received values. If not, the bank is
     * emptied and then it is told to `adapt` to them. May be NULL. */
    bool (*suits)(tanner_frame_schedule *schedule, const void *received);
    void (*adapt)(tanner_frame_schedule *schedule);

    tanner_check_processor *processor;
    /* Where the posteriors stand in the lanes. NULL for one frame, in the order of H. */
    const tanner_lanes *lanes;
    const tanner_runs *used;            /* As in tanner_frame_io. */
    size_t slots, posteriors, messages; /* How many a bank has of each. */
    size_t job_units;                   /* As in tanner_engine. */
    /* Where it counts those of each slot. NULL if an iteration updates each edge once. */
    const uint64_t *edge_updates;
};

/* Reports that can queue behind a slow frame, for each frame in the lanes. */
#define TANNER_QUEUE_DEPTH 8

typedef struct {
    tanner_engine engine;
    tanner_frame_schedule *schedule;
    tanner_frame_stage *stage;
    tanner_output output;
    bool early_stop;
    uint32_t most_iterations;
    size_t k, ones;

    /* So many frames in a row end together, as those of the users of one channel do. */
    size_t users;
    tanner_frame_bank *banks;
    size_t bank_count;

    /* Frame number f has the entry f % queue_length; a count of 0 means not yet decoded. */
    tanner_report *queue;
    uint8_t *queue_bits;
    uint8_t *queue_words; /* NULL unless reports hold words. */
    float *queue_soft;    /* NULL without soft output. */
    size_t queue_length;
    uint64_t next_in;
    tanner_pool pool;
} tanner_frame_driver;

/* Takes over `schedule`, whatever the result. With one user, `engine` does all the rest. */
tanner_frame_driver *tanner_frame_driver_create(tanner_frame_schedule *schedule,
                                                const tanner_code *code,
                                                const tanner_settings *settings,
                                                const tanner_kernels *kernels, size_t users,
                                                tanner_error *err);

static inline tanner_engine *tanner_frame_engine(tanner_frame_driver *driver)
{
    return driver ? &driver->engine : NULL;
}

/* Takes in the n LLRs of a frame for a free slot, and returns where the next ones stand. */
const void *tanner_frame_driver_admit(tanner_frame_driver *d, tanner_frame_bank *bank, size_t slot,
                                      const void *llrs);
/* Does one iteration on every frame, and frees the slots of those that end. */
void tanner_frame_driver_iterate(tanner_frame_driver *d);
/* Reports the frames that have ended and that wait for no earlier one. */
void tanner_frame_driver_report(tanner_frame_driver *d, tanner_outlet out);

#endif
