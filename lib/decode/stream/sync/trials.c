/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See search.h.
 *
 * A few iterations on a short piece rank the guesses, since messages grow only where the checks
 * agree. The best are then decoded in earnest, and one is right if a good part of it decodes. */
#include "decode/stream/sync/search.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#define RANKING_ITERATIONS "16"
#define PROVING_ITERATIONS "100"
/* Ranking takes this fraction of the values. */
#define RANKING_SHARE 4
/* In one search, besides the present place. */
#define MOST_RANKED 256
#define MOST_PROVED 2

typedef struct {
    size_t ahead;
    bool flipped;
    size_t bits, good_bits;
    double sizes;
} guess;

typedef struct {
    const tanner_trials *trials;
    float *soft;
    size_t count, index;
    bool flipped; /* As `soft` now stands. */
    uint64_t work;
    guess *present;
} search;

static tanner_decoder *create_decoder(const tanner_code *code, const char *mask,
                                      const char *iterations, const char *output, tanner_error *err)
{
    tanner_options *const options = tanner_options_create(err);
    const bool set = options && tanner_options_set(options, "sync", "off", err) &&
                     tanner_options_set(options, "ending", "open", err) &&
                     tanner_options_set(options, "iterations", iterations, err) &&
                     tanner_options_set(options, "output", output, err) &&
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
        .ranker = create_decoder(feeder->code, mask, RANKING_ITERATIONS, "extrinsic", err),
        .prover = create_decoder(feeder->code, mask, PROVING_ITERATIONS, "bits", err),
    };
    return t->ranker && t->prover;
}

void tanner_trials_release(tanner_trials *t)
{
    tanner_decoder_destroy(t->ranker);
    tanner_decoder_destroy(t->prover);
}

static void judge(void *user, const tanner_report *report)
{
    search *const s = user;
    s->work += report->edge_updates;
    s->present->bits += report->count;
    /* A constant message would decode at any place. */
    if (report->ok && memchr(report->bits, 0, report->count) &&
        memchr(report->bits, 1, report->count))
        s->present->good_bits += report->count;
    float sizes = 0;
    for (size_t i = 0; i < report->soft_count; i++)
        sizes += fabsf(report->soft[i]);
    s->present->sizes += sizes;
}

/* Decodes at most `length` values, from the first that begins a cycle. */
static guess try_out(search *s, tanner_decoder *decoder, size_t length, size_t ahead, bool flipped)
{
    const size_t cycle = s->trials->cycle;
    const size_t start = tanner_min((2 * cycle - s->index - ahead) % cycle, s->count);
    if (s->flipped != flipped)
        s->trials->kernels->multiply(s->soft, s->soft, s->count, -1);
    s->flipped = flipped;
    guess result = {.ahead = ahead, .flipped = flipped};
    s->present = &result;
    tanner_decoder_push(decoder, s->soft + start, tanner_min(length, s->count - start), judge, s);
    tanner_decoder_finish(decoder, judge, s, NULL);
    s->present = NULL;
    return result;
}

static void rank(search *s, size_t ahead, guess best[MOST_PROVED])
{
    const tanner_trials *const t = s->trials;
    for (size_t sign = ahead == 0; sign < t->signs; sign++) {
        guess next = try_out(s, t->ranker, (t->length - t->cycle) / RANKING_SHARE, ahead, sign > 0);
        next.sizes /= (double)tanner_max(next.bits, 1);
        for (size_t i = 0; i < MOST_PROVED; i++) {
            if (next.sizes > best[i].sizes) {
                const guess worse = best[i];
                best[i] = next;
                next = worse;
            }
        }
    }
}

static bool is_proved(guess proved)
{
    return 4 * proved.good_bits >= tanner_max(proved.bits, 1);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the search inverts the values in place.
tanner_finding tanner_trials_search(tanner_trials *t, float *soft, size_t count, size_t index,
                                    tanner_finding so_far)
{
    search s = {.trials = t, .soft = soft, .count = count, .index = index, .work = so_far.work};
    guess proved = try_out(&s, t->prover, count, 0, false);
    guess best[MOST_PROVED] = {0};
    if (proved.good_bits == 0) {
        /* The places go 0, +1, -1, +2 and so on, from one search to the next. */
        const size_t places = so_far.found ? 1 : tanner_min(t->cycle, MOST_RANKED / t->signs);
        for (size_t i = 0; i < places; i++) {
            const size_t place = so_far.found ? 0 : t->next++ % t->cycle;
            rank(&s, place % 2 ? (place + 1) / 2 : (t->cycle - place / 2) % t->cycle, best);
        }
        if (!so_far.found && places < t->cycle && so_far.likeliest > 0)
            rank(&s, so_far.likeliest, best);
    }
    for (size_t i = 0; i < MOST_PROVED && best[i].sizes > 0 && !is_proved(proved); i++)
        proved = try_out(&s, t->prover, count, best[i].ahead, best[i].flipped);
    return (tanner_finding){.found = is_proved(proved),
                            .ahead = proved.ahead,
                            .flipped = proved.flipped,
                            .work = s.work};
}
