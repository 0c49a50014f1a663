/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/message_crc.h"
#include "base/number.h"
#include "base/options.h"
#include "kernels/modem/noise.h"
#include "link/iterative/receiver.h"
#include "simulate/channel.h"
#include "simulate/custom.h"
#include "simulate/looping.h"
#include "simulate/outer.h"
#include "simulate/tally.h"

#include <tanner/pattern.h>

#include <math.h>
#include <string.h>
#include <strings.h>

#define LLR_CHUNK 4096 /* Stays in the first cache on its way to the decoder. */
#define STREAM_ROW 65536
#define ONLY_BITS                                                                                  \
    "a channel of your own turns bits into LLRs; leave out the modulation, the interleaver, "      \
    "rounds and users, or do that work in it"

struct tanner_simulator {
    uint8_t message[TANNER_BIT_DRAW];
    float llr[LLR_CHUNK];
    tanner_tally tally;
    const tanner_code *code; /* NULL for uncoded bits, and then so are the next two. */
    tanner_encoder *encoder;
    tanner_decoder *decoder;
    tanner_channel *channel;
    tanner_modem_path *modem;   /* NULL for BPSK without an interleaver. */
    tanner_loop_path *loop;     /* Where there is one, it replaces the decoder. */
    tanner_outer_path *outer;   /* Or NULL. */
    tanner_custom_path *custom; /* Where there is one, it replaces the channel. */
    tanner_options *given;
    int input; /* As the option says. */
    double rate;
    /* In frames: */
    uint64_t period;  /* So many frames of a block code hold a whole number of masks. */
    uint64_t lead_in; /* At the start of a stream, and not counted. */
    uint64_t least_batch, most_batch;
};

static uint64_t round_to_period(const tanner_simulator *simulator, uint64_t frames)
{
    return (frames + simulator->period - 1) / simulator->period * simulator->period;
}

static bool check_options(const tanner_code *code, const tanner_options *options, tanner_error *err)
{
    for (int id = 0; id < TANNER_OPT_COUNT; id++) {
        if (!tanner_options_has(options, id))
            continue;
        const char *name = tanner_option_at(id)->name;
        if (id == TANNER_OPT_ENDING || id == TANNER_OPT_PADDING)
            return tanner_fail(err, "%s: a simulated message has no end; leave it out", name);
        if (id == TANNER_OPT_OUTPUT || id == TANNER_OPT_SPAN)
            return tanner_fail(err, "%s: a simulation counts decided bits; leave it out", name);
        if (id == TANNER_OPT_KNOWN_BITS)
            return tanner_fail(err, "known_bits: a simulated message has none; leave it out");
        if (id == TANNER_OPT_INVERT)
            return tanner_fail(err,
                               "invert: a simulated channel gives positive for 1; leave it out");
        if (id == TANNER_OPT_THREADS)
            return tanner_fail(err, "threads: a simulator has one; make one for each thread");
        if (!code)
            return tanner_fail(err, "%s: uncoded bits have no decoder; leave it out", name);
    }
    return true;
}

static bool create_coders(tanner_simulator *simulator, const tanner_options *options,
                          tanner_error *err)
{
    tanner_options *decoding = tanner_options_copy(options, err);
    tanner_options *encoding = decoding ? tanner_options_create(err) : NULL;
    /* Errors are counted by position, and a simulated stream never slips. */
    bool fine = encoding && (!simulator->tally.is_stream ||
                             (tanner_options_set(decoding, "ending", "open", err) &&
                              tanner_options_set(decoding, "sync", "off", err)));
    for (int id = 0; fine && id < TANNER_OPT_COUNT; id++)
        if (tanner_option_at(id)->applies_to & TANNER_FOR_ENCODER)
            fine = tanner_options_set(encoding, tanner_option_at(id)->name,
                                      tanner_options_text(decoding, id), err);
    if (fine)
        simulator->decoder = tanner_decoder_create(simulator->code, decoding, err);
    if (simulator->decoder)
        simulator->encoder = tanner_encoder_create(simulator->code, encoding, err);
    tanner_options_destroy(decoding);
    tanner_options_destroy(encoding);
    return simulator->encoder != NULL;
}

