/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows the frames: searches for a preamble, reads the header, and hands the payload on block by
 * block. Whenever something fails it goes back and searches again, so a false start or a cut frame
 * never hides the frame behind it. */
#include "base/error.h"
#include "radio/modem/code_cache.h"
#include "radio/modem/search.h"
#include "radio/sync/shaper.h"

#include <string.h>
#include <tanner/decode.h>

#define GROUP TANNER_PHASE_GROUP
#define BLOCK 4096 /* Symbols of a payload that are recovered together, */
#define MARGIN 512 /* with so many more to either side. */
#define LONGEST_BLOCK (BLOCK + BLOCK / 2)
#define WINDOW (TANNER_LONGEST_HEAD + LONGEST_BLOCK + MARGIN)
#define MOST_LOST_BLOCKS 3
#define HISTORY ((MOST_LOST_BLOCKS + 2) * BLOCK + WINDOW + 1024)
/* Symbols from a burst's end to the start of one that follows at once. */
#define BURST_GAP (2 * TANNER_SHAPER_REACH + TANNER_SHAPER_SILENCE - 2)

/* A header is tried while its copies times Es/N0 lie between these. */
#define HOPELESS_HEADER 0.3
#define CERTAIN_HEADER 6

typedef enum { SEARCHING, IN_PREAMBLE, IN_HEADER, IN_HEAD, IN_PAYLOAD } stage;

typedef struct {
    tanner_radio_receiver base;
    tanner_payload_context context;
    tanner_code_cache codes;
    tanner_preamble_meter meter;
    tanner_search search;
    tanner_decoder *header_decoder;

    stage stage;
    bool is_following; /* The frame was not searched for, but follows one of the same stream. */
    double start;      /* Of the frame, in the input. */
    size_t copy_choice;
    tanner_frame_header header;
    bool has_header;

    tanner_payload *payload; /* While a burst or stream is under way. */
    bool is_stream;
    size_t done, frame_symbols, data_due, lost_blocks;
    tanner_iq head[TANNER_LONGEST_HEAD], data[LONGEST_BLOCK];
    float llrs[2 * TANNER_LONGEST_HEAD];
} modem;

/* Tells the synchroniser the known symbols: the first `known` of `head`, and then the pilots. */
static void mark_known(modem *r, const tanner_iq *head, size_t known)
{
    tanner_synchroniser *const sync = &r->base.sync;
    const size_t from = tanner_max(known, sync->first);
    tanner_write_turns(&r->context.waveform, sync->scrambling, sync->first,
                       sync->end - sync->first);
    if (known > sync->first)
        memcpy(sync->known, head + sync->first, (known - sync->first) * sizeof *head);
    tanner_insert_pilots(&r->context.waveform, sync->known + (from - sync->first), NULL,
                         from / GROUP, (sync->end - from) / GROUP);
}

static bool end_payload(modem *r)
{
    tanner_payload *const payload = r->payload;
    r->payload = NULL;
    return !payload || payload->end(payload);
}

static void search_from(modem *r, double position)
{
    end_payload(r);
    tanner_search_restart(&r->search, position);
    r->stage = SEARCHING;
}

/* After a preamble that the search found, that search simply goes on. */
static void give_up_header(modem *r)
{
    if (r->is_following)
        search_from(r, r->base.resume);
    r->stage = SEARCHING;
}

static bool search(modem *r)
{
    tanner_arrival arrival;
    const bool is_found = tanner_search_next(&r->search, &arrival);
    r->base.resume = tanner_search_position(&r->search);
    if (!is_found)
        return false;
    tanner_synchroniser_start(&r->base.sync, &arrival);
    r->is_following = false;
    r->copy_choice = 0;
    r->stage = IN_PREAMBLE;
    return true;
}

static bool read_preamble(modem *r)
{
    if (!tanner_synchroniser_extend(&r->base.sync, TANNER_PREAMBLE, false))
        return false;
    r->start = tanner_symbol_position(&r->base, 0);
    if (!r->is_following) {
        mark_known(r, r->context.waveform.preamble, TANNER_PREAMBLE);
        tanner_synchroniser_train(&r->base.sync, TANNER_PREAMBLE);
    }
    r->stage = IN_HEADER;
    return true;
}

static void take_header(void *user, const tanner_report *report)
{
    modem *const r = user;
    r->has_header = report->ok &&
                    tanner_parse_header(&r->context.waveform, report->bits, &r->header) &&
                    r->header.copy_choice >= r->copy_choice;
}

