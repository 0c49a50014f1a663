/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/frame_sample.h"

#include "base/memory.h"
#include "decode/io/shortened.h"

#include <math.h>
#include <string.h>

#define MOST_FRAMES 8
#define MOST_VALUES 32768
/* Noise next to never decodes under so many checks. Under fewer, the whole sample must agree. */
#define SURE_CHECKS 64

void tanner_frame_sample_init(tanner_frame_sample *sample, const tanner_code *code,
                              tanner_pool *memory, tanner_error *err)
{
    const size_t n = tanner_code_n(code);
    const size_t room = tanner_min(MOST_FRAMES, tanner_divide_up(MOST_VALUES, n));
    *sample = (tanner_frame_sample){.code = code, .room = room, .wanted = room};
    sample->llrs = tanner_pool_alloc(memory, room * n, sizeof *sample->llrs, err);
}

void tanner_frame_sample_add(tanner_frame_sample *sample, const float *llrs, size_t frames)
{
    const size_t n = tanner_code_n(sample->code), count = tanner_min(frames, sample->wanted);
    for (size_t i = 1; i <= count; i++)
        memcpy(sample->llrs + sample->kept++ % sample->room * n,
               llrs + (i * frames / count - 1) * n, n * sizeof *llrs);
    sample->wanted -= count;
}

typedef struct {
    unsigned ok, zeros; /* A bit for each frame. */
    size_t frames;
} verdicts;

static void note(void *user, const tanner_report *report)
{
    verdicts *const all = user;
    all->ok |= (unsigned)report->ok << all->frames;
    all->zeros |= (unsigned)!memchr(report->bits, 1, report->count) << all->frames++;
}

static verdicts decode(tanner_engine *engine, const float *llrs, size_t frames)
{
    verdicts all = {0};
    engine->offered = frames;
    engine->push(engine, llrs, frames, (tanner_outlet){note, &all});
    tanner_engine_finish(engine, (tanner_outlet){note, &all});
    return all;
}

/* Bits that shortening has fixed keep their sign. */
static void invert(float *llrs, size_t count, bool has_known_bits)
{
    for (size_t i = 0; i < count; i++)
        llrs[i] = has_known_bits && isinf(llrs[i]) ? llrs[i] : -llrs[i];
}

/* Where both signs are codewords, only a tie that falls the other way could make one decode. */
static bool tells_sign(const tanner_code *code, const tanner_settings *settings)
{
    const char *const mask = tanner_options_text(settings->options, TANNER_OPT_PUNCTURE);
    bool notices = false;
    return settings->known_bits || tanner_crc_width(settings->crc) > 0 ||
           (tanner_code_notices_inversion(code, mask, &notices, NULL) && notices);
}

bool tanner_frame_sample_is_inverted(tanner_frame_sample *sample, const tanner_settings *settings,
                                     const tanner_kernels *kernels)
{
    tanner_settings plain = *settings;
    plain.threads = 1;
    /* A second stage would find a codeword in anything. A CRC is kept, since it tells the sign even
     * where the checks cannot. */
    if (tanner_options_has(settings->options, TANNER_OPT_OSD))
        plain.make_stage = NULL;
    const size_t frames = sample->kept < sample->room ? (size_t)sample->kept : sample->room;
    tanner_engine *const engine =
        frames > 0 ? tanner_engine_for(sample->code, &plain, kernels, NULL) : NULL;
    if (!engine)
        return false;
    const size_t count = frames * tanner_code_n(sample->code);
    invert(sample->llrs, count, plain.known_bits);
    const verdicts turned = decode(engine, sample->llrs, frames);
    /* A message of zeros is what any input that is never negative gives when it is inverted. */
    unsigned gained = turned.ok & ~turned.zeros;
    invert(sample->llrs, count, plain.known_bits);
    if (gained)
        gained &= ~decode(engine, sample->llrs, frames).ok;
    tanner_engine_destroy(engine);
    const bool is_sure = tanner_code_rank(sample->code) >= SURE_CHECKS
                             ? gained != 0
                             : gained == (1U << MOST_FRAMES) - 1;
    return is_sure && tells_sign(sample->code, settings);
}