static bool apply_mask(tanner_simulator *simulator, const char *mask, tanner_error *err)
{
    tanner_pattern *pattern = tanner_pattern_create(mask, err);
    if (!pattern)
        return false;
    const size_t length = tanner_pattern_length(pattern);
    simulator->rate *= (double)length / (double)tanner_pattern_index(pattern, length);
    if (!simulator->tally.is_stream)
        simulator->period = length / tanner_gcd(length, tanner_code_n(simulator->code));
    tanner_pattern_destroy(pattern);
    return true;
}

static void plan_batches(tanner_simulator *simulator)
{
    const tanner_code *code = simulator->code;
    const size_t frame_bits = simulator->tally.frame_bits;
    size_t least = 1, most = 1;
    if (simulator->tally.is_stream) {
        /* Two windows on, nothing that the decoder holds has met the known bits before time 0. */
        const size_t window =
            tanner_divide_up(tanner_decoder_latency(simulator->decoder), frame_bits);
        simulator->lead_in = 2 * window;
        least = 8 * window;
        most = 128 * window;
    } else if (code && tanner_code_circulant(code) < 64) {
        /* Frames may share the lanes, which run empty at the end of every batch. */
        least = 64;
        most = 2048;
    }
    simulator->least_batch = tanner_max(least, (1 << 15) / frame_bits);
    simulator->most_batch = tanner_max(most, (1 << 23) / frame_bits);
}

static bool set_up(tanner_simulator *simulator, const char *channel, const tanner_options *options,
                   tanner_error *err)
{
    const tanner_code *code = simulator->code;
    const tanner_kernels *kernels = tanner_kernels_select(err);
    simulator->given = tanner_options_copy(options, err);
    if (!kernels || !simulator->given || !check_options(code, options, err))
        return false;
    simulator->tally.kernels = tanner_noise(kernels);
    simulator->tally.is_stream = code && tanner_code_is_convolutional(code);
    simulator->tally.frame_bits = code ? tanner_code_k(code) * (tanner_code_memory(code) + 1) : 1;
    simulator->rate = code ? (double)tanner_code_k(code) / (double)tanner_code_n(code) : 1;
    simulator->tally.crc_bits = tanner_crc_width(tanner_options_choice(options, TANNER_OPT_CRC));
    simulator->period = 1;
    if (code && !create_coders(simulator, options, err))
        return false;
    if (tanner_options_has(options, TANNER_OPT_PUNCTURE) &&
        !apply_mask(simulator, tanner_options_text(options, TANNER_OPT_PUNCTURE), err))
        return false;
    simulator->channel = tanner_channel_create(channel, simulator->rate, err);
    if (!simulator->channel)
        return false;
    simulator->input = tanner_options_choice(options, TANNER_OPT_INPUT);
    if (simulator->input == TANNER_INPUT_BITS &&
        strcmp(tanner_channel_kind(simulator->channel), "erasure") == 0)
        return tanner_fail(err, "input=bits cannot mark an erasure; leave it out");
    plan_batches(simulator);
    return true;
}

tanner_simulator *tanner_simulator_create(const tanner_code *code, const char *channel,
                                          const tanner_options *options, tanner_error *err)
{
    tanner_simulator *simulator = tanner_alloc(1, sizeof *simulator, err);
    if (!simulator)
        return NULL;
    simulator->code = code;
    if (set_up(simulator, channel, options, err))
        return simulator;
    tanner_simulator_destroy(simulator);
    return NULL;
}

void tanner_simulator_destroy(tanner_simulator *simulator)
{
    if (!simulator)
        return;
    tanner_loop_path_destroy(simulator->loop);
    tanner_outer_path_destroy(simulator->outer);
    tanner_free(simulator->custom);
    tanner_options_destroy(simulator->given);
    tanner_channel_destroy(simulator->channel);
    tanner_modem_path_destroy(simulator->modem);
    tanner_encoder_destroy(simulator->encoder);
    tanner_decoder_destroy(simulator->decoder);
    tanner_free(simulator);
}