/* Adds up the copies that have been sampled, and decodes them. */
static bool decode_header(modem *r, const tanner_iq *symbols, double noise)
{
    const size_t groups = (r->base.sync.end - TANNER_PREAMBLE) / GROUP,
                 count = groups * TANNER_GROUP_DATA;
    float word[TANNER_HEADER_WORD] = {0};
    tanner_remove_pilots(r->data, symbols + TANNER_PREAMBLE, groups);
    tanner_demap(r->context.demappers[0], (const float *)r->data, count, (tanner_level){1, noise},
                 NULL, NULL, r->llrs);
    tanner_scramble_llrs(r->context.waveform.scrambler, TANNER_HEADER_SCRAMBLING, r->llrs, count);
    for (size_t i = 0; i < count; i++)
        word[i % TANNER_HEADER_WORD] += r->llrs[i];
    tanner_decoder_push(r->header_decoder, word, TANNER_HEADER_WORD, take_header, r);
    tanner_decoder_flush(r->header_decoder, take_header, r);
    return r->has_header;
}

static bool begin_payload(modem *r, bool has_same_code)
{
    const tanner_frame_header *const header = &r->header;
    if (!has_same_code)
        end_payload(r);
    if (header->version != 0 || header->modulation >= TANNER_MODULATIONS)
        return tanner_fail(&r->base.refusal,
                           "a signal has a later waveform or modulation; update gr-tanner");
    const tanner_cached_code *const entry =
        tanner_code_cache_find(&r->codes, &r->context, header->code, &r->base.refusal);
    if (!entry || !entry->payload->begin(entry->payload, header, &r->data_due, &r->base.refusal))
        return false;
    r->payload = entry->payload;
    r->is_stream = tanner_code_is_convolutional(entry->code);
    r->frame_symbols = tanner_frame_symbols(header, r->data_due);

    tanner_note_frame(&r->base, r->start - TANNER_SHAPER_REACH * r->base.input.samples_per_symbol,
                      entry->name, tanner_radio_modulation_name(header->modulation));
    r->base.packet.sequence = header->sequence;
    return true;
}

/* The number of copies is in the header itself, so this tries more and more of them. */
static bool read_header(modem *r)
{
    /* A short head keeps one timing throughout, since the equaliser is trained on it. */
    if (!tanner_synchroniser_extend(&r->base.sync, tanner_head_symbols(r->copy_choice),
                                    r->copy_choice > 0))
        return false;
    const double copies = tanner_header_copies[r->copy_choice];
    const uint32_t earlier_code = r->header.code;
    tanner_carrier_state trial;
    mark_known(r, r->context.waveform.preamble, TANNER_PREAMBLE);
    const tanner_iq *const symbols =
        tanner_synchroniser_try(&r->base.sync, &trial, r->context.demappers[0]);
    const double snr = tanner_carrier_snr(&trial);
    if (!symbols || copies * snr < HOPELESS_HEADER || !decode_header(r, symbols, 1 / snr)) {
        r->header.code = earlier_code;
        if (!symbols || copies * snr > CERTAIN_HEADER || ++r->copy_choice == TANNER_COPY_CHOICES)
            give_up_header(r);
        return true;
    }
    r->base.status.headers++;
    if (!begin_payload(r, r->header.code == earlier_code)) {
        r->base.status.refused_headers++;
        search_from(r, r->base.sync.sampler.position);
        return true;
    }
    tanner_note_signal(&r->base, &trial);
    r->stage = IN_HEAD;
    return true;
}

/* The whole header is now known, and serves as a longer preamble. */
static bool read_head(modem *r)
{
    r->copy_choice = r->header.copy_choice;
    r->done = tanner_head_symbols(r->copy_choice);
    if (!tanner_synchroniser_extend(&r->base.sync, r->done, true))
        return false;
    tanner_make_head(&r->context.waveform, &r->header, r->head);
    mark_known(r, r->head, r->done);
    /* A chirp cannot tell timing from phase noise, which matters where the SNR is high. */
    if (r->copy_choice == 0)
        tanner_synchroniser_align(&r->base.sync, TANNER_PREAMBLE);
    tanner_synchroniser_train(&r->base.sync, r->done);
    r->base.resume = tanner_symbol_position(&r->base, TANNER_PREAMBLE);
    r->lost_blocks = 0;
    r->stage = IN_PAYLOAD;
    return true;
}

static void end_frame(modem *r)
{
    const bool goes_on = r->is_stream && !(r->header.flags & TANNER_LAST_FRAME);
    if (goes_on && r->lost_blocks == 0) {
        tanner_synchroniser_next_frame(&r->base.sync, r->frame_symbols);
        r->is_following = true;
        r->stage = IN_PREAMBLE;
    } else if (end_payload(r) && r->lost_blocks == 0) {
        search_from(r,
                    r->base.sync.sampler.position + BURST_GAP * r->base.input.samples_per_symbol);
    } else {
        search_from(r, r->base.resume);
    }
}

