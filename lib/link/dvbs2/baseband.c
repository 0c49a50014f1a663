/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/dvbs2/baseband.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/scrambler.h"
#include "link/codewords.h"
#include "link/dvbs2/streams.h"

#include <tanner/bch.h>
#include <tanner/iterative.h>

typedef struct {
    tanner_code *code;
    tanner_bch *bch;
    tanner_decoder *decoder;
    tanner_loop *loop;
} coding;

typedef struct {
    tanner_constellation *constellation;
    tanner_interleaver *interleaver;
    tanner_demapper *demapper;
} mapping;

struct tanner_baseband {
    float received[TANNER_DVBS2_NORMAL_BITS], llrs[TANNER_DVBS2_NORMAL_BITS];
    uint8_t word[TANNER_DVBS2_NORMAL_BITS];
    uint8_t frame[TANNER_LARGEST_BBFRAME], scrambling[TANNER_LARGEST_BBFRAME];
    tanner_options *options;
    /* Each is made when it is first needed. */
    coding codings[TANNER_DVBS2_RATES][2];
    mapping mappings[TANNER_DVBS2_MODCODS][2];
    tanner_streams streams;
    /* Of the frame that was tried last. */
    const tanner_dvbs2_modcod *modcod;
    double noise_power;
    size_t size;
    uint32_t iterations, corrected;
    int bch_corrections;
};

/* Both functions go on where an earlier call ran out of memory. */
static const coding *coding_for(tanner_baseband *b, const tanner_dvbs2_modcod *modcod,
                                tanner_error *err)
{
    coding *const c = &b->codings[modcod->rate][modcod->is_short];
    if (!c->code)
        c->code = tanner_code_open(modcod->code, 0, err);
    if (c->code && !c->bch)
        c->bch = tanner_bch_create(c->code, err);
    if (c->bch && !c->decoder)
        c->decoder = tanner_decoder_create(c->code, b->options, err);
    return c->decoder ? c : NULL;
}

static const mapping *mapping_for(tanner_baseband *b, const tanner_dvbs2_modcod *modcod,
                                  tanner_error *err)
{
    mapping *const m = &b->mappings[modcod->number - 1][modcod->is_short];
    if (modcod->interleaver && !m->interleaver) {
        m->interleaver = tanner_interleaver_create(modcod->interleaver,
                                                   modcod->symbols * modcod->bits, 0, 0, err);
        if (!m->interleaver)
            return NULL;
    }
    if (!m->constellation)
        m->constellation = tanner_constellation_open(modcod->constellation, err);
    if (m->constellation && !m->demapper)
        m->demapper = tanner_demapper_create(m->constellation, "exact", err);
    return m->demapper ? m : NULL;
}

tanner_baseband *tanner_baseband_create(tanner_baseband_settings settings,
                                        const tanner_options *options, tanner_error *err)
{
    if (settings.stream < TANNER_DVBS2_ANY_STREAM || settings.stream > UINT8_MAX) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "stream: found %d; use an identifier from 0 to 255, or leave it out",
                         settings.stream);
        return NULL;
    }
    tanner_baseband *const b = tanner_alloc(1, sizeof *b, err);
    if (!b)
        return NULL;
    tanner_streams_init(&b->streams, settings);
    tanner_lfsr dispersal = tanner_lfsr_dvb; /* It starts afresh in each frame. */
    dispersal.period = 8 * sizeof b->scrambling;
    tanner_scrambler_over(b->word, dispersal);
    tanner_pack_bits(b->word, sizeof b->scrambling, b->scrambling);

    /* One decoder is made now, so that options that do not fit are refused at once. */
    b->options = tanner_standard_options(options, err);
    if (b->options && coding_for(b, tanner_dvbs2_modcod_at(1, true), err))
        return b;
    tanner_baseband_destroy(b);
    return NULL;
}

void tanner_baseband_destroy(tanner_baseband *b)
{
    if (!b)
        return;
    for (size_t size = 0; size < 2; size++) {
        for (size_t i = 0; i < TANNER_DVBS2_RATES; i++) {
            tanner_decoder_destroy(b->codings[i][size].decoder);
            tanner_loop_destroy(b->codings[i][size].loop);
            tanner_bch_destroy(b->codings[i][size].bch);
            tanner_code_destroy(b->codings[i][size].code);
        }
        for (size_t i = 0; i < TANNER_DVBS2_MODCODS; i++) {
            tanner_demapper_destroy(b->mappings[i][size].demapper);
            tanner_interleaver_destroy(b->mappings[i][size].interleaver);
            tanner_constellation_destroy(b->mappings[i][size].constellation);
        }
    }
    tanner_options_destroy(b->options);
    tanner_free(b);
}

