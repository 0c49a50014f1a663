/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The decoder that users see. LLRs pass the LLR input, the synchroniser of a stream, and the
 * depuncturer on their way to an engine. Its reports come back through the synchroniser and the
 * output stage. */
#include "base/error.h"
#include "decode/block/frame_plan.h"
#include "decode/io/llr_input.h"
#include "decode/io/output.h"
#include "decode/io/shortened.h"
#include "decode/stream/sync/sync.h"
#include "kernels/decode/lanes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

struct tanner_decoder {
    const tanner_code *code;
    const tanner_kernels *kernels;
    tanner_options *options;
    tanner_settings settings;
    tanner_pool memory; /* The stages allocate here. */

    tanner_llr_input input;
    tanner_sync *sync; /* NULL for frames, and with sync=off. */
    tanner_depuncturer depuncturer;
    tanner_diagnosis diagnosis;
    tanner_output_stage output;

    tanner_outlet out; /* Where the reports of the present call go. */
};

static void open_outlet(tanner_decoder *d, tanner_report_sink *sink, void *user)
{
    d->out = tanner_diagnosis_open(&d->diagnosis,
                                   tanner_output_open(&d->output, (tanner_outlet){sink, user}));
}

static void take_llrs(void *decoder, const float *llrs, size_t count)
{
    tanner_decoder *const d = decoder;
    if (d->sync)
        tanner_sync_push(d->sync, llrs, count, d->out);
    else
        tanner_depuncturer_push(&d->depuncturer, llrs, count, d->out);
}

static size_t take_int8(void *decoder, const int8_t *llrs, size_t count)
{
    tanner_decoder *const d = decoder;
    return tanner_depuncturer_push_int8(&d->depuncturer, llrs, count, d->out);
}

size_t tanner_decoder_input_size(const tanner_decoder *d)
{
    return d->input.type == TANNER_INPUT_FLOAT ? sizeof(float) : 1;
}

size_t tanner_decoder_output_size(const tanner_decoder *d)
{
    return d->settings.output == TANNER_OUTPUT_BITS ? 1 : sizeof(float);
}

void tanner_decoder_push(tanner_decoder *d, const void *soft, size_t count,
                         tanner_report_sink *sink, void *user)
{
    open_outlet(d, sink, user);
    d->depuncturer.engine->offered =
        (d->depuncturer.staged + d->input.held + count) / tanner_code_n(d->code);
    tanner_llr_input_push(&d->input, soft, count);
}

bool tanner_decoder_is_waiting(const tanner_decoder *d)
{
    return d->depuncturer.engine->waiting > 0;
}

void tanner_decoder_flush(tanner_decoder *d, tanner_report_sink *sink, void *user)
{
    open_outlet(d, sink, user);
    if (d->sync)
        tanner_sync_flush(d->sync, d->out);
    else if (tanner_decoder_is_waiting(d))
        d->depuncturer.engine->flush(d->depuncturer.engine, d->out);
}

tanner_outcome tanner_decoder_realign(tanner_decoder *d, tanner_report_sink *sink, void *user,
                                      tanner_error *err)
{
    open_outlet(d, sink, user);
    tanner_llr_input_release_held(&d->input);
    return d->sync ? tanner_sync_realign(d->sync, d->out, err)
                   : tanner_depuncturer_realign(&d->depuncturer, d->out, err);
}

tanner_outcome tanner_decoder_finish(tanner_decoder *d, tanner_report_sink *sink, void *user,
                                     tanner_error *err)
{
    open_outlet(d, sink, user);
    tanner_llr_input_release_held(&d->input);
    tanner_outcome outcome =
        d->sync ? tanner_sync_finish(d->sync, d->out, err)
                : tanner_depuncturer_finish(&d->depuncturer, d->settings.terminated, d->out, err);
    outcome = tanner_output_finish(&d->output, outcome, err);
    if (d->input.saw_bytes) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "input=bits takes one bit to a byte, 0 or 1, but there were others, of "
                         "which the lowest bit was taken; unpack bytes into bits first");
        outcome = TANNER_FAILED;
    }
    tanner_llr_input_restart(&d->input);
    d->diagnosis.has_finished = true;
    return outcome;
}

bool tanner_decoder_warning(tanner_decoder *d, tanner_error *warning)
{
    return tanner_diagnosis_warning(&d->diagnosis, &d->settings, d->kernels, warning);
}

void tanner_decoder_forget_input(tanner_decoder *d)
{
    tanner_diagnosis_forget(&d->diagnosis);
}

static bool measures_scale(const tanner_options *options)
{
    return isnan(tanner_options_number(options, TANNER_OPT_SCALE));
}

