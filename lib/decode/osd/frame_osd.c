/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A CRC is linear but for a constant, so its bits are more checks. They have the constant in a last
 * column, which is known to be 1. */
#include "decode/osd/frame_osd.h"

#include "code/code.h"
#include "code/matrix/gf2.h"
#include "decode/osd/osd.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define ITERATIONS 2
#define MIN_SUM_FACTOR 0.625F

/* The share of frames of noise that may pass, where no CRC sets it. */
#define FALSE_ACCEPTS 5e-5
/* That would turn away 1 in 600 good frames of 128 bits. So a frame also passes if Gaussian noise
 * would stay within that share, and any noise within so many times as much. */
#define LENIENCE 30
/* A codeword that noise would match so many times over is a worse guess than the posteriors. */
#define WORST_GUESS 10

struct tanner_frame_osd {
    tanner_osd *osd;
    size_t rows, columns, ones;
    uint32_t *row_start, *column_of_one;
    float *posteriors, *messages;
    double log_share, log_lenience;
};

static void add_crc_checks(uint64_t *checks, const tanner_code *code, const tanner_message_crc *crc,
                           size_t shortened, uint8_t *message)
{
    const size_t columns = tanner_code_columns(code), words = tanner_words(columns + 1);
    const size_t count = code->k - shortened;
    const uint32_t constant = tanner_message_crc_mismatch(crc, message, count);
    for (size_t i = 0; i <= count; i++) {
        message[i] = 1;
        const uint32_t sum = tanner_message_crc_mismatch(crc, message, count);
        message[i] = 0;
        for (uint32_t set = i < count ? sum ^ constant : constant; set; set &= set - 1)
            tanner_flip(checks + (size_t)__builtin_ctz(set) * words,
                        i < count ? code->info[shortened + i] : columns);
    }
}

tanner_frame_osd *tanner_frame_osd_create(const tanner_code *code, size_t order,
                                          const tanner_message_crc *crc, size_t shortened,
                                          tanner_pool *pool, tanner_error *err)
{
    tanner_frame_osd *const f = tanner_pool_alloc(pool, 1, sizeof *f, err);
    if (!f)
        return NULL;
    f->rows = tanner_code_checks(code);
    f->columns = tanner_code_columns(code);
    f->ones = tanner_code_ones(code);
    f->row_start = tanner_pool_alloc(pool, f->rows + 1, sizeof *f->row_start, err);
    f->column_of_one = tanner_pool_alloc(pool, f->ones, sizeof *f->column_of_one, err);
    f->messages = tanner_pool_alloc(pool, f->ones, sizeof *f->messages, err);
    f->posteriors = tanner_pool_alloc(pool, f->columns + 1, sizeof *f->posteriors, err);
    f->log_share = crc ? -log(2) * (double)crc->width : log(FALSE_ACCEPTS);
    f->log_lenience = crc ? 0 : log(LENIENCE);

    tanner_pool passing = {0};
    const size_t rows = f->rows + (crc ? crc->width : 0), columns = f->columns + (crc != NULL);
    const size_t words = tanner_words(columns);
    uint64_t *const checks = tanner_pool_alloc(&passing, rows, words * sizeof *checks, err);
    uint32_t *const row_of_one = tanner_pool_alloc(&passing, f->ones, sizeof *row_of_one, err);
    uint8_t *const message = tanner_pool_alloc(&passing, code->k + 1, 1, err);
    if (!pool->failed && !passing.failed) {
        tanner_code_list_ones(code, row_of_one, f->column_of_one, NULL);
        for (size_t i = 0; i < f->ones; i++) {
            tanner_flip(checks + row_of_one[i] * words, f->column_of_one[i]);
            f->row_start[row_of_one[i] + 1]++;
        }
        for (size_t row = 0; row < f->rows; row++)
            f->row_start[row + 1] += f->row_start[row];
        if (crc)
            add_crc_checks(checks + f->rows * words, code, crc, shortened, message);
        f->osd = tanner_osd_create(checks, rows, columns, order, f->log_share, pool, err);
    }
    tanner_pool_free(&passing);
    return f->osd ? f : NULL;
}

/* Layered min-sum, which like the search does not depend on the scale of the LLRs. The decoder's
 * own iterations would do too, but keeping their posteriors would slow the frames that succeed. */
static void update_check(tanner_frame_osd *f, size_t first, size_t end)
{
    float least = FLT_MAX, second = FLT_MAX, sign = MIN_SUM_FACTOR;
    for (size_t i = first; i < end; i++) {
        const float input = f->posteriors[f->column_of_one[i]] -= f->messages[i];
        const float magnitude = fabsf(input), larger = magnitude > least ? magnitude : least;
        second = larger < second ? larger : second;
        least = magnitude < least ? magnitude : least;
        sign *= copysignf(1, -input);
    }
    for (size_t i = first; i < end; i++) {
        float *const posterior = &f->posteriors[f->column_of_one[i]];
        const float others[] = {least, second};
        f->messages[i] = sign * copysignf(others[fabsf(*posterior) == least], *posterior);
        *posterior += f->messages[i];
    }
}

static tanner_osd_verdict judge(const tanner_frame_osd *f)
{
    const tanner_chances chances = tanner_osd_chances(f->osd);
    if (chances.any < f->log_share + (chances.gaussian < f->log_share ? f->log_lenience : 0))
        return TANNER_OSD_ACCEPTED;
    return chances.any < log(WORST_GUESS) ? TANNER_OSD_GUESS : TANNER_OSD_NOTHING;
}

tanner_osd_verdict tanner_frame_osd_run(tanner_frame_osd *f, const float *llrs, uint8_t *word)
{
    memcpy(f->posteriors, llrs, f->columns * sizeof *llrs);
    f->posteriors[f->columns] = INFINITY;
    memset(f->messages, 0, f->ones * sizeof *f->messages);
    tanner_osd_begin(f->osd, f->posteriors);
    for (int done = 0; done < ITERATIONS && judge(f) != TANNER_OSD_ACCEPTED; done++) {
        for (size_t row = 0; row < f->rows; row++)
            update_check(f, f->row_start[row], f->row_start[row + 1]);
        tanner_osd_retry(f->osd, f->posteriors);
    }
    tanner_osd_word(f->osd, word);
    return judge(f);
}
