/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/receiver.h"

#include "base/error.h"
#include "base/options.h"
#include "decode/tables.h"

#define LOCK_SYMBOLS 65536
#define OBEYED                                                                                     \
    (TANNER_OPTION_BIT(RULE) | TANNER_OPTION_BIT(ITERATIONS) | TANNER_OPTION_BIT(WINDOW) |         \
     TANNER_OPTION_BIT(OSD))

bool tanner_check_samples_per_symbol(double samples_per_symbol, double least, tanner_error *err)
{
    return (samples_per_symbol >= least && samples_per_symbol <= TANNER_RADIO_MAX_SAMPLES) ||
           tanner_fail(err,
                       "samples_per_symbol, the sample rate over the symbol rate, is %g; use any "
                       "number from %g to %d",
                       samples_per_symbol, least, TANNER_RADIO_MAX_SAMPLES);
}

static bool check_settings(double frequency_offset, double search_range,
                           const tanner_options *options, tanner_error *err)
{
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
                err, "%s=%.60s: a receiver of samples takes only rule, iterations, window and osd",
                tanner_option_at(id)->name, tanner_options_text(options, id));
    return tanner_rule_is_soft(tanner_rule_of(options)) ||
           tanner_fail(err, "rule=%s: a receiver of samples needs a soft rule; use ",
                       tanner_rule_of(options)->name) ||
           tanner_append_rules(err, tanner_rule_is_soft);
}

void *tanner_radio_receiver_begin(size_t size, const tanner_receiver_kind *kind,
                                  double samples_per_symbol, double frequency_offset,
                                  double search_range, const tanner_options *options,
                                  tanner_error *err)
{
    if (!tanner_check_samples_per_symbol(samples_per_symbol, kind->min_samples, err) ||
        !check_settings(frequency_offset, search_range, options, err))
        return NULL;
    tanner_radio_receiver *const r = tanner_alloc(1, size, err);
    if (!r)
        return NULL;
    r->kind = *kind;
    r->heard = -INFINITY;
    r->end = INFINITY;
    r->is_searching = true;
    r->status = (tanner_radio_status){.code = "",
                                      .modulation = "",
                                      .snr_db = NAN,
                                      .frequency_offset = NAN,
                                      .clock_offset_ppm = NAN,
                                      .refusal = r->refusal.message,
                                      .margin_db = NAN};
    const tanner_input_settings settings = {samples_per_symbol, frequency_offset,
                                            search_range + 0.5, kind->history};
    r->options = tanner_options_copy(options, err);
    if (r->options && tanner_input_init(&r->input, &settings, &r->pool, err) &&
        tanner_synchroniser_init(&r->sync, &r->input, kind->roll_off, kind->window, &r->pool, err))
        return r;
    tanner_radio_receiver_destroy(r);
    return NULL;
}

void tanner_radio_receiver_destroy(tanner_radio_receiver *r)
{
    if (!r)
        return;
    r->kind.free(r);
    tanner_synchroniser_free(&r->sync);
    tanner_options_destroy(r->options);
    tanner_pool_free(&r->pool);
    tanner_free(r);
}

double tanner_symbol_position(const tanner_radio_receiver *r, size_t symbol)
{
    const tanner_sampler *const sampler = &r->sync.sampler;
    return sampler->position - ((double)r->sync.end - (double)symbol) * (1 + sampler->rate) *
                                   r->input.samples_per_symbol;
}

void tanner_note_frame(tanner_radio_receiver *r, double position, const char *code,
                       const char *modulation)
{
    const double sample = position * (double)r->input.decimation - (double)r->padding;
    r->packet.sample = (uint64_t)llrint(fmax(sample, 0));
    r->packet.code = r->status.code = code;
    r->packet.modulation = r->status.modulation = modulation;
}

void tanner_note_signal(tanner_radio_receiver *r, const tanner_carrier_state *state)
{
    const double samples_per_symbol = r->input.samples_per_symbol * (double)r->input.decimation;
    r->packet.snr_db = r->status.snr_db = 10 * log10(tanner_carrier_snr(state));
    r->packet.frequency_offset = r->status.frequency_offset =
        r->input.frequency + tanner_synchroniser_frequency(&r->sync) / samples_per_symbol;
    r->status.clock_offset_ppm = -1e6 * r->sync.sampler.rate;
    r->status.is_mirrored = r->sync.sampler.is_mirrored;
    r->status.is_equalized = r->sync.equalizer.is_active;
    r->status.locked = true;
    r->heard = r->sync.sampler.position;
}

void tanner_note_codeword(tanner_radio_receiver *r, bool ok, uint32_t iterations, size_t sent_bits,
                          uint32_t corrected)
{
    r->status.codewords++;
    r->status.failed_codewords += !ok;
    r->status.iterations += iterations;
    r->status.channel_bits += ok ? sent_bits : 0;
    r->status.corrected_bits += ok ? corrected : 0;
}

void tanner_show_symbols(const tanner_radio_receiver *r, const tanner_iq *symbols, size_t count)
{
    if (r->watcher && count > 0)
        r->watcher(r->watcher_user, (const float *)symbols, count);
}

void tanner_deliver(tanner_radio_receiver *r, bool ok, const uint8_t *data, size_t size,
                    const tanner_radio_position *position)
{
    tanner_radio_packet packet = r->packet;
    packet.ok = ok;
    packet.data = data;
    packet.size = size;
    packet.position = ok ? position : NULL;
    r->status.packets += ok;
    r->status.failed_packets += !ok;
    r->status.bytes += ok ? size : 0;
    r->sink(r->user, &packet);
}

/* Takes some of the samples, or of zeros for NULL, and goes as far as they allow. */
static size_t advance(tanner_radio_receiver *r, const tanner_iq *samples, size_t count)
{
    const double spacing = r->input.samples_per_symbol;
    count = tanner_input_take(&r->input, samples, count,
                              (int64_t)floor(r->resume - TANNER_RESUME_MARGIN * spacing));
    while (r->kind.step(r))
        continue;
    r->status.locked = (double)r->input.end - r->heard < LOCK_SYMBOLS * spacing;
    return count;
}

void tanner_radio_receiver_push(tanner_radio_receiver *r, const float *samples, size_t count,
                                tanner_radio_packet_sink *sink, void *user)
{
    r->sink = sink;
    r->user = user;
    for (size_t done = 0; done < count;)
        done += advance(r, (const tanner_iq *)samples + done, count - done);
    r->status.samples += count;
    r->status.bad_samples = r->input.bad_samples;
}

/* Silence follows, until the search has passed the end. */
void tanner_radio_receiver_finish(tanner_radio_receiver *r, tanner_radio_packet_sink *sink,
                                  void *user)
{
    r->sink = sink;
    r->user = user;
    r->end = (double)r->input.end;
    uint64_t silence = 0;
    while (!r->is_searching ||
           r->resume < r->end + TANNER_RESUME_MARGIN * r->input.samples_per_symbol)
        silence += advance(r, NULL, SIZE_MAX);
    /* The frames that were decoded just now began before it. */
    r->padding += silence;
    r->end = INFINITY;
    tanner_input_forget(&r->input);
}

void tanner_radio_receiver_watch(tanner_radio_receiver *r, tanner_radio_symbol_sink *sink,
                                 void *user)
{
    r->watcher = sink;
    r->watcher_user = user;
}

const tanner_radio_status *tanner_radio_receiver_status(const tanner_radio_receiver *r)
{
    return &r->status;
}
