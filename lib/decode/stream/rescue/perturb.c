/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A run of failing checks with converged ones on both sides is trapped. It is decoded afresh from
 * the channel's LLRs with noise added, in the hope of another outcome. A try counts only if it ends
 * with every check satisfied; otherwise the posteriors and messages are restored.
 *
 * A run that reaches the front of the window is left alone, since it lacks only more input. No
 * chunk is in more than one round of tries, and a try has the work of a first decoding, which
 * bounds the cost. */
#include "base/error.h"
#include "decode/stream/rescue/rescue.h"
#include "kernels/modem/noise.h"

#include <math.h>
#include <string.h>

#define DEFAULT_TRIES 5
#define DEFAULT_NOISE 0.15
/* A try takes in the checks that lie within this many times the code's memory of a failing one. */
#define MARGIN 2

typedef struct {
    float noise[TANNER_DRAW];
    size_t posterior_bytes;
    char saved[]; /* The posteriors that a try overwrites, and then the messages. */
} perturber;

bool tanner_rescue_settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    if (tanner_code_period(code) > 1)
        return tanner_settings_refuse(options, TANNER_RESCUE_OPTIONS, NULL) ||
               tanner_fail(err,
                           "%s is time-varying, and perturb and flip_patterns are for codes with "
                           "one H(D); leave them out",
                           tanner_code_name(code));
    if (tanner_options_choice(options, TANNER_OPT_PERTURB))
        return tanner_options_settle(options, TANNER_OPT_PERTURB_TRIES, DEFAULT_TRIES, err) &&
               tanner_options_settle(options, TANNER_OPT_PERTURB_NOISE, DEFAULT_NOISE, err);
    return tanner_settings_refuse(options, TANNER_PERTURB_DETAILS, NULL) ||
           tanner_fail(err, "perturb_tries, perturb_noise and perturb_seed mean nothing while "
                            "perturb is off; leave them out, or turn it on");
}

static void *create(const tanner_stream *s, tanner_error *err)
{
    const tanner_window *const w = &s->window;
    const size_t instants = (s->segments * s->step + 2 * w->span) * TANNER_LANES;
    const size_t bytes = instants * w->processor->kept_size;
    const size_t columns = tanner_code_columns(w->code);
    perturber *const p =
        tanner_alloc(1, sizeof *p + (columns + tanner_code_ones(w->code)) * bytes, err);
    if (p)
        p->posterior_bytes = columns * bytes;
    return p;
}

static perturber *state_of(const tanner_stream *s)
{
    return s->rescue[TANNER_AFTER_DECODING];
}

typedef enum { SAVE, RESTORE } direction;

static char *copy(char *saved, void *live, size_t bytes, direction way)
{
    memcpy(way == SAVE ? saved : live, way == SAVE ? live : saved, bytes);
    return saved + bytes;
}

/* Saves or restores the posteriors that the check nodes of some chunks touch. */
static void copy_posteriors(tanner_stream *s, size_t first, size_t end, direction way)
{
    const tanner_window *const w = &s->window;
    const size_t bytes = (end - first + w->span) * TANNER_LANES * w->processor->arithmetic->size;
    /* This may wrap around, to an instant before time 0. */
    const uint64_t start = (w->oldest + first - w->span) * TANNER_LANES;
    char *saved = state_of(s)->saved;
    for (size_t plane = 0; plane < tanner_code_columns(w->code); plane++)
        saved = copy(saved, tanner_window_at(w, w->posteriors, plane, start), bytes, way);
}

/* Saves or restores the messages of some chunks, and then clears them if so asked. */
static void copy_messages(tanner_stream *s, size_t first, size_t end, direction way, bool clear)
{
    const tanner_window *const w = &s->window;
    char *saved = state_of(s)->saved + state_of(s)->posterior_bytes;
    for (const tanner_window_row *row = w->rows; row < w->rows + w->row_count; row++) {
        const size_t bytes =
            row->checks.layer.degree * TANNER_LANES * w->processor->arithmetic->size;
        for (size_t chunk = first; chunk < end; chunk++) {
            void *const live = tanner_window_messages(w, row, (w->oldest + chunk) % w->capacity);
            saved = copy(saved, live, bytes, way);
            if (clear)
                memset(live, 0, bytes);
        }
    }
}

static void read_received(const tanner_window *w, float *llrs, size_t plane, uint64_t instant,
                          size_t count)
{
    w->processor->arithmetic->to_llrs(llrs, tanner_window_at(w, w->received, plane, instant), NULL,
                                      count, 1 / w->processor->unit);
}

/* More noise makes an LLR less reliable. LLRs of variance v about their mean have a mean square of
 * v + v^2 / 4, and the factor returned is v / (v + the variance added). */
