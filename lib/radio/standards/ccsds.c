/* SPDX-License-Identifier: GPL-3.0-or-later */
/* CCSDS telemetry as a framing: the head is the attached sync marker. In QPSK that may begin on I
 * or on Q, which are its two kinds. The LLRs of whole frames go on to the decoder of
 * tanner/ccsds.h. */
#include "base/error.h"
#include "radio/standards/follower.h"

#include <strings.h>
#include <tanner/ccsds.h>
#include <tanner/standards.h>

#define LONGEST_CODE 65536

typedef struct {
    tanner_follower follower;
    const tanner_code *code;
    tanner_constellation *constellation;
    tanner_demapper *demapper;
    tanner_ccsds_decoder *decoder;
    tanner_phase_series series;
    size_t symbols;
    float *llrs;
    bool has_good_frame;
    tanner_iq heads[2][TANNER_LONGEST_STANDARD_HEAD];
} ccsds;

static float recognise(tanner_radio_receiver *r, const tanner_iq *values, size_t *kind)
{
    const ccsds *const c = (ccsds *)r;
    float best = -1;
    for (size_t i = 0; i < c->follower.framing.kinds; i++) {
        const float power =
            tanner_power(r->input.kernels->dot(values, c->heads[i], c->follower.framing.head));
        *kind = power > best ? i : *kind;
        best = power > best ? power : best;
    }
    return best;
}

static void describe(tanner_radio_receiver *r, size_t kind, size_t count, tanner_iq *known,
                     tanner_iq *scrambling)
{
    const ccsds *const c = (ccsds *)r;
    memset(known, 0, count * sizeof *known);
    memcpy(known, c->heads[kind], c->follower.framing.head * sizeof *known);
    for (size_t i = 0; i < count; i++)
        scrambling[i] = 1;
}

static bool plan(tanner_radio_receiver *r, size_t kind, tanner_frame_layout *layout,
                 tanner_error *err)
{
    (void)kind;
    (void)err;
    ccsds *const c = (ccsds *)r;
    *layout = (tanner_frame_layout){c->symbols, c->demapper, &c->series};
    return true;
}

static void take_frame(void *user, const tanner_ccsds_frame *frame)
{
    ccsds *const c = user;
    c->has_good_frame |= frame->ok;
    tanner_note_codeword(&c->follower.base, frame->ok, frame->iterations, tanner_code_n(c->code),
                         frame->corrected);
    tanner_deliver(&c->follower.base, frame->ok, frame->bytes, frame->count, NULL);
}

static bool decode(tanner_radio_receiver *r, size_t kind, const tanner_iq *symbols, double noise)
{
    ccsds *const c = (ccsds *)r;
    const size_t count = c->symbols * tanner_constellation_bits(c->constellation);
    tanner_note_frame(r, c->follower.start, tanner_code_name(c->code),
                      tanner_constellation_kind(c->constellation));
    tanner_show_symbols(r, symbols, c->symbols);
    /* A marker that begins on Q has its first bit in the frame before, where it is not needed. */
    c->llrs[0] = 0;
    tanner_demap(c->demapper, (const float *)symbols, c->symbols, (tanner_level){1, noise}, NULL,
                 NULL, c->llrs + kind);
    c->has_good_frame = false;
    tanner_ccsds_decoder_push(c->decoder, c->llrs, count, take_frame, c);
    return c->has_good_frame;
}

static void interrupt(tanner_radio_receiver *r)
{
    tanner_ccsds_decoder_finish(((ccsds *)r)->decoder, take_frame, r, NULL);
}

static void free_ccsds(tanner_radio_receiver *r)
{
    ccsds *const c = (ccsds *)r;
    tanner_ccsds_decoder_destroy(c->decoder);
    tanner_demapper_destroy(c->demapper);
    tanner_constellation_destroy(c->constellation);
}

static bool check_arguments(const tanner_code *code, const char *modulation, double roll_off,
                            tanner_error *err)
{
    const size_t n = tanner_code_n(code);
    if (strcasecmp(modulation, "bpsk") != 0 && strcasecmp(modulation, "qpsk") != 0)
        return tanner_fail(err, "modulation: the CCSDS receiver has no '%.60s'; use bpsk or qpsk",
                           modulation);
    if (tanner_code_is_convolutional(code) || tanner_ccsds_is_telecommand(code) || n % 2 != 0 ||
        n > LONGEST_CODE)
        return tanner_fail(
            err,
            "%s is no code for CCSDS telemetry; use ccsds-c2-8160, one of ccsds-ar4ja-*, "
            "or a block code that sends an even number of bits up to %d",
            tanner_code_name(code), LONGEST_CODE);
    return (roll_off >= 0.1 && roll_off <= 1) ||
           tanner_fail(err, "roll_off is %g; use 0.1 to 1", roll_off);
}

static bool build(ccsds *c, const char *modulation, const uint8_t *marker, const char *randomizer,
                  tanner_error *err)
{
    tanner_radio_receiver *const r = &c->follower.base;
    c->constellation = tanner_constellation_open(modulation, err);
    c->demapper = c->constellation ? tanner_demapper_create(c->constellation, "exact", err) : NULL;
    c->decoder = c->demapper
                     ? tanner_ccsds_decoder_create(c->code, false, randomizer, r->options, err)
                     : NULL;
    c->llrs =
        c->decoder ? tanner_pool_alloc(&r->pool, 2 * c->symbols + 1, sizeof(float), err) : NULL;
    c->series.constellation = c->constellation;
    for (size_t kind = 0; c->llrs && kind < c->follower.framing.kinds; kind++)
        tanner_map(c->constellation, marker + kind, c->follower.framing.head,
                   (float *)c->heads[kind], NULL);
    return c->llrs != NULL;
}

tanner_radio_receiver *tanner_ccsds_receiver_create(double samples_per_symbol,
                                                    double frequency_offset, double search_range,
                                                    const tanner_code *code, const char *modulation,
                                                    double roll_off, const char *randomizer,
                                                    const tanner_options *options,
                                                    tanner_error *err)
{
    if (!check_arguments(code, modulation, roll_off, err))
        return NULL;
    uint8_t marker[TANNER_MAX_MARKER];
    const size_t bits = strcasecmp(modulation, "qpsk") == 0 ? 2 : 1;
    const size_t marker_bits = tanner_marker_bits(tanner_ccsds_marker(code), marker, NULL);
    const size_t head = (marker_bits + 1 - bits) / bits;
    const tanner_standard standard = {
        sizeof(ccsds),
        {head, bits, head, bits, recognise, describe, plan, decode, interrupt},
        (marker_bits + tanner_code_n(code)) / bits,
        roll_off,
        free_ccsds};
    ccsds *const c = tanner_follower_begin(&standard, samples_per_symbol, frequency_offset,
                                           search_range, options, err);
    if (!c)
        return NULL;
    c->code = code;
    c->symbols = standard.longest;
    if (build(c, modulation, marker, randomizer, err))
        return &c->follower.base;
    tanner_radio_receiver_destroy(&c->follower.base);
    return NULL;
}
