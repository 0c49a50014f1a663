/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a frame decoder may do beyond message passing: a test that stops it, such as a CRC, and a
 * second stage for the frames that fail. Each engine makes its own stage, so a stage needs no
 * locks. Like the rest of a decoder, it must not allocate once it is made. */
#ifndef TANNER_DECODE_BLOCK_STAGE_H
#define TANNER_DECODE_BLOCK_STAGE_H

#include "decode/settings.h"

/* The first member of each stage. */
struct tanner_frame_stage {
    /* The stop test: whether a frame with these k message bits is good. If it is NULL, a frame is
     * good when its checks hold. The hard rules ask only once, when they have ended. */
    bool (*accepts)(tanner_frame_stage *stage, const uint8_t *message, bool checks_hold);
    /* Ask after every iteration, and not only once the checks hold or the iterations are spent. */
    bool every_iteration;
    /* A second look at a frame that is accepted although its checks fail, or NULL. It gets the
     * decisions on all columns, and may mend them. `spent` says that no iteration is left. The hard
     * rules do not ask. */
    bool (*confirms)(tanner_frame_stage *stage, const uint8_t *message, uint8_t *word, bool spent);

    /* The second stage, or NULL. It finds the LLRs of a failed frame below, and returns whether it
     * has written the message of a codeword and its count of corrections. That message still has to
     * pass the stop test. The hard rules have no posteriors, and refuse a second stage. */
    bool (*repair)(tanner_frame_stage *stage, uint8_t *message, uint32_t *corrected);
    /* The stage's own: one for each column of H, positive for 1. It may do without posteriors. */
    float *received, *posteriors;
    /* Where `repair` leaves its codeword, or NULL. Even if it returns false, it may write a
     * codeword and its message as a better guess. */
    const uint8_t *word;

    void (*destroy)(tanner_frame_stage *stage);
};

/* The stage of the options `crc` and `osd`. */
tanner_frame_stage *tanner_option_stage_create(const tanner_code *code,
                                               const tanner_settings *settings, tanner_error *err);

/* Leaves NULL in `stage` if the settings ask for none. */
static inline bool tanner_frame_stage_create(tanner_frame_stage **stage, const tanner_code *code,
                                             const tanner_settings *settings, tanner_error *err)
{
    *stage = settings->make_stage ? settings->make_stage(code, settings, err) : NULL;
    return *stage || !settings->make_stage;
}

static inline bool tanner_frame_is_good(tanner_frame_stage *stage, const uint8_t *message,
                                        bool checks_hold)
{
    return stage && stage->accepts ? stage->accepts(stage, message, checks_hold) : checks_hold;
}

static inline void tanner_frame_stage_destroy(tanner_frame_stage *stage)
{
    if (stage)
        stage->destroy(stage);
}

#endif