static float discount(const tanner_window *w, uint64_t start, uint64_t end, float added)
{
    float llrs[TANNER_DRAW];
    double squares = 0, values = 0;
    for (size_t plane = 0; plane < tanner_code_n(w->code); plane++) {
        const size_t count = tanner_min(TANNER_DRAW, end - start);
        read_received(w, llrs, plane, start, count);
        for (size_t i = 0; i < count; i++) {
            squares += llrs[i] * llrs[i];
            values += llrs[i] != 0;
        }
    }
    const double variance = 2 * (sqrt(1 + squares / fmax(values, 1)) - 1);
    return (float)(variance / (variance + added));
}

/* Sets the posteriors of these instants to the channel's LLRs with noise. Erasures stay erased. */
static void add_noise(tanner_stream *s, tanner_random *random, uint64_t start, uint64_t end)
{
    const tanner_window *const w = &s->window;
    const tanner_check_processor *const processor = w->processor;
    const float spread =
        (float)tanner_options_number(s->settings.options, TANNER_OPT_PERTURB_NOISE);
    const float factor = discount(w, start, end, spread * spread);
    const float largest = s->settings.in_float ? 2 * s->settings.clamp : INT8_MAX;
    float llrs[TANNER_DRAW], *const noise = state_of(s)->noise;
    for (size_t plane = 0; plane < tanner_code_columns(w->code); plane++) {
        for (uint64_t instant = start; instant < end; instant += TANNER_DRAW) {
            const size_t count = tanner_min(TANNER_DRAW, end - instant);
            read_received(w, llrs, plane, instant, count);
            tanner_noise(w->kernels)->normal(random, noise);
            for (size_t i = 0; i < count; i++)
                llrs[i] += llrs[i] != 0 ? spread * noise[i] : 0;
            processor->arithmetic->convert(tanner_window_at(w, w->posteriors, plane, instant), llrs,
                                           count, factor * processor->unit, largest);
        }
    }
}

/* The check nodes of these chunks start afresh, and so do the variable nodes that have no others.
 * The variable nodes at both edges keep their posteriors, which tie the region to its converged
 * surroundings. */
static void try_again(tanner_stream *s, size_t first, size_t end)
{
    const tanner_window *const w = &s->window;
    const tanner_options *const options = s->settings.options;
    const uint64_t start = (w->oldest + first) * TANNER_LANES;
    const uint64_t inner_end = (w->oldest + tanner_back(end, w->span)) * TANNER_LANES;
    const uint64_t noisy_end = inner_end < s->received_end ? inner_end : s->received_end;
    if (noisy_end <= start)
        return;
    tanner_random random = {
        .seed = (uint64_t)tanner_options_number(options, TANNER_OPT_PERTURB_SEED), .stream = start};
    copy_posteriors(s, first, end, SAVE);
    copy_messages(s, first, end, SAVE, true);
    for (int left = (int)tanner_options_number(options, TANNER_OPT_PERTURB_TRIES); left-- > 0;) {
        add_noise(s, &random, start, noisy_end);
        tanner_stream_touch(s, first, end);
        s->schedule->retry(s, first, end);
        if (tanner_stream_all_converged(s, tanner_back(first, w->span),
                                        tanner_min(end + w->span, tanner_stream_held(s))))
            return;
        copy_posteriors(s, first, end, RESTORE);
        copy_messages(s, first, end, RESTORE, left > 0);
    }
    tanner_stream_touch(s, first, end);
}

/* Tries again each trapped part that is about to leave the window, or in a drain every one. */
static void perturb(tanner_stream *s)
{
    const tanner_window *const w = &s->window;
    const size_t held = tanner_stream_held(s), margin = MARGIN * w->span;
    const size_t until = tanner_stream_is_draining(s) ? held : tanner_min(s->step + margin, held);
    const bool closed = tanner_stream_is_draining(s) && s->checked_end > s->received_end;
    /* The overlap of a job is not reported. */
    const uint64_t from = s->tried > s->body_start ? s->tried : s->body_start;
    for (size_t chunk = from > w->oldest ? from - w->oldest : 0;
         chunk < until && w->oldest + chunk < s->body_end; chunk++) {
        if (tanner_stream_is_converged(s, chunk))
            continue;
        const size_t gap = 2 * margin + w->span;
        const size_t last = tanner_stream_run_end(s, chunk, gap, held);
        if (last + gap >= held && !closed)
            return;
        const size_t end = tanner_min(last + 1 + margin, held);
        try_again(s, tanner_back(chunk, margin), end);
        s->tried = w->oldest + end;
        chunk = end;
    }
}

const tanner_rescue_stage tanner_perturb_stage = {TANNER_OPT_PERTURB, create, perturb};