static bool check_own_options(const tanner_options *options, tanner_error *err)
{
    const int output = tanner_options_choice(options, TANNER_OPT_OUTPUT);
    if (tanner_options_has(options, TANNER_OPT_SPAN) &&
        (output == TANNER_OUTPUT_BITS || output == TANNER_OUTPUT_WORD))
        return tanner_fail(err,
                           "span=%s is for soft output; leave it out, or use output=posterior or "
                           "output=extrinsic",
                           tanner_options_text(options, TANNER_OPT_SPAN));
    if (measures_scale(options) &&
        tanner_options_choice(options, TANNER_OPT_INPUT) == TANNER_INPUT_BITS)
        return tanner_fail(err, "scale=auto has nothing to measure in input=bits; leave it out");
    return true;
}

static bool build(tanner_decoder *d, const tanner_options *options, tanner_syndromes syndromes,
                  tanner_error *err)
{
    d->kernels = tanner_kernels_select(err);
    if (d->kernels)
        d->options = tanner_settings_resolve(&d->settings, d->code, options, err);
    d->settings.syndromes = syndromes;
    if (!d->options || !check_own_options(d->options, err) ||
        !tanner_depuncturer_init(&d->depuncturer, d->code, &d->settings, d->kernels, err))
        return false;
    d->input = (tanner_llr_input){.depuncturer = &d->depuncturer,
                                  .kernels = d->kernels,
                                  .diagnosis = &d->diagnosis,
                                  .sink = take_llrs,
                                  .int8_sink = take_int8,
                                  .user = d,
                                  .type = tanner_options_choice(options, TANNER_OPT_INPUT),
                                  .measures = measures_scale(options),
                                  .inverts = tanner_options_choice(options, TANNER_OPT_INVERT)};
    tanner_llr_input_init(&d->input, &d->memory, err);
    tanner_diagnosis_init(&d->diagnosis, d->code, d->input.type == TANNER_INPUT_BITS, &d->memory,
                          err);
    d->depuncturer.sample = &d->diagnosis.sample;
    tanner_output_init(&d->output, d->code, &d->settings, d->depuncturer.engine->longest_report,
                       &d->memory, err);
    if (!tanner_code_is_convolutional(d->code) || !tanner_options_choice(options, TANNER_OPT_SYNC))
        return !d->memory.failed;
    d->sync = tanner_sync_create(&d->depuncturer, &d->settings, d->kernels, &d->memory, err);
    return d->sync;
}

static tanner_decoder *create(const tanner_code *code, const tanner_options *options,
                              tanner_syndromes syndromes, tanner_error *err)
{
    tanner_decoder *const d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    d->code = code;
    if (build(d, options, syndromes, err))
        return d;
    tanner_decoder_destroy(d);
    return NULL;
}

tanner_decoder *tanner_decoder_create(const tanner_code *code, const tanner_options *options,
                                      tanner_error *err)
{
    return create(code, options, (tanner_syndromes){0}, err);
}

tanner_decoder *tanner_decoder_create_for_syndromes(const tanner_code *code,
                                                    const tanner_options *options,
                                                    tanner_syndrome_source *source, void *user,
                                                    tanner_error *err)
{
    return create(code, options, (tanner_syndromes){source, user}, err);
}

void tanner_decoder_destroy(tanner_decoder *d)
{
    if (!d)
        return;
    tanner_sync_release(d->sync);
    tanner_depuncturer_release(&d->depuncturer);
    tanner_pool_free(&d->memory);
    tanner_options_destroy(d->options);
    tanner_free(d);
}

static bool differ(const tanner_options *a, const tanner_options *b, tanner_option_id id)
{
    return strcmp(tanner_options_text(a, id), tanner_options_text(b, id)) != 0;
}

static bool refuse_changes(const tanner_decoder *d, const tanner_options *wanted, uint64_t fixed,
                           tanner_error *err)
{
    for (tanner_option_id id = 0; id < TANNER_OPT_COUNT; id++)
        if ((fixed >> id & 1) && differ(d->options, wanted, id))
            return tanner_fail(err,
                               "%s cannot change from '%.60s' to '%.60s' in a running %sdecoder; "
                               "make a new one",
                               tanner_option_at(id)->name, tanner_options_text(d->options, id),
                               tanner_options_text(wanted, id),
                               tanner_code_is_convolutional(d->code) ? "stream " : "");
    return true;
}

static uint64_t fixed_options(const tanner_decoder *d, const tanner_settings *wanted)
{
    uint64_t fixed = TANNER_OPTION_BIT(ENDING) | TANNER_OPTION_BIT(PADDING) |
                     TANNER_OPTION_BIT(PUNCTURE) | TANNER_OPTION_BIT(INPUT) |
                     TANNER_OPTION_BIT(OUTPUT) | TANNER_OPTION_BIT(SPAN);
    if (!tanner_code_is_convolutional(d->code))
        return fixed;
    /* Undecided bits cannot pass from one type of engine to another. */
    if (wanted->engine_type != d->settings.engine_type)
        fixed |= TANNER_OPTION_BIT(SCHEDULE);
    else if (wanted->one_pick != d->settings.one_pick)
        fixed |= TANNER_OPTION_BIT(PICKS);
    if (!wanted->may_widen || !wanted->in_float)
        fixed |= TANNER_OPTION_BIT(PRECISION);
    return fixed | TANNER_OPTION_BIT(WINDOW) | TANNER_OPTION_BIT(THREADS) | TANNER_OPTION_BIT(SYNC);
}