bool tanner_simulator_add_outer(tanner_simulator *simulator, const char *name, tanner_error *err)
{
    if (strcasecmp(name, "none") == 0)
        return true;
    if (strcasecmp(name, "bch") != 0)
        return tanner_fail(err, "outer: found '%.60s'; use bch or none", name);
    if (!simulator->code || simulator->tally.crc_bits)
        return tanner_fail(err, "outer: bch needs a DVB code without a crc; leave one out");
    if (simulator->outer || simulator->modem || simulator->loop)
        return tanner_fail(err, "outer: add it once, before the modulation and the loop");
    tanner_outer_path *const outer = tanner_outer_path_create(simulator->code, err);
    if (!outer)
        return false;
    const size_t k = tanner_bch_k(outer->bch);
    const double rate = simulator->rate * (double)k / (double)tanner_bch_n(outer->bch);
    tanner_channel *const channel =
        tanner_channel_create(tanner_channel_kind(simulator->channel), rate, err);
    if (!channel) {
        tanner_outer_path_destroy(outer);
        return false;
    }
    tanner_channel_destroy(simulator->channel);
    simulator->channel = channel;
    simulator->outer = outer;
    simulator->rate = rate;
    simulator->tally.frame_bits = k;
    return true;
}

static bool check_demapping(const tanner_channel *channel, const char *demapping, tanner_error *err)
{
    const char *const kind = tanner_channel_kind(channel);
    if (strcmp(demapping, "exact") == 0 ||
        (strcmp(kind, "bsc") != 0 && strcmp(kind, "erasure") != 0))
        return true;
    return tanner_fail(err,
                       "demapping=%s means nothing to the %s channel, which has no demapper; leave "
                       "it out, or use awgn or rayleigh",
                       demapping, kind);
}

bool tanner_simulator_modulate(tanner_simulator *simulator, const tanner_modulation *modulation,
                               tanner_error *err)
{
    if (simulator->custom)
        return tanner_fail(err, ONLY_BITS);
    if (simulator->loop)
        return tanner_fail(err, "the modulation cannot change under a loop; set it first");
    tanner_modem_path *modem = tanner_modem_path_create(modulation, simulator->code, err);
    if (!modem)
        return false;
    const tanner_modulation *settled = &modem->description;
    const bool plain =
        strcmp(settled->constellation, "bpsk") == 0 && strcmp(settled->interleaver, "none") == 0;
    const bool ok =
        check_demapping(simulator->channel, settled->demapping, err) &&
        tanner_channel_modulate(simulator->channel, plain ? NULL : modem->constellation, err);
    if (ok) {
        tanner_modem_path_destroy(simulator->modem);
        simulator->modem = plain ? NULL : modem;
    }
    if (!ok || plain)
        tanner_modem_path_destroy(modem);
    return ok;
}

tanner_modulation tanner_simulator_modulation(const tanner_simulator *simulator)
{
    return simulator->modem ? simulator->modem->description
                            : (tanner_modulation){"bpsk", "exact", "none"};
}

bool tanner_simulator_loop(tanner_simulator *simulator, const tanner_looping *looping,
                           tanner_error *err)
{
    if (simulator->custom)
        return tanner_fail(err, ONLY_BITS);
    if (simulator->outer)
        return tanner_fail(err, "outer: an iterative receiver has no outer code; leave one out");
    tanner_loop_path *loop = tanner_loop_path_create(looping, simulator->code, simulator->given,
                                                     simulator->channel, simulator->modem, err);
    if (!loop)
        return false;
    tanner_loop_path_destroy(simulator->loop);
    simulator->loop = loop;
    /* Users fail together, so only whole frames are independent trials. */
    const size_t frame_bits =
        tanner_max(loop->description.users, 1) * tanner_code_k(simulator->code);
    const size_t together = tanner_receiver_frames(loop->receiver);
    simulator->tally.frame_bits = frame_bits;
    simulator->least_batch = tanner_round_up(tanner_divide_up(1 << 13, frame_bits), together);
    simulator->most_batch = tanner_round_up(tanner_divide_up(1 << 19, frame_bits), together);
    return true;
}

