/* SPDX-License-Identifier: GPL-3.0-or-later */
/* DVB-S2 as a framing: a head's kind is its PL header's code. */
#include "base/error.h"
#include "link/dvbs2/baseband.h"
#include "radio/standards/follower.h"
#include "radio/standards/pl_frame.h"
#include "radio/sync/second_try.h"

#include <tanner/standards.h>

/* The middle one of the three, until a BBHEADER tells which it is. */
#define FIRST_ROLL_OFF 0.25
#define HOPELESS_MARGIN_DB (-0.7) /* Below this a second try would only cost time. */

typedef struct {
    tanner_constellation *constellation;
    tanner_demapper *demapper;
    tanner_phase_series series;
} modulation;

typedef struct {
    tanner_follower follower;
    tanner_baseband *baseband;
    tanner_dvbs2_status status;
    modulation modulations[TANNER_DVBS2_MODCODS + 1];
    tanner_second_try second;
    tanner_pl_tables tables;
    tanner_iq data[TANNER_DVBS2_NORMAL_BITS / 2];
} dvbs2;

static const tanner_dvbs2_modcod *modcod_of(size_t code)
{
    return tanner_dvbs2_modcod_at(code >> 2 & 31, code & TANNER_PL_IS_SHORT);
}

static bool is_dummy(size_t code)
{
    return code >> 2 == 0;
}

static float recognise(tanner_radio_receiver *r, const tanner_iq *values, size_t *code)
{
    return tanner_pl_recognise(&((dvbs2 *)r)->tables, values, code);
}

static void describe(tanner_radio_receiver *r, size_t code, size_t count, tanner_iq *known,
                     tanner_iq *scrambling)
{
    const tanner_pl_tables *const tables = &((dvbs2 *)r)->tables;
    const tanner_iq pilot = (float)sqrt(0.5) * (1 + I);
    const size_t period = TANNER_PL_PILOT_SPACING + TANNER_PL_PILOTS;
    memcpy(scrambling, tables->scrambling, count * sizeof *scrambling);
    memset(known, 0, count * sizeof *known);
    tanner_pl_header(tables, code, known);
    for (size_t i = TANNER_PL_HEADER; is_dummy(code) && i < count; i++)
        known[i] = pilot;
    for (size_t end = TANNER_PL_HEADER + period; code & TANNER_PL_HAS_PILOTS && end < count;
         end += period)
        for (size_t i = end - TANNER_PL_PILOTS; i < end; i++)
            known[i] = pilot;
}

static bool plan(tanner_radio_receiver *r, size_t code, tanner_frame_layout *layout,
                 tanner_error *err)
{
    const tanner_dvbs2_modcod *const modcod = modcod_of(code);
    if (code & TANNER_PL_IS_S2X)
        return tanner_fail(err,
                           "the signal has frames of DVB-S2X (PLS code %zu), which this receiver "
                           "does not take; it takes DVB-S2",
                           code);
    if (!modcod && !is_dummy(code))
        return tanner_fail(
            err,
            "the signal has frames of MODCOD %zu, which DVB-S2 does not define at their length",
            code >> 2);
    modulation *const m = &((dvbs2 *)r)->modulations[code >> 2];
    if (!m->constellation)
        m->constellation = tanner_constellation_open(modcod ? modcod->constellation : "qpsk", err);
    if (m->constellation && !m->demapper)
        m->demapper = tanner_demapper_create(m->constellation, "exact", err);
    m->series.constellation = m->constellation;
    *layout = (tanner_frame_layout){
        modcod ? tanner_pl_length(modcod->symbols, code & TANNER_PL_HAS_PILOTS)
               : TANNER_PL_HEADER + TANNER_PL_DUMMY,
        m->demapper, &m->series};
    return m->demapper != NULL;
}

static void take_bytes(void *receiver, const uint8_t *bytes, size_t count, bool ok)
{
    tanner_deliver(receiver, ok, bytes, count, NULL);
}

static void update_status(dvbs2 *d, const tanner_baseband_counts *counts)
{
    d->status.roll_off = counts->roll_off;
    d->status.bch_corrections = counts->bch_corrections;
    d->status.generic_frames = counts->generic_frames;
    d->status.other_frames = counts->other_frames;
    d->status.stream = counts->stream;
    d->status.streams = counts->streams;
}

static const float *improve_symbols(void *second)
{
    return (const float *)tanner_second_try_round(second);
}

static void take_data(dvbs2 *d, const tanner_dvbs2_modcod *modcod, const tanner_iq *symbols)
{
    symbols += TANNER_PL_HEADER;
    for (size_t done = 0, run; done < modcod->symbols; done += run) {
        run = tanner_min(modcod->symbols - done, TANNER_PL_PILOT_SPACING);
        memcpy(d->data + done, symbols, run * sizeof *symbols);
        symbols += run + (d->status.has_pilots ? TANNER_PL_PILOTS : 0);
    }
}

static tanner_outcome try_data(dvbs2 *d, const tanner_dvbs2_modcod *modcod, double noise)
{
    return tanner_baseband_try(d->baseband, modcod, (const float *)d->data, noise,
                               &d->follower.base.refusal);
}

static tanner_outcome try_again(dvbs2 *d, const tanner_dvbs2_modcod *modcod, double noise)
{
    tanner_radio_receiver *const r = &d->follower.base;
    tanner_second_try_begin(&d->second, d->data, modcod->symbols, modcod->bits,
                            d->follower.layout.demapper, noise,
                            tanner_carrier_phase_noise(&r->sync.state));
    return tanner_baseband_try_again(d->baseband, TANNER_SECOND_TRY_ROUNDS, d->second.priors,
                                     improve_symbols, &d->second, &r->refusal);
}

