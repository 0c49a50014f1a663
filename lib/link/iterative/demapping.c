/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The demapper as a front end, behind an interleaver. */
#include "base/error.h"
#include "base/memory.h"
#include "link/iterative/receiver.h"

#include <math.h>
#include <string.h>

typedef struct {
    size_t count, skipped;
    tanner_level level;
} frame_facts;

typedef struct {
    tanner_front front;
    const tanner_interleaver *interleaver;
    tanner_demapper *demapper;
    frame_facts *frames;
    float *symbols, *fading; /* For each frame. */
    float *priors, *llrs;    /* In the order sent. */
} demapping_front;

static size_t reserve(tanner_front *front, size_t frames, tanner_error *err)
{
    demapping_front *const d = (demapping_front *)front;
    const size_t units = tanner_front_units(front);
    d->frames = tanner_alloc(frames, sizeof *d->frames, err);
    d->symbols = tanner_alloc(frames * units, front->width * sizeof(float), err);
    d->fading = tanner_alloc(frames * units, sizeof(float), err);
    d->priors = tanner_alloc(units, front->unit_bits * sizeof(float), err);
    d->llrs = tanner_alloc(units, front->unit_bits * sizeof(float), err);
    return d->frames && d->symbols && d->fading && d->priors && d->llrs ? frames : 0;
}

static void load(tanner_front *front, size_t frame, const tanner_received *received)
{
    demapping_front *const d = (demapping_front *)front;
    const size_t first = frame * tanner_front_units(front), count = received->units;
    memcpy(d->symbols + first * front->width, received->samples,
           count * front->width * sizeof(float));
    memcpy(d->fading + first, received->channel, count * sizeof(float));
    d->frames[frame] = (frame_facts){count, received->skipped, {1, received->noise_power}};
    if (isnan(received->noise_power))
        d->frames[frame].level = tanner_demapper_estimate(d->demapper, received->samples, count);
}

/* Nothing is known of the bits that belong to the frames on either side. */
static void order_priors(demapping_front *d, const frame_facts *facts, const float *priors)
{
    const size_t n = d->front.frame_bits, end = facts->skipped + n;
    float *const own = d->priors + facts->skipped;
    memset(d->priors, 0, facts->skipped * sizeof(float));
    memset(own + n, 0, (facts->count * d->front.unit_bits - end) * sizeof(float));
    if (!d->interleaver) {
        memcpy(own, priors, n * sizeof(float));
        return;
    }
    const uint32_t *const order = tanner_interleaver_order(d->interleaver);
    for (size_t i = 0; i < n; i++)
        own[i] = priors[order[i]];
}

static void answer(void *front, size_t frame, const float *priors, float *llrs)
{
    demapping_front *const d = front;
    const frame_facts *const facts = &d->frames[frame];
    const size_t first = frame * tanner_front_units(front);
    if (priors)
        order_priors(d, facts, priors);
    tanner_demap(d->demapper, d->symbols + first * d->front.width, facts->count, facts->level,
                 d->fading + first, priors ? d->priors : NULL, d->llrs);
    if (d->interleaver)
        tanner_deinterleave(d->interleaver, d->llrs + facts->skipped, llrs);
    else
        memcpy(llrs, d->llrs + facts->skipped, d->front.frame_bits * sizeof(float));
}

static void destroy(tanner_front *front)
{
    demapping_front *const d = (demapping_front *)front;
    tanner_demapper_destroy(d->demapper);
    tanner_free(d->frames);
    tanner_free(d->symbols);
    tanner_free(d->fading);
    tanner_free(d->priors);
    tanner_free(d->llrs);
    tanner_free(d);
}

static bool check(const tanner_code *code, const tanner_interleaver *interleaver, size_t bits,
                  tanner_error *err)
{
    const size_t n = tanner_code_n(code);
    if (tanner_code_is_convolutional(code))
        return true; /* The loop says why not. */
    if (interleaver && tanner_interleaver_length(interleaver) != n)
        return tanner_fail(err, "the interleaver takes %zu bits; make it for the code's %zu",
                           tanner_interleaver_length(interleaver), n);
    return n >= bits ||
           tanner_fail(err, "a symbol has %zu bits and a codeword only %zu; use a longer code",
                       bits, n);
}

tanner_receiver *tanner_iterative_receiver_create(const tanner_code *code,
                                                  const tanner_interleaver *interleaver,
                                                  const tanner_constellation *constellation,
                                                  const char *demapping, size_t rounds,
                                                  const tanner_options *options, tanner_error *err)
{
    const size_t bits = tanner_constellation_bits(constellation);
    demapping_front *const d =
        check(code, interleaver, bits, err) ? tanner_alloc(1, sizeof *d, err) : NULL;
    if (!d)
        return NULL;
    d->front = (tanner_front){reserve,
                              load,
                              answer,
                              destroy,
                              .users = 1,
                              .width = 2 * tanner_constellation_samples(constellation),
                              .frame_bits = tanner_code_n(code),
                              .unit_bits = bits};
    d->interleaver = interleaver;
    d->demapper = tanner_demapper_create(constellation, demapping, err);
    if (d->demapper)
        return tanner_receiver_create(&d->front, code, rounds, options, err);
    destroy(&d->front);
    return NULL;
}
