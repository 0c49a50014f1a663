/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows the frames: searches for a preamble, reads the header, and hands the payload on block by
 * block. Whenever something fails it goes back and searches again, so a false start or a cut frame
 * never hides the frame behind it. */
#include "base/error.h"
#include "base/options.h"
#include "decode/tables.h"
#include "radio/modem/code_cache.h"
#include "radio/modem/search.h"
#include "radio/sync/shaper.h"
#include "radio/sync/synchroniser.h"

#include <string.h>
#include <tanner/decode.h>

#define GROUP TANNER_PHASE_GROUP
#define BLOCK 4096 /* Symbols of a payload that are recovered together, */
#define MARGIN 512 /* with so many more to either side. */
#define LONGEST_BLOCK (BLOCK + BLOCK / 2)
#define WINDOW (TANNER_LONGEST_HEAD + LONGEST_BLOCK + MARGIN)
#define MOST_LOST_BLOCKS 3
#define HISTORY ((MOST_LOST_BLOCKS + 2) * BLOCK + WINDOW + 1024)
#define LOCK_SYMBOLS 65536
#define BURST_GAP                                                                                  \
    14 /* Symbols from a burst's end to where the next would begin at the earliest.                \
        */

/* A header is tried while its copies times Es/N0 lie between these. */
#define HOPELESS_HEADER 0.3
#define CERTAIN_HEADER 6

#define OBEYED (TANNER_OPTION_BIT(RULE) | TANNER_OPTION_BIT(ITERATIONS) | TANNER_OPTION_BIT(WINDOW))

typedef enum { SEARCHING, IN_PREAMBLE, IN_HEADER, IN_HEAD, IN_PAYLOAD } stage;

struct tanner_radio_receiver {
    tanner_pool pool;
    tanner_payload_context context;
    tanner_code_cache codes;
    tanner_input input;
    tanner_synchroniser sync;
    tanner_preamble_meter meter;
    tanner_search search;
    tanner_decoder *header_decoder;
    tanner_radio_symbol_sink *watcher;
    void *watcher_user;
    tanner_error refusal;

    stage stage;
    bool is_following; /* This frame stands behind one of the same stream, and was not searched for.
                        */
    double start;      /* In the input: where this frame began, */
    double resume;     /* where to search again if it fails, */
    double heard;      /* and where a signal was last there. */
    uint64_t padding;  /* Samples that were made up at the ends of earlier input. */
    size_t copy_choice;
    tanner_frame_header header;
    bool has_header;

    tanner_payload *payload; /* While a burst or stream is under way. */
    bool is_stream;
    size_t done, frame_symbols, data_due, lost_blocks;
    tanner_iq head[TANNER_LONGEST_HEAD], data[LONGEST_BLOCK];
    float llrs[2 * TANNER_LONGEST_HEAD];
};

static double position_of(const tanner_radio_receiver *r, size_t symbol)
{
    return r->sync.sampler.position -
           ((double)r->sync.end - (double)symbol) * r->input.samples_per_symbol;
}

/* Tells the synchroniser the known symbols: the first `known` of `head`, and then the pilots. */
static void mark_known(tanner_radio_receiver *r, const tanner_iq *head, size_t known)
{
    tanner_synchroniser *const sync = &r->sync;
    const size_t from = tanner_max(known, sync->first);
    tanner_write_turns(&r->context.waveform, sync->scrambling, sync->first,
                       sync->end - sync->first);
    if (known > sync->first)
        memcpy(sync->known, head + sync->first, (known - sync->first) * sizeof *head);
    tanner_insert_pilots(&r->context.waveform, sync->known + (from - sync->first), NULL,
                         from / GROUP, (sync->end - from) / GROUP);
}

static void describe_signal(tanner_radio_receiver *r, const tanner_carrier_state *state)
{
    tanner_radio_status *const status = &r->context.outlet.status;
    tanner_radio_packet *const packet = &r->context.outlet.packet;
    const double samples_per_symbol = r->input.samples_per_symbol * (double)r->input.decimation;
    packet->snr_db = status->snr_db = 10 * log10(tanner_carrier_snr(state));
    packet->frequency_offset = status->frequency_offset =
        r->input.frequency + tanner_synchroniser_frequency(&r->sync) / samples_per_symbol;
    status->clock_offset_ppm = -1e6 * r->sync.sampler.rate;
    status->is_mirrored = r->sync.sampler.is_mirrored;
    status->is_equalized = r->sync.equalizer.is_active;
    status->locked = true;
    r->heard = r->sync.sampler.position;
}