tanner_looping tanner_simulator_looping(const tanner_simulator *simulator)
{
    return simulator->loop ? simulator->loop->description : (tanner_looping){0};
}

tanner_channel *tanner_simulator_channel(const tanner_simulator *simulator)
{
    return simulator->channel;
}

double tanner_simulator_rate(const tanner_simulator *simulator)
{
    return simulator->rate;
}

size_t tanner_simulator_frame_bits(const tanner_simulator *simulator)
{
    return simulator->tally.frame_bits;
}

const tanner_options *tanner_simulator_options(const tanner_simulator *simulator)
{
    if (simulator->loop)
        return tanner_receiver_options(simulator->loop->receiver);
    return simulator->decoder ? tanner_decoder_options(simulator->decoder) : NULL;
}

uint64_t tanner_simulator_batch(const tanner_simulator *simulator, uint64_t first)
{
    /* A run then overshoots its goal by an eighth at most. */
    const uint64_t grown = first / 8 > simulator->least_batch ? first / 8 : simulator->least_batch;
    return round_to_period(simulator,
                           grown < simulator->most_batch ? grown : simulator->most_batch);
}

static void take_report(void *user, const tanner_report *report)
{
    tanner_simulator *simulator = user;
    double iterations = report->iterations;
    if (simulator->outer) {
        const bool ok = tanner_outer_path_receive(simulator->outer, report->bits);
        tanner_tally_add(&simulator->tally, simulator->outer->received, simulator->tally.frame_bits,
                         ok, iterations);
        return;
    }
    if (simulator->tally.is_stream && report->count > 0) {
        /* The report's own figure is rounded up. */
        const double instants = (double)report->count / (double)tanner_code_k(simulator->code);
        const double periods = instants / (double)tanner_code_period(simulator->code);
        iterations =
            (double)report->edge_updates / (periods * (double)tanner_code_ones(simulator->code));
    }
    tanner_tally_add(&simulator->tally, report->bits, report->count, report->ok, iterations);
}

static void take_word(void *user, const tanner_loop_report *report)
{
    tanner_simulator *simulator = user;
    tanner_tally_add(&simulator->tally, report->bits, report->count, report->ok,
                     report->iterations);
}

static void decide(uint8_t *restrict bits, const float *restrict llr, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bits[i] = llr[i] > 0;
}

static void round_to_steps(int8_t *restrict steps, const float *restrict llr, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float value = llr[i] * TANNER_INT8_INPUT_STEPS, magnitude = fabsf(value) + 0.5F;
        steps[i] = (int8_t)copysignf(magnitude < INT8_MAX ? magnitude : INT8_MAX, value);
    }
}

static void receive(void *user, const float *llr, size_t count)
{
    tanner_simulator *simulator = user;
    if (simulator->decoder && simulator->input == TANNER_INPUT_FLOAT) {
        tanner_decoder_push(simulator->decoder, llr, count, take_report, simulator);
        return;
    }
    uint8_t bytes[LLR_CHUNK];
    for (size_t done = 0; done < count; done += LLR_CHUNK) {
        const size_t piece = tanner_min(count - done, LLR_CHUNK);
        if (simulator->input == TANNER_INPUT_INT8)
            round_to_steps((int8_t *)bytes, llr + done, piece);
        else
            decide(bytes, llr + done, piece);
        if (simulator->decoder)
            tanner_decoder_push(simulator->decoder, bytes, piece, take_report, simulator);
        else
            tanner_tally_add(&simulator->tally, bytes, piece, false, 0);
    }
}