/* Returns false for want of memory. */
static bool try_frame(dvbs2 *d, const tanner_dvbs2_modcod *modcod, double noise)
{
    tanner_radio_receiver *const r = &d->follower.base;
    tanner_outcome outcome = try_data(d, modcod, noise);
    if (outcome == TANNER_WARNING && r->status.margin_db > HOPELESS_MARGIN_DB) {
        outcome = try_again(d, modcod, noise);
        const tanner_iq *symbols;
        for (size_t rank = 1;
             outcome == TANNER_WARNING && (symbols = tanner_follower_detour(&d->follower, rank));
             rank++) {
            take_data(d, modcod, symbols);
            outcome = try_data(d, modcod, noise);
            outcome = outcome == TANNER_WARNING ? try_again(d, modcod, noise) : outcome;
        }
        r->status.rescued_codewords += outcome == TANNER_DONE;
    }
    if (outcome == TANNER_FAILED) {
        r->status.refused_headers++;
        tanner_baseband_gap(d->baseband);
    }
    return outcome != TANNER_FAILED;
}

static bool decode(tanner_radio_receiver *r, size_t code, const tanner_iq *symbols, double noise)
{
    static const char *const names[] = {"qpsk", "8psk", "16apsk", "32apsk"};
    dvbs2 *const d = (dvbs2 *)r;
    const tanner_dvbs2_modcod *const modcod = modcod_of(code);
    d->status.dummy_frames += !modcod;
    if (!modcod)
        return true;
    d->status.modcod = modcod->name;
    d->status.is_short = modcod->is_short;
    d->status.has_pilots = code & TANNER_PL_HAS_PILOTS;
    r->status.margin_db = r->status.snr_db - modcod->threshold_db;
    tanner_note_frame(r, d->follower.start, modcod->code, names[modcod->bits - 2]);

    take_data(d, modcod, symbols);
    tanner_show_symbols(r, d->data, modcod->symbols);

    const tanner_baseband_counts *const counts = tanner_baseband_counted(d->baseband);
    const uint64_t iterations = counts->iterations, corrected = counts->corrected_bits;
    const bool is_good =
        try_frame(d, modcod, noise) && tanner_baseband_deliver(d->baseband, take_bytes, r);
    tanner_note_codeword(r, is_good, (uint32_t)(counts->iterations - iterations),
                         modcod->symbols * modcod->bits,
                         (uint32_t)(counts->corrected_bits - corrected));
    update_status(d, counts);
    if (counts->roll_off > 0)
        tanner_sampler_match(&r->sync.sampler, counts->roll_off);
    return is_good;
}

static void interrupt(tanner_radio_receiver *r)
{
    tanner_baseband_gap(((dvbs2 *)r)->baseband);
}

static void free_dvbs2(tanner_radio_receiver *r)
{
    dvbs2 *const d = (dvbs2 *)r;
    tanner_baseband_destroy(d->baseband);
    for (size_t i = 0; i <= TANNER_DVBS2_MODCODS; i++) {
        tanner_demapper_destroy(d->modulations[i].demapper);
        tanner_constellation_destroy(d->modulations[i].constellation);
    }
}

static bool check_arguments(uint32_t gold_code, unsigned flags, tanner_error *err)
{
    if (gold_code > TANNER_DVBS2_MAX_GOLD_CODE)
        return tanner_fail(err, "gold_code is %u; use 0 to %d", gold_code,
                           TANNER_DVBS2_MAX_GOLD_CODE);
    return !(flags & ~(unsigned)TANNER_DVBS2_BBFRAMES) ||
           tanner_fail(err, "flags are %u; use 0 or TANNER_DVBS2_BBFRAMES", flags);
}

tanner_radio_receiver *tanner_dvbs2_receiver_create(double samples_per_symbol,
                                                    double frequency_offset, double search_range,
                                                    uint32_t gold_code, int stream, unsigned flags,
                                                    const tanner_options *options,
                                                    tanner_error *err)
{
    static const tanner_standard standard = {sizeof(dvbs2),
                                             {TANNER_PL_HEADER, TANNER_PL_CODES, TANNER_PL_START, 1,
                                              recognise, describe, plan, decode, interrupt},
                                             TANNER_PL_LONGEST,
                                             FIRST_ROLL_OFF,
                                             free_dvbs2};
    dvbs2 *const d = check_arguments(gold_code, flags, err)
                         ? tanner_follower_begin(&standard, samples_per_symbol, frequency_offset,
                                                 search_range, options, err)
                         : NULL;
    if (!d)
        return NULL;
    d->baseband = tanner_baseband_create(
        (tanner_baseband_settings){flags & TANNER_DVBS2_BBFRAMES, false, stream}, options, err);
    if (!d->baseband || !tanner_second_try_init(&d->second, TANNER_DVBS2_NORMAL_BITS,
                                                &d->follower.base.pool, err)) {
        tanner_radio_receiver_destroy(&d->follower.base);
        return NULL;
    }
    tanner_pl_tables_init(&d->tables, gold_code);
    d->status.modcod = "";
    update_status(d, tanner_baseband_counted(d->baseband));
    return &d->follower.base;
}

const tanner_dvbs2_status *tanner_dvbs2_receiver_status(const tanner_radio_receiver *receiver)
{
    const tanner_follower *const follower = tanner_as_follower(receiver);
    return follower && follower->free == free_dvbs2 ? &((const dvbs2 *)receiver)->status : NULL;
}
