/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The stage behind the options `crc` and `osd`. */
#include "decode/block/stage.h"

#include "code/code.h"
#include "code/encode/engines.h"
#include "decode/osd/frame_osd.h"

#include <math.h>

#include <string.h>

/* A CRC gets a try in every iteration, so one of fewer bits than this would pass much noise. It
 * stops a frame only if all but one in SHARE_OF_CHECKS of the checks hold as well. On the last try
 * it is enough that all but one in SHARE_OF_PARITY of the parity bits are those of the message. */
#define TRUSTED_WIDTH 24
#define SHARE_OF_CHECKS 16
#define SHARE_OF_PARITY 4

typedef struct {
    tanner_frame_stage stage;
    tanner_pool pool;
    const tanner_code *code;

    tanner_message_crc crc;
    size_t shortened;
    uint8_t *syndrome;
    tanner_code *whole; /* The code with every column sent, and its encoder, or NULL. */
    tanner_block_engine *encoder;
    uint8_t *encoded;
    bool gives_word;

    tanner_frame_osd *osd;
    float clamp;

    uint8_t *word;
} option_stage;

/* Erasures are decided as zeros, whose CRC is mostly 0, so zeros need the checks too. FT8 never
 * sends them. */
static bool crc_holds(tanner_frame_stage *stage, const uint8_t *message, bool checks_hold)
{
    const option_stage *const s = (option_stage *)stage;
    const size_t count = s->code->k - s->shortened;
    message += s->shortened;
    return tanner_message_crc_mismatch(&s->crc, message, count) == 0 &&
           (memchr(message, 1, count) || (checks_hold && s->crc.kind != TANNER_CRC_FT8));
}

static bool most_checks_hold(const option_stage *s, const uint8_t *word)
{
    const size_t checks = tanner_code_checks(s->code);
    size_t failing = 0;
    tanner_code_syndrome(s->code, word, s->syndrome);
    for (size_t i = 0; i < checks; i++)
        failing += s->syndrome[i];
    return failing * SHARE_OF_CHECKS <= checks;
}

static bool confirms(tanner_frame_stage *stage, const uint8_t *message, uint8_t *word, bool spent)
{
    const option_stage *const s = (option_stage *)stage;
    const bool is_doubtful = s->syndrome && !most_checks_hold(s, word);
    /* The last try is the only chance of such a frame, unless OSD follows. */
    if (is_doubtful && (!spent || s->osd))
        return false;
    if (!is_doubtful && !s->gives_word)
        return true;
    const size_t columns = tanner_code_columns(s->code);
    size_t wrong = 0;
    tanner_block_engine_run(s->encoder, message, 1, s->encoded);
    for (size_t i = 0; is_doubtful && i < columns; i++)
        wrong += s->encoded[i] != word[i];
    if (wrong * SHARE_OF_PARITY > columns - s->code->k)
        return false;
    memcpy(word, s->encoded, columns);
    return true;
}

static bool repair(tanner_frame_stage *stage, uint8_t *message, uint32_t *corrected)
{
    option_stage *const s = (option_stage *)stage;
    const size_t columns = tanner_code_columns(s->code);
    float *const llrs = stage->received;
    /* Only known bits escape the clipping of the input. */
    for (size_t i = 0; i < columns; i++)
        llrs[i] = fabsf(llrs[i]) > s->clamp ? llrs[i] * INFINITY : llrs[i];
    const tanner_osd_verdict verdict = tanner_frame_osd_run(s->osd, llrs, s->word);
    stage->word = verdict == TANNER_OSD_NOTHING ? NULL : s->word;
    if (!stage->word)
        return false;
    tanner_code_pick_message(s->code, s->word, message);
    *corrected = 0;
    for (size_t i = 0; i < columns; i++)
        *corrected += (llrs[i] != 0) & (s->word[i] != (llrs[i] > 0));
    return verdict == TANNER_OSD_ACCEPTED;
}

static void destroy(tanner_frame_stage *stage)
{
    option_stage *const s = (option_stage *)stage;
    tanner_pool_free(&s->pool);
    tanner_code_destroy(s->whole);
    tanner_free(s);
}

static bool add_crc(option_stage *s, const tanner_settings *settings, tanner_error *err)
{
    tanner_message_crc_init(&s->crc, settings->crc);
    s->stage.accepts = crc_holds;
    s->stage.every_iteration = true;
    if (s->crc.width < TRUSTED_WIDTH)
        s->syndrome = tanner_pool_alloc(&s->pool, tanner_code_checks(s->code), 1, err);
    if (!s->syndrome && !settings->word)
        return !s->pool.failed;
    s->stage.confirms = confirms;
    s->gives_word = settings->word;
    s->encoded = tanner_pool_alloc(&s->pool, tanner_code_columns(s->code), 1, err);
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    s->whole = kernels ? tanner_code_with_punctured(s->code, NULL, 0, err) : NULL;
    s->encoder = s->whole ? tanner_block_engine_create(s->whole, kernels, &s->pool, err) : NULL;
    return s->encoder && s->encoded;
}

static bool add_osd(option_stage *s, const tanner_settings *settings, tanner_error *err)
{
    const size_t columns = tanner_code_columns(s->code);
    s->clamp = settings->clamp;
    s->stage.repair = repair;
    s->stage.received = tanner_pool_alloc(&s->pool, columns, sizeof(float), err);
    s->word = tanner_pool_alloc(&s->pool, columns + 1, 1, err);
    s->osd = tanner_frame_osd_create(
        s->code, (size_t)tanner_options_number(settings->options, TANNER_OPT_OSD),
        settings->crc ? &s->crc : NULL, s->shortened, &s->pool, err);
    return s->osd;
}

tanner_frame_stage *tanner_option_stage_create(const tanner_code *code,
                                               const tanner_settings *settings, tanner_error *err)
{
    option_stage *const s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return NULL;
    s->stage.destroy = destroy;
    s->code = code;
    s->shortened = settings->shortened;
    if ((!settings->crc || add_crc(s, settings, err)) &&
        (!tanner_options_has(settings->options, TANNER_OPT_OSD) || add_osd(s, settings, err)))
        return &s->stage;
    destroy(&s->stage);
    return NULL;
}