bool tanner_simulator_use_channel(tanner_simulator *simulator, tanner_custom_channel *send,
                                  void *user, tanner_error *err)
{
    if (simulator->modem || simulator->loop)
        return tanner_fail(err, ONLY_BITS);
    const double frame = (double)simulator->tally.frame_bits / simulator->rate;
    const size_t row_bits = simulator->code && !simulator->tally.is_stream
                                ? (size_t)llround(frame * (double)simulator->period)
                                : STREAM_ROW;
    tanner_custom_path *const path =
        tanner_custom_path_create(row_bits, send, user, receive, simulator, err);
    if (!path)
        return false;
    tanner_free(simulator->custom);
    simulator->custom = path;
    return true;
}

static bool custom_failed(const tanner_simulator *simulator)
{
    return simulator->custom && tanner_custom_path_failed(simulator->custom);
}

static void send_bits(void *user, const uint8_t *bits, size_t count)
{
    tanner_simulator *simulator = user;
    if (simulator->loop) {
        tanner_loop_path_send(simulator->loop, bits, count);
        return;
    }
    if (simulator->custom) {
        tanner_custom_path_send(simulator->custom, bits, count);
        return;
    }
    if (simulator->modem) {
        tanner_modem_path_send(simulator->modem, simulator->channel, bits, count, receive, user);
        return;
    }
    for (size_t done = 0; done < count; done += LLR_CHUNK) {
        const size_t piece = tanner_min(count - done, LLR_CHUNK);
        tanner_channel_send(simulator->channel, bits + done, piece, simulator->llr);
        receive(simulator, simulator->llr, piece);
    }
}

static void encode_bits(void *user, const uint8_t *bits, size_t count)
{
    tanner_simulator *simulator = user;
    tanner_encoder_push(simulator->encoder, bits, count, send_bits, simulator, NULL);
}

const tanner_counts *tanner_simulator_run(tanner_simulator *simulator, uint64_t seed,
                                          uint64_t first, uint64_t frames, tanner_go_on *go_on,
                                          void *user)
{
    tanner_tally *tally = &simulator->tally;
    tanner_channel_seed(simulator->channel, seed, first);
    tanner_random messages = tanner_channel_messages(simulator->channel);
    tanner_tally_start(tally, messages, simulator->lead_in, frames);
    if (simulator->loop)
        tanner_loop_path_start(simulator->loop, take_word, simulator);
    if (simulator->custom)
        tanner_custom_path_start(simulator->custom, simulator->channel);
    if (simulator->outer)
        simulator->outer->filled = 0;

    /* A stream flows on until the decoder has let go of the last bit that counts. */
    uint64_t left =
        tally->is_stream ? UINT64_MAX : round_to_period(simulator, frames) * tally->frame_bits;
    bool wanted = true;
    while (left > 0 && tally->position < tally->end && !custom_failed(simulator) &&
           (wanted = !go_on || go_on(user))) {
        const size_t count = left < TANNER_BIT_DRAW ? (size_t)left : TANNER_BIT_DRAW;
        tally->kernels->bits(&messages, simulator->message);
        if (simulator->outer)
            tanner_outer_path_send(simulator->outer, simulator->message, count, encode_bits,
                                   simulator);
        else if (simulator->encoder)
            encode_bits(simulator, simulator->message, count);
        else
            send_bits(simulator, simulator->message, count);
        left -= count;
    }
    /* Finishing can only warn of a cut frame or instant, and those are not counted. */
    if (simulator->encoder)
        tanner_encoder_finish(simulator->encoder, send_bits, simulator, NULL);
    if (simulator->custom)
        tanner_custom_path_flush(simulator->custom);
    if (simulator->loop)
        tanner_loop_path_finish(simulator->loop);
    if (simulator->modem)
        tanner_modem_path_finish(simulator->modem, simulator->channel, receive, simulator);
    if (simulator->decoder)
        tanner_decoder_finish(simulator->decoder, take_report, simulator, NULL);
    return wanted && !custom_failed(simulator) ? tanner_tally_finish(tally) : NULL;
}
