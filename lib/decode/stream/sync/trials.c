/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See search.h.
 *
 * A few iterations on a short piece rank the guesses, since the messages' magnitudes grow only
 * where the checks agree. The best guesses are then decoded in full, and one is right if a quarter
 * of its piece decodes. */
#include "decode/stream/sync/search.h"

#include <math.h>
#include <string.h>

#define RANKING_ITERATIONS "16"
#define PROVING_ITERATIONS "100"
/* Ranking takes this fraction of the LLRs. */
#define RANKING_SHARE 4
/* The most guesses in one search, besides the present alignment. */
#define MOST_RANKED 256
#define MOST_PROVED 2
#define ABOVE_ANY_MAGNITUDE 1000

typedef struct {
    size_t ahead;
    bool flipped;
    size_t bits, good_bits, corrected;
    double magnitudes, merit;
} guess;

typedef struct {
    tanner_trials *trials;
    float *llrs;
    size_t count, index;
    bool flipped; /* Whether `llrs` are inverted at present. */
    uint64_t work;
    guess *present;
} search;

static bool init_decoder(tanner_trial_decoder *d, const tanner_code *code, const char *mask,
                         const char *iterations, const char *output, const tanner_kernels *kernels,
                         tanner_error *err)
{
    tanner_settings settings;
    tanner_options *const options = tanner_options_create(err);
    if (options && tanner_options_set(options, "ending", "open", err) &&
        tanner_options_set(options, "iterations", iterations, err) &&
        tanner_options_set(options, "output", output, err) &&
        tanner_options_set(options, "puncture", mask, err))
        d->options = tanner_settings_resolve(&settings, code, options, err);
    /* A trial has few iterations, and its work must not depend on how it goes. */
    settings.shortcuts = false;
    tanner_options_destroy(options);
    return d->options && tanner_depuncturer_init(&d->depuncturer, code, &settings, kernels, err);
}

bool tanner_trials_init(tanner_trials *t, const tanner_depuncturer *depuncturer,
                        const tanner_options *options, size_t instants, bool tells_sign,
                        const tanner_kernels *kernels, tanner_error *err)
{
    const tanner_code *const code = depuncturer->code;
    const char *const mask = tanner_options_text(options, TANNER_OPT_PUNCTURE);
    const size_t cycle = tanner_index_at(depuncturer, tanner_depuncturer_cycle(depuncturer));
    *t = (tanner_trials){
        .kernels = tanner_llr_ops(kernels),
        .cycle = cycle,
        .length = cycle + tanner_index_at(depuncturer, (uint64_t)instants * tanner_code_n(code)),
        .signs = tells_sign ? 2 : 1,
    };
    return init_decoder(&t->ranker, code, mask, RANKING_ITERATIONS, "extrinsic", kernels, err) &&
           init_decoder(&t->prover, code, mask, PROVING_ITERATIONS, "bits", kernels, err);
}

void tanner_trials_release(tanner_trials *t)
{
    tanner_depuncturer_release(&t->ranker.depuncturer);
    tanner_depuncturer_release(&t->prover.depuncturer);
    tanner_options_destroy(t->ranker.options);
    tanner_options_destroy(t->prover.options);
}

static void judge(void *user, const tanner_report *report)
{
    search *const s = user;
    s->work += report->edge_updates;
    s->present->bits += report->count;
    /* A constant message would decode at any alignment. */
    if (report->ok && memchr(report->bits, 0, report->count) &&
        memchr(report->bits, 1, report->count)) {
        s->present->good_bits += report->count;
        s->present->corrected += report->corrected;
    }
    const tanner_code *const code = s->trials->ranker.depuncturer.code;
    const uint32_t *const info = tanner_code_info_columns(code);
    const size_t k = tanner_code_k(code), columns = tanner_code_columns(code);
    float magnitudes = 0;
    for (size_t instant = 0; instant < report->soft_count; instant += columns)
        for (size_t i = 0; i < k; i++)
            magnitudes += fabsf(report->soft[instant + info[i]]);
    s->present->magnitudes += magnitudes;
}

/* Decodes at most `length` LLRs, from the first that begins a cycle. */
static guess try_out(search *s, tanner_trial_decoder *d, size_t length, size_t ahead, bool flipped)
{
    const size_t cycle = s->trials->cycle;
    const size_t start = tanner_min((2 * cycle - s->index - ahead) % cycle, s->count);
    if (s->flipped != flipped)
        s->trials->kernels->multiply(s->llrs, s->llrs, s->count, -1);
    s->flipped = flipped;
    guess result = {.ahead = ahead, .flipped = flipped};
    s->present = &result;
    const tanner_outlet out = {judge, s};
    tanner_depuncturer_push(&d->depuncturer, s->llrs + start, tanner_min(length, s->count - start),
                            out);
    tanner_depuncturer_finish(&d->depuncturer, false, out, NULL);
    s->present = NULL;
    return result;
}

static bool is_proved(guess proved)
{
    return 4 * proved.good_bits >= tanner_max(proved.bits, 1);
}

/* Magnitudes stop growing once the checks hold. In clean input, a mask that is a little out of step
 * decodes too, and takes longer. So the guesses that decode come first, by their corrections. */
static double merit_of(guess tried)
{
    if (is_proved(tried))
        return ABOVE_ANY_MAGNITUDE + 1 / (1 + (double)tried.corrected / (double)tried.good_bits);
    return tried.magnitudes / (double)tanner_max(tried.bits, 1);
}

static void rank(search *s, size_t ahead, guess best[MOST_PROVED])
{
    tanner_trials *const t = s->trials;
    for (size_t sign = ahead == 0; sign < t->signs; sign++) {
        guess next =
            try_out(s, &t->ranker, (t->length - t->cycle) / RANKING_SHARE, ahead, sign > 0);
        next.merit = merit_of(next);
        for (size_t i = 0; i < MOST_PROVED; i++) {
            if (next.merit > best[i].merit) {
                const guess worse = best[i];
                best[i] = next;
                next = worse;
            }
        }
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the search inverts the values in place.
tanner_finding tanner_trials_search(tanner_trials *t, float *llrs, size_t count, size_t index,
                                    tanner_finding so_far)
{
    search s = {.trials = t, .llrs = llrs, .count = count, .index = index, .work = so_far.work};
    guess proved = try_out(&s, &t->prover, count, 0, false);
    guess best[MOST_PROVED] = {0};
    if (proved.good_bits == 0) {
        /* The alignments go 0, +1, -1, +2 and so on, from one search to the next. */
        const size_t alignments = so_far.found ? 1 : tanner_min(t->cycle, MOST_RANKED / t->signs);
        for (size_t i = 0; i < alignments; i++) {
            const size_t turn = so_far.found ? 0 : t->next++ % t->cycle;
            rank(&s, turn % 2 ? (turn + 1) / 2 : (t->cycle - turn / 2) % t->cycle, best);
        }
        if (!so_far.found && alignments < t->cycle && so_far.likeliest > 0)
            rank(&s, so_far.likeliest, best);
    }
    for (size_t i = 0; i < MOST_PROVED && best[i].merit > 0 && !is_proved(proved); i++)
        proved = try_out(&s, &t->prover, count, best[i].ahead, best[i].flipped);
    return (tanner_finding){.found = is_proved(proved),
                            .ahead = proved.ahead,
                            .flipped = proved.flipped,
                            .work = s.work};
}
