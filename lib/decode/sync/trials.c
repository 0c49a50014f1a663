/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See search.h. A guess is right if a good part of the piece decodes with it. */
#include "decode/sync/search.h"

#include "base/memory.h"

#include <string.h>

#define ITERATIONS "64"
/* In one search, besides the present place. */
#define MOST_GUESSES 24

typedef struct {
    size_t bits, good_bits;
    uint64_t work;
} trial;

static tanner_decoder *create_decoder(const tanner_code *code, const char *mask, tanner_error *err)
{
    tanner_options *const options = tanner_options_create(err);
    const bool set = options && tanner_options_set(options, "sync", "off", err) &&
                     tanner_options_set(options, "ending", "open", err) &&
                     tanner_options_set(options, "iterations", ITERATIONS, err) &&
                     tanner_options_set(options, "puncture", mask, err);
    tanner_decoder *const decoder = set ? tanner_decoder_create(code, options, err) : NULL;
    tanner_options_destroy(options);
    return decoder;
}

bool tanner_trials_init(tanner_trials *t, const tanner_feeder *feeder, const char *mask,
                        size_t instants, const tanner_kernels *kernels, tanner_error *err)
{
    const size_t cycle = tanner_index_at(feeder, tanner_feeder_cycle(feeder));
    *t = (tanner_trials){
        .kernels = tanner_soft(kernels),
        .cycle = cycle,
        .length = cycle + tanner_index_at(feeder, (uint64_t)instants * tanner_code_n(feeder->code)),
        .signs = tanner_code_tells_sign(feeder->code) ? 2 : 1,
        .decoder = create_decoder(feeder->code, mask, err),
    };
    return t->decoder;
}

/* A constant message would decode at any place. */
static void judge(void *user, const tanner_report *report)
{
    trial *const result = user;
    result->bits += report->count;
    result->work += report->edge_updates;
    if (report->ok && memchr(report->bits, 0, report->count) &&
        memchr(report->bits, 1, report->count))
        result->good_bits += report->count;
}

/* Guesses go through both signs at each of the places 0, +1, -1, +2 and so on. */
static trial try_guess(tanner_trials *t, float *soft, size_t count, size_t index, size_t guess,
                       tanner_finding *finding)
{
    const size_t place = guess / t->signs;
    finding->ahead = place % 2 ? (place + 1) / 2 : (t->cycle - place / 2) % t->cycle;
    if (finding->flipped != (guess % t->signs == 1)) {
        finding->flipped = !finding->flipped;
        t->kernels->multiply(soft, soft, count, -1);
    }
    const size_t start = tanner_min((2 * t->cycle - index - finding->ahead) % t->cycle, count);
    trial result = {0};
    tanner_decoder_push(t->decoder, soft + start, count - start, judge, &result);
    tanner_decoder_finish(t->decoder, judge, &result, NULL);
    finding->work += result.work;
    finding->found = 4 * result.good_bits >= tanner_max(result.bits, 1);
    return result;
}

tanner_finding tanner_trials_search(tanner_trials *t, float *soft, size_t count, size_t index,
                                    bool sign_only)
{
    tanner_finding finding = {0};
    if (try_guess(t, soft, count, index, 0, &finding).good_bits > 0)
        return finding;
    const size_t others = (sign_only ? 1 : t->cycle) * t->signs - 1;
    for (size_t tried = 0; tried < tanner_min(others, MOST_GUESSES) && !finding.found; tried++)
        try_guess(t, soft, count, index, 1 + t->next++ % others, &finding);
    return finding;
}