static bool end_payload(tanner_radio_receiver *r)
{
    tanner_payload *const payload = r->payload;
    r->payload = NULL;
    return !payload || payload->end(payload);
}

static void search_from(tanner_radio_receiver *r, double position)
{
    end_payload(r);
    tanner_search_restart(&r->search, position);
    r->stage = SEARCHING;
}

/* After a preamble that the search found, that search simply goes on. */
static void give_up_header(tanner_radio_receiver *r)
{
    if (r->is_following)
        search_from(r, r->resume);
    r->stage = SEARCHING;
}

static bool search(tanner_radio_receiver *r)
{
    tanner_arrival arrival;
    const bool is_found = tanner_search_next(&r->search, &arrival);
    r->resume = tanner_search_position(&r->search);
    if (!is_found)
        return false;
    tanner_synchroniser_start(&r->sync, &arrival);
    r->is_following = false;
    r->copy_choice = 0;
    r->stage = IN_PREAMBLE;
    return true;
}

static bool read_preamble(tanner_radio_receiver *r)
{
    if (!tanner_synchroniser_extend(&r->sync, TANNER_PREAMBLE, false))
        return false;
    r->start = position_of(r, 0);
    if (!r->is_following) {
        mark_known(r, r->context.waveform.preamble, TANNER_PREAMBLE);
        tanner_synchroniser_train(&r->sync, TANNER_PREAMBLE);
    }
    r->stage = IN_HEADER;
    return true;
}

static void take_header(void *user, const tanner_report *report)
{
    tanner_radio_receiver *const r = user;
    r->has_header = report->ok &&
                    tanner_parse_header(&r->context.waveform, report->bits, &r->header) &&
                    r->header.copy_choice >= r->copy_choice;
}

