/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decoding of frames in rounds, before each of which a front end renews the channel's LLRs. */
#ifndef TANNER_DECODE_FEEDBACK_H
#define TANNER_DECODE_FEEDBACK_H

#include "decode/settings.h"

#include <tanner/decode.h>

typedef struct tanner_feedback tanner_feedback;

/* As tanner_front_end: writes n LLRs for each user. `priors` is NULL in a frame's first round. */
typedef void tanner_feedback_source(void *front, size_t frame, const float *priors, float *llrs);

/* For a soft rule under a schedule that is not serial. `settings` count the iterations of one
 * round. */
tanner_feedback *tanner_feedback_create(const tanner_code *code, const tanner_settings *settings,
                                        size_t users, size_t rounds, tanner_error *err);
void tanner_feedback_destroy(tanner_feedback *f);

/* So many frames, each with a codeword of every user, are decoded side by side. */
size_t tanner_feedback_frames(const tanner_feedback *f);

/* Decodes the frames 0 to `frames` - 1, and reports frame by frame and user by user. */
void tanner_feedback_run(tanner_feedback *f, size_t frames, tanner_feedback_source *source,
                         void *front, tanner_report_sink *sink, void *user);

#endif