static bool read_block(modem *r)
{
    tanner_synchroniser *const sync = &r->base.sync;
    const size_t horizon = tanner_min(tanner_synchroniser_horizon(sync), BLOCK);
    const size_t length = tanner_max(horizon / MARGIN, 1) * MARGIN;
    const size_t stop =
        r->frame_symbols - r->done <= length + length / 2 ? r->frame_symbols : r->done + length;
    if (!tanner_synchroniser_extend(sync, tanner_min(stop + MARGIN, r->frame_symbols), true))
        return false;
    mark_known(r, r->head, tanner_head_symbols(r->copy_choice));
    const tanner_iq *const symbols =
        tanner_synchroniser_recover(sync, r->context.demappers[r->header.modulation]);
    const size_t groups = (stop - r->done) / GROUP;
    const tanner_payload_symbols block = {
        symbols ? r->data : NULL, tanner_min(groups * TANNER_GROUP_DATA, r->data_due),
        1 / tanner_carrier_snr(&sync->state), tanner_carrier_phase_noise(&sync->state)};
    r->lost_blocks = symbols ? 0 : r->lost_blocks + 1;
    if (symbols) {
        tanner_remove_pilots(r->data, symbols + (r->done - sync->first), groups);
        tanner_note_signal(&r->base, &sync->state);
        /* Noise can pass for one block, so a new search would begin with the one before. */
        r->base.resume = tanner_symbol_position(
            &r->base, tanner_max(sync->first, BLOCK + TANNER_PREAMBLE) - BLOCK);
        tanner_show_symbols(&r->base, r->data, block.count);
    }
    r->payload->push(r->payload, &block);
    r->data_due -= block.count;
    r->done = stop;

    if (stop == r->frame_symbols || r->lost_blocks == MOST_LOST_BLOCKS)
        end_frame(r);
    else
        tanner_synchroniser_discard(sync, stop - MARGIN);
    return true;
}

static bool step(tanner_radio_receiver *base)
{
    static bool (*const steps[])(modem *) = {search, read_preamble, read_header, read_head,
                                             read_block};
    modem *const r = (modem *)base;
    const bool has_moved = steps[r->stage](r);
    base->is_searching = r->stage == SEARCHING;
    return has_moved;
}

static void free_modem(tanner_radio_receiver *base)
{
    modem *const r = (modem *)base;
    tanner_code_cache_free(&r->codes);
    tanner_search_free(&r->search);
    tanner_preamble_meter_free(&r->meter);
    tanner_decoder_destroy(r->header_decoder);
    for (size_t i = 0; i < TANNER_MODULATIONS; i++)
        tanner_demapper_destroy(r->context.demappers[i]);
    tanner_waveform_free(&r->context.waveform);
}

static bool build(modem *r, double search_range, tanner_error *err)
{
    tanner_payload_context *const context = &r->context;
    context->receiver = &r->base;
    if (!tanner_waveform_init(&context->waveform, err))
        return false;
    for (size_t i = 0; i < TANNER_MODULATIONS; i++) {
        context->demappers[i] =
            tanner_demapper_create(context->waveform.constellations[i], "exact", err);
        if (!context->demappers[i])
            return false;
    }
    tanner_options *const options = tanner_options_create(err);
    if (options &&
        tanner_options_set(options, "osd", tanner_options_get(r->base.options, "osd"), err))
        r->header_decoder = tanner_decoder_create(context->waveform.header_code, options, err);
    tanner_options_destroy(options);
    return r->header_decoder &&
           tanner_preamble_meter_init(&r->meter, &context->waveform, &r->base.sync.sampler, err) &&
           tanner_search_init(&r->search, &r->base.input, &r->meter, search_range, &r->base.pool,
                              err);
}

tanner_radio_receiver *tanner_radio_receiver_create(double samples_per_symbol,
                                                    double frequency_offset, double search_range,
                                                    const tanner_options *options,
                                                    tanner_error *err)
{
    static const tanner_receiver_kind kind = {
        TANNER_RADIO_ROLL_OFF, WINDOW, HISTORY, step, free_modem, TANNER_RADIO_MIN_SAMPLES};
    modem *const r = tanner_radio_receiver_begin(sizeof *r, &kind, samples_per_symbol,
                                                 frequency_offset, search_range, options, err);
    if (!r || !build(r, search_range, err)) {
        tanner_radio_receiver_destroy((tanner_radio_receiver *)r);
        return NULL;
    }
    /* A burst at the very first sample then meets a window squarely. */
    r->base.resume = (TANNER_SHAPER_REACH - TANNER_CHIRP / 2.0) * r->base.input.samples_per_symbol;
    search_from(r, r->base.resume);
    return &r->base;
}

bool tanner_radio_receiver_add_code(tanner_radio_receiver *receiver, const tanner_code *code,
                                    tanner_error *err)
{
    if (receiver->kind.step != step)
        return tanner_fail(
            err, "%s: a standard has its own codes; only the modem's receiver takes others",
            tanner_code_name(code));
    modem *const r = (modem *)receiver;
    return tanner_code_cache_add(&r->codes, &r->context.waveform, code, err);
}