/* Adds up the copies that have been sampled, and decodes them. */
static bool decode_header(tanner_radio_receiver *r, const tanner_iq *symbols, double noise)
{
    const size_t groups = (r->sync.end - TANNER_PREAMBLE) / GROUP,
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

static bool begin_payload(tanner_radio_receiver *r, bool has_same_code)
{
    const tanner_frame_header *const header = &r->header;
    tanner_outlet *const outlet = &r->context.outlet;
    if (!has_same_code)
        end_payload(r);
    if (header->version != 0 || header->modulation >= TANNER_MODULATIONS)
        return tanner_fail(&r->refusal,
                           "a signal has a later waveform or modulation; update gr-tanner");
    const tanner_cached_code *const entry =
        tanner_code_cache_find(&r->codes, &r->context, header->code, &r->refusal);
    if (!entry || !entry->payload->begin(entry->payload, header, &r->data_due, &r->refusal))
        return false;
    r->payload = entry->payload;
    r->is_stream = tanner_code_is_convolutional(entry->code);
    r->frame_symbols = tanner_frame_symbols(header, r->data_due);

    const double start = (r->start - TANNER_SHAPER_REACH * r->input.samples_per_symbol) *
                             (double)r->input.decimation -
                         (double)r->padding;
    outlet->packet.sample = (uint64_t)llrint(fmax(start, 0));
    outlet->packet.sequence = header->sequence;
    outlet->packet.code = outlet->status.code = entry->name;
    outlet->packet.modulation = outlet->status.modulation =
        tanner_radio_modulation_name(header->modulation);
    return true;
}

/* The number of copies is in the header itself, so this tries more and more of them. */
static bool read_header(tanner_radio_receiver *r)
{
    /* A short head keeps one timing throughout, since the equaliser is trained on it. */
    if (!tanner_synchroniser_extend(&r->sync, tanner_head_symbols(r->copy_choice),
                                    r->copy_choice > 0))
        return false;
    const double copies = tanner_header_copies[r->copy_choice];
    const uint32_t earlier_code = r->header.code;
    tanner_carrier_state trial;
    mark_known(r, r->context.waveform.preamble, TANNER_PREAMBLE);
    const tanner_iq *const symbols =
        tanner_synchroniser_try(&r->sync, &trial, r->context.demappers[0]);
    const double snr = tanner_carrier_snr(&trial);
    if (!symbols || copies * snr < HOPELESS_HEADER || !decode_header(r, symbols, 1 / snr)) {
        r->header.code = earlier_code;
        if (!symbols || copies * snr > CERTAIN_HEADER || ++r->copy_choice == TANNER_COPY_CHOICES)
            give_up_header(r);
        return true;
    }
    r->context.outlet.status.headers++;
    if (!begin_payload(r, r->header.code == earlier_code)) {
        r->context.outlet.status.refused_headers++;
        search_from(r, r->sync.sampler.position);
        return true;
    }
    describe_signal(r, &trial);
    r->stage = IN_HEAD;
    return true;
}

/* The whole header is now known, and serves as a longer preamble. */
static bool read_head(tanner_radio_receiver *r)
{
    r->copy_choice = r->header.copy_choice;
    r->done = tanner_head_symbols(r->copy_choice);
    if (!tanner_synchroniser_extend(&r->sync, r->done, true))
        return false;
    tanner_make_head(&r->context.waveform, &r->header, r->head);
    mark_known(r, r->head, r->done);
    /* A chirp cannot tell timing from phase noise, which matters where the SNR is high. */
    if (r->copy_choice == 0)
        tanner_synchroniser_align(&r->sync, TANNER_PREAMBLE);
    tanner_synchroniser_train(&r->sync, r->done);
    r->resume = position_of(r, TANNER_PREAMBLE);
    r->lost_blocks = 0;
    r->stage = IN_PAYLOAD;
    return true;
}

static void end_frame(tanner_radio_receiver *r)
{
    const bool goes_on = r->is_stream && !(r->header.flags & TANNER_LAST_FRAME);
    if (goes_on && r->lost_blocks == 0) {
        tanner_synchroniser_next_frame(&r->sync);
        r->is_following = true;
        r->stage = IN_PREAMBLE;
    } else if (end_payload(r) && r->lost_blocks == 0) {
        search_from(r, r->sync.sampler.position + BURST_GAP * r->input.samples_per_symbol);
    } else {
        search_from(r, r->resume);
    }
}

static bool read_block(tanner_radio_receiver *r)
{
    tanner_synchroniser *const sync = &r->sync;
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
        describe_signal(r, &sync->state);
        /* Noise can pass for one block, so a new search would begin with the one before. */
        r->resume = position_of(r, tanner_max(sync->first, BLOCK + TANNER_PREAMBLE) - BLOCK);
        if (r->watcher && block.count > 0)
            r->watcher(r->watcher_user, (const float *)r->data, block.count);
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

/* Takes some of the samples, or of zeros for NULL, and goes as far as they allow. */
static size_t advance(tanner_radio_receiver *r, const tanner_iq *samples, size_t count)
{
    static bool (*const steps[])(tanner_radio_receiver *) = {search, read_preamble, read_header,
                                                             read_head, read_block};
    const double spacing = r->input.samples_per_symbol;
    count = tanner_input_take(&r->input, samples, count,
                              (int64_t)floor(r->resume - TANNER_SEARCH_MARGIN * spacing));
    while (steps[r->stage](r))
        continue;
    r->context.outlet.status.locked = (double)r->input.end - r->heard < LOCK_SYMBOLS * spacing;
    return count;
}

void tanner_radio_receiver_push(tanner_radio_receiver *r, const float *samples, size_t count,
                                tanner_radio_packet_sink *sink, void *user)
{
    r->context.outlet.sink = sink;
    r->context.outlet.user = user;
    for (size_t done = 0; done < count;)
        done += advance(r, (const tanner_iq *)samples + done, count - done);
    r->context.outlet.status.samples += count;
    r->context.outlet.status.bad_samples = r->input.bad_samples;
}

void tanner_radio_receiver_finish(tanner_radio_receiver *r, tanner_radio_packet_sink *sink,
                                  void *user)
{
    const double end = (double)r->input.end + TANNER_CHIRP * r->input.samples_per_symbol;
    r->context.outlet.sink = sink;
    r->context.outlet.user = user;
    while (r->stage != SEARCHING || r->resume < end)
        r->padding += advance(r, NULL, SIZE_MAX);
    tanner_input_forget(&r->input);
}

static bool check_settings(double samples_per_symbol, double frequency_offset, double search_range,
                           const tanner_options *options, tanner_error *err)
{
    if (!tanner_check_samples_per_symbol(samples_per_symbol, err))
        return false;
    if (!(fabs(frequency_offset) <= 0.5))
        return tanner_fail(err,
                           "frequency_offset is %g; it is in cycles per sample, from -0.5 to 0.5, "
                           "so divide Hz by the sample rate",
                           frequency_offset);
    if (!(search_range >= 0 && search_range <= TANNER_RADIO_MAX_SEARCH_RANGE))
        return tanner_fail(err, "search_range is %g; it is in symbol rates, from 0 to %d",
                           search_range, TANNER_RADIO_MAX_SEARCH_RANGE);
    for (int id = 0; id < TANNER_OPT_COUNT; id++)
        if (!(OBEYED >> id & 1) && tanner_options_has(options, id))
            return tanner_fail(
                err, "%s=%.60s: the modem's receiver takes only rule, iterations and window",
                tanner_option_at(id)->name, tanner_options_text(options, id));
    return tanner_rule_is_soft(tanner_rule_of(options)) ||
           tanner_fail(err, "rule=%s: the modem's receiver needs a soft rule; use ",
                       tanner_rule_of(options)->name) ||
           tanner_append_rules(err, tanner_rule_is_soft);
}

static bool build(tanner_radio_receiver *r, const tanner_input_settings *settings,
                  double search_range, const tanner_options *options, tanner_error *err)
{
    tanner_payload_context *const context = &r->context;
    context->options = tanner_options_copy(options, err);
    if (!context->options || !tanner_waveform_init(&context->waveform, err))
        return false;
    for (size_t i = 0; i < TANNER_MODULATIONS; i++) {
        context->demappers[i] =
            tanner_demapper_create(context->waveform.constellations[i], "exact", err);
        if (!context->demappers[i])
            return false;
    }
    r->header_decoder = tanner_decoder_create(context->waveform.header_code, NULL, err);
    return r->header_decoder && tanner_input_init(&r->input, settings, &r->pool, err) &&
           tanner_synchroniser_init(&r->sync, &r->input, TANNER_RADIO_ROLL_OFF, WINDOW, &r->pool,
                                    err) &&
           tanner_preamble_meter_init(&r->meter, &context->waveform, &r->sync.sampler, err) &&
           tanner_search_init(&r->search, &r->input, &r->meter, search_range, &r->pool, err);
}

tanner_radio_receiver *tanner_radio_receiver_create(double samples_per_symbol,
                                                    double frequency_offset, double search_range,
                                                    const tanner_options *options,
                                                    tanner_error *err)
{
    if (!check_settings(samples_per_symbol, frequency_offset, search_range, options, err))
        return NULL;
    const tanner_input_settings settings = {samples_per_symbol, frequency_offset,
                                            search_range + 0.5, HISTORY};
    tanner_radio_receiver *const r = tanner_alloc(1, sizeof *r, err);
    if (!r || !build(r, &settings, search_range, options, err)) {
        tanner_radio_receiver_destroy(r);
        return NULL;
    }
    r->context.outlet.status = (tanner_radio_status){.code = "",
                                                     .modulation = "",
                                                     .snr_db = NAN,
                                                     .frequency_offset = NAN,
                                                     .clock_offset_ppm = NAN,
                                                     .refusal = r->refusal.message};
    r->heard = -INFINITY;
    /* A burst at the very first sample then meets a window squarely. */
    r->resume = (TANNER_SHAPER_REACH - TANNER_CHIRP / 2.0) * r->input.samples_per_symbol;
    search_from(r, r->resume);
    return r;
}

void tanner_radio_receiver_destroy(tanner_radio_receiver *r)
{
    if (!r)
        return;
    tanner_code_cache_free(&r->codes);
    tanner_search_free(&r->search);
    tanner_preamble_meter_free(&r->meter);
    tanner_synchroniser_free(&r->sync);
    tanner_decoder_destroy(r->header_decoder);
    for (size_t i = 0; i < TANNER_MODULATIONS; i++)
        tanner_demapper_destroy(r->context.demappers[i]);
    tanner_waveform_free(&r->context.waveform);
    tanner_options_destroy(r->context.options);
    tanner_pool_free(&r->pool);
    tanner_free(r);
}

bool tanner_radio_receiver_add_code(tanner_radio_receiver *r, const tanner_code *code,
                                    tanner_error *err)
{
    return tanner_code_cache_add(&r->codes, &r->context.waveform, code, err);
}

void tanner_radio_receiver_watch(tanner_radio_receiver *r, tanner_radio_symbol_sink *sink,
                                 void *user)
{
    r->watcher = sink;
    r->watcher_user = user;
}

const tanner_radio_status *tanner_radio_receiver_status(const tanner_radio_receiver *r)
{
    return &r->context.outlet.status;
}