/* The undecided bits of a stream may go over to float, but int8 could not hold them again. So
 * precision=auto leaves a serial schedule in float once it is there. */
static tanner_options *resolve_update(const tanner_decoder *d, tanner_settings *settings,
                                      const tanner_options *options, tanner_error *err)
{
    if (!d->settings.may_widen || !d->settings.in_float ||
        tanner_options_has(options, TANNER_OPT_PRECISION))
        return tanner_settings_resolve(settings, d->code, options, err);
    tanner_options *const in_float = tanner_options_copy(options, err);
    tanner_options *const settled =
        in_float && tanner_options_set(in_float, "precision", "float", err)
            ? tanner_settings_resolve(settings, d->code, in_float, err)
            : NULL;
    tanner_options_destroy(in_float);
    return settled;
}

static bool retune(tanner_decoder *d, const tanner_settings *settings, tanner_error *err)
{
    if (tanner_code_is_convolutional(d->code))
        return d->depuncturer.engine->retune(d->depuncturer.engine, settings, err);
    tanner_engine *const engine = tanner_engine_for(d->code, settings, d->kernels, err);
    if (!engine)
        return false;
    tanner_engine_destroy(d->depuncturer.engine);
    d->depuncturer.engine = engine;
    return true;
}

/* Returns whether the decoder has taken over the `settled` options. */
static bool adopt(tanner_decoder *d, tanner_options *settled, const tanner_settings *settings,
                  tanner_report_sink *sink, void *user, tanner_error *err)
{
    open_outlet(d, sink, user);
    if (!measures_scale(settled))
        tanner_llr_input_release_held(&d->input);
    tanner_decoder_flush(d, sink, user);
    if (!retune(d, settings, err))
        return false;
    tanner_options_destroy(d->options);
    d->options = settled;
    d->settings = *settings;
    d->input.measures = measures_scale(settled);
    d->input.inverts = tanner_options_choice(settled, TANNER_OPT_INVERT);
    return true;
}

bool tanner_decoder_update(tanner_decoder *d, const tanner_options *options,
                           tanner_report_sink *sink, void *user, tanner_error *err)
{
    tanner_settings settings;
    tanner_options *const settled = resolve_update(d, &settings, options, err);
    settings.syndromes = d->settings.syndromes;
    const bool allowed = settled && check_own_options(settled, err) &&
                         refuse_changes(d, settled, fixed_options(d, &settings), err);
    const bool same = allowed && settings.shortcuts == d->settings.shortcuts &&
                      refuse_changes(d, settled, UINT64_MAX, NULL);
    if (allowed && !same && adopt(d, settled, &settings, sink, user, err))
        return true;
    tanner_options_destroy(settled);
    return same;
}

uint64_t tanner_decoder_output_index(const tanner_decoder *d, uint64_t index)
{
    const uint64_t bit =
        tanner_depuncturer_output_index(&d->depuncturer, (int64_t)index, d->output.spans_sent);
    if (!d->settings.word || d->settings.output != TANNER_OUTPUT_BITS)
        return bit;
    const size_t k = tanner_code_k(d->code), within = bit % k;
    return bit / k * tanner_code_columns(d->code) +
           (within ? tanner_code_rising_info(d->code)[within] : 0);
}

size_t tanner_decoder_latency(const tanner_decoder *d)
{
    const tanner_engine *const engine = d->depuncturer.engine;
    const bool measured_stream = d->input.measures && tanner_code_is_convolutional(d->code);
    const size_t block =
        (size_t)ceil(TANNER_SNR_BLOCK * tanner_sent_rate(&d->depuncturer)) + tanner_code_k(d->code);
    return engine->latency + (d->settings.marked ? engine->longest_report : 0) +
           (measured_stream ? block : 0);
}

const tanner_options *tanner_decoder_options(const tanner_decoder *d)
{
    return d->options;
}

size_t tanner_decoder_describe(const tanner_code *code, char *text, size_t size)
{
    const tanner_kernels *const kernels = tanner_kernels_select(NULL);
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t z = graph->z, width = kernels ? tanner_byte_lanes(kernels)->width : TANNER_LANES;
    const size_t frames = tanner_frames_in_lanes(graph, width);
    if (tanner_code_period(code) > 1)
        return snprintf(text, size, "across periods, %d at once; flooding goes along time",
                        TANNER_LANES);
    if (tanner_code_is_convolutional(code))
        return snprintf(text, size, "along time, %d instants at once", TANNER_LANES);
    if (z == 1)
        return snprintf(text, size, "across frames, %zu at once", frames);
    if (frames == 1)
        return snprintf(text, size, "within one frame, %zu checks at once", z);
    return snprintf(text, size,
                    "within one frame, %zu checks at once, and up to %zu frames side by side", z,
                    frames);
}