static void keep_word(void *user, const tanner_report *report)
{
    tanner_baseband *const b = user;
    memcpy(b->word, report->bits, report->count);
    b->iterations = report->iterations;
    b->corrected = report->corrected;
}

static tanner_outcome judge(tanner_baseband *b, const coding *c)
{
    /* The BCH code alone judges, since errors may be left in the LDPC parity only. The zero word,
     * which silence decodes to, is no frame: its header would fail. */
    b->bch_corrections = tanner_bch_decode(c->bch, b->word);
    b->size = tanner_bch_k(c->bch) / 8;
    if (!memchr(b->word, 1, 8 * b->size))
        b->bch_corrections = -1;
    return b->bch_corrections >= 0 ? TANNER_DONE : TANNER_WARNING;
}

tanner_outcome tanner_baseband_try(tanner_baseband *b, const tanner_dvbs2_modcod *modcod,
                                   const float *symbols, double noise_power, tanner_error *err)
{
    const coding *const c = coding_for(b, modcod, err);
    const mapping *const m = c ? mapping_for(b, modcod, err) : NULL;
    b->size = 0;
    if (!m)
        return TANNER_FAILED;
    tanner_demap(m->demapper, symbols, modcod->symbols, (tanner_level){1, noise_power}, NULL, NULL,
                 m->interleaver ? b->received : b->llrs);
    if (m->interleaver)
        tanner_deinterleave(m->interleaver, b->received, b->llrs);
    tanner_decoder_push(c->decoder, b->llrs, modcod->symbols * modcod->bits, keep_word, b);
    tanner_decoder_flush(c->decoder, keep_word, b);

    b->modcod = modcod;
    b->noise_power = noise_power;
    return judge(b, c);
}

typedef struct {
    tanner_baseband *baseband;
    const mapping *mapping;
    float *priors;
    tanner_baseband_front *front;
    void *user;
} second_try;

static void renew_llrs(void *user, size_t frame, const float *priors, float *llrs)
{
    (void)frame;
    const second_try *const t = user;
    tanner_baseband *const b = t->baseband;
    const tanner_interleaver *const interleaver = t->mapping->interleaver;
    const uint32_t *const order = interleaver ? tanner_interleaver_order(interleaver) : NULL;
    const size_t count = b->modcod->symbols * b->modcod->bits;
    if (!priors) {
        memcpy(llrs, b->llrs, count * sizeof *llrs);
        return;
    }
    for (size_t i = 0; i < count; i++)
        t->priors[i] = priors[order ? order[i] : i];
    tanner_demap(t->mapping->demapper, t->front(t->user), b->modcod->symbols,
                 (tanner_level){1, b->noise_power}, NULL, t->priors,
                 interleaver ? b->received : llrs);
    if (interleaver)
        tanner_deinterleave(interleaver, b->received, llrs);
}

static void keep_second_word(void *user, const tanner_loop_report *report)
{
    tanner_baseband *const b = user;
    memcpy(b->word, report->bits, report->count);
    b->iterations += report->iterations;
    b->corrected = report->corrected;
}

tanner_outcome tanner_baseband_try_again(tanner_baseband *b, size_t rounds, float *priors,
                                         tanner_baseband_front *front, void *user,
                                         tanner_error *err)
{
    coding *const c = &b->codings[b->modcod->rate][b->modcod->is_short];
    if (!c->loop)
        c->loop = tanner_loop_create(c->code, 1, rounds, NULL, err);
    if (!c->loop)
        return TANNER_FAILED;
    second_try t = {b, mapping_for(b, b->modcod, NULL), priors, front, user};
    tanner_loop_run(c->loop, 1, renew_llrs, &t, keep_second_word, b);
    return judge(b, c);
}

bool tanner_baseband_deliver(tanner_baseband *b, tanner_baseband_sink *sink, void *user)
{
    const size_t size = b->size;
    if (size == 0)
        return false;
    b->size = 0;
    for (size_t i = 0; i < size; i++)
        b->frame[i] = tanner_pack_byte(b->word + 8 * i) ^ b->scrambling[i];
    const bool is_good =
        tanner_streams_push(&b->streams, b->frame, size, b->bch_corrections >= 0, sink, user);
    tanner_baseband_counts *const counts = &b->streams.counts;
    counts->iterations += b->iterations;
    if (is_good) {
        counts->corrected_bits += b->corrected;
        counts->bch_corrections += (uint64_t)b->bch_corrections;
    }
    return is_good;
}

void tanner_baseband_gap(tanner_baseband *b)
{
    tanner_streams_gap(&b->streams);
}

const tanner_baseband_counts *tanner_baseband_counted(const tanner_baseband *b)
{
    return &b->streams.counts;
}
