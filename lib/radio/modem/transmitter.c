/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/bits.h"
#include "base/error.h"
#include "radio/modem/record.h"
#include "radio/modem/shortening.h"
#include "radio/sync/shaper.h"

#include <string.h>
#include <strings.h>

#define BATCH_GROUPS 32
#define BATCH_SYMBOLS (BATCH_GROUPS * TANNER_GROUP_DATA)
/* A stream's payload has a group for each symbol of its head, up to so many. The head then costs
 * 3%, and lost samples cost no more than the rest of so short a frame. */
#define MOST_FRAME_GROUPS 1024
#define SHORT_BURST_BITS 4096
#define USUAL_PACKET 2048
#define OPEN_END_MEMORIES 4 /* The idle fill that ends a code without a tail. */

struct tanner_radio_transmitter {
    tanner_pool pool;
    tanner_waveform waveform;
    tanner_shaper shaper;
    const tanner_code *code;
    tanner_encoder *encoder;
    const tanner_constellation *constellation;
    size_t symbol_bits;
    tanner_frame_header header;
    tanner_radio_sample_sink *sink;
    void *user;

    uint8_t *record, *message;
    uint8_t *encoded; /* A codeword, or a frame of a stream. */
    tanner_shortening shortening;
    uint8_t *word_message;
    size_t frame_instants, encoded_bits; /* No instants means bursts. */
    uint64_t streamed_bits;
    bool is_streaming;

    /* The payload goes on in batches of bits. */
    size_t batch_bits, payload_bits, groups;
    uint8_t batch[BATCH_SYMBOLS * TANNER_MOST_SYMBOL_BITS];
    tanner_iq data[BATCH_SYMBOLS], symbols[TANNER_LONGEST_HEAD];
    tanner_iq turns[TANNER_LONGEST_HEAD], turned[TANNER_LONGEST_HEAD];
};

static const uint8_t zeros[BATCH_SYMBOLS];

static bool choose_modulation(tanner_radio_transmitter *t, const char *name, tanner_error *err)
{
    for (uint32_t i = 0; i < TANNER_MODULATIONS; i++)
        if (strcasecmp(name, tanner_radio_modulation_name(i)) == 0) {
            t->header.modulation = i;
            t->constellation = t->waveform.constellations[i];
            t->symbol_bits = tanner_constellation_bits(t->constellation);
            return true;
        }
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "modulation: the modem has no '%.60s'; use one of:", name);
    for (size_t i = 0; i < TANNER_MODULATIONS; i++)
        tanner_error_append(err, " %s", tanner_radio_modulation_name(i));
    return false;
}

/* Gives a header's bit `margin` times twice the energy of a payload's. The header's short code
 * needs that to be the safer of the two. */
static uint32_t choose_copies(const tanner_radio_transmitter *t, double margin)
{
    const double symbols_per_bit =
        (double)tanner_code_n(t->code) / (double)(tanner_code_k(t->code) * t->symbol_bits);
    uint32_t choice = 0;
    while (choice + 1 < TANNER_COPY_CHOICES &&
           tanner_header_copies[choice] < 0.95 * margin * symbols_per_bit)
        choice++;
    return choice;
}

static bool prepare_stream(tanner_radio_transmitter *t, tanner_error *err)
{
    const size_t n = tanner_code_n(t->code), multiple = tanner_instant_multiple(t->code);
    t->header.copy_choice = choose_copies(t, 2);
    const size_t groups = tanner_min(tanner_head_symbols(t->header.copy_choice), MOST_FRAME_GROUPS);
    const size_t wanted = groups * TANNER_GROUP_DATA * t->symbol_bits / n;
    if (multiple > TANNER_LONGEST_LENGTH)
        return tanner_fail(err,
                           "%s: a frame must hold a multiple of 8 instants and of the period, %zu, "
                           "and at most %d; use a code with a shorter period",
                           tanner_code_name(t->code), tanner_code_period(t->code),
                           TANNER_LONGEST_LENGTH);
    t->frame_instants =
        tanner_max(tanner_min(wanted, TANNER_LONGEST_LENGTH) / multiple, 1) * multiple;
    t->encoded = tanner_pool_alloc(&t->pool, t->frame_instants, n, err);

    tanner_options *const options = tanner_options_create(err);
    if (options &&
        (tanner_code_tail(t->code) || tanner_options_set(options, "ending", "open", err)))
        t->encoder = tanner_encoder_create(t->code, options, err);
    tanner_options_destroy(options);
    return t->encoder && t->encoded;
}

static bool prepare_bursts(tanner_radio_transmitter *t, tanner_error *err)
{
    t->encoded = tanner_pool_alloc(&t->pool, tanner_code_n(t->code), 1, err);
    t->word_message = tanner_pool_alloc(&t->pool, tanner_code_k(t->code), 1, err);
    t->encoder = tanner_encoder_create(t->code, NULL, err);
    return t->encoder && tanner_shortening_init(&t->shortening, t->code, &t->pool, err);
}

tanner_radio_transmitter *tanner_radio_transmitter_create(const tanner_code *code,
                                                          const char *modulation,
                                                          double samples_per_symbol,
                                                          tanner_error *err)
{
    if (!tanner_check_samples_per_symbol(samples_per_symbol, TANNER_RADIO_MIN_SAMPLES, err))
        return NULL;
    tanner_radio_transmitter *const t = tanner_alloc(1, sizeof *t, err);
    if (!t)
        return NULL;
    bool is_builtin;
    t->code = code;
    t->record = tanner_pool_alloc(&t->pool, TANNER_LONGEST_RECORD, 1, err);
    t->message = tanner_pool_alloc(&t->pool, TANNER_LONGEST_RECORD, 8, err);
    if (!t->pool.failed && tanner_waveform_init(&t->waveform, err) &&
        choose_modulation(t, modulation, err) &&
        tanner_code_id(&t->waveform, code, &t->header.code, &is_builtin, err) &&
        tanner_shaper_init(&t->shaper, samples_per_symbol, TANNER_RADIO_ROLL_OFF,
                           TANNER_RADIO_AMPLITUDE, &t->pool, err) &&
        (tanner_code_is_convolutional(code) ? prepare_stream(t, err) : prepare_bursts(t, err)))
        return t;
    tanner_radio_transmitter_destroy(t);
    return NULL;
}

void tanner_radio_transmitter_destroy(tanner_radio_transmitter *t)
{
    if (!t)
        return;
    tanner_encoder_destroy(t->encoder);
    tanner_waveform_free(&t->waveform);
    tanner_pool_free(&t->pool);
    tanner_free(t);
}

size_t tanner_radio_transmitter_packet_size(const tanner_radio_transmitter *t)
{
    const size_t framing = TANNER_RECORD_POSITION + TANNER_RECORD_CRC;
    if (t->frame_instants)
        return USUAL_PACKET;
    const size_t bytes = tanner_round_up(8 * USUAL_PACKET, tanner_code_k(t->code)) / 8;
    return tanner_min(bytes - framing, TANNER_RADIO_MAX_PACKET);
}

static void send_symbols(tanner_radio_transmitter *t, size_t groups)
{
    const size_t count = groups * TANNER_PHASE_GROUP;
    tanner_write_turns(&t->waveform, t->turns, t->groups * TANNER_PHASE_GROUP, count);
    t->shaper.kernels->multiply(t->turned, t->symbols, t->turns, count, false);
    tanner_shaper_push(&t->shaper, t->turned, count, t->sink, t->user);
    t->groups += groups;
}

static void begin_frame(tanner_radio_transmitter *t)
{
    t->groups = t->payload_bits = 0;
    tanner_make_head(&t->waveform, &t->header, t->symbols);
    send_symbols(t, tanner_head_symbols(t->header.copy_choice) / TANNER_PHASE_GROUP);
    t->header.sequence = (t->header.sequence + 1) % TANNER_SEQUENCES;
}

/* Fills up the last group with zeros. */
static void send_batch(tanner_radio_transmitter *t)
{
    const size_t groups = tanner_divide_up(t->batch_bits, TANNER_GROUP_DATA * t->symbol_bits);
    const size_t symbols = groups * TANNER_GROUP_DATA, bits = symbols * t->symbol_bits;
    memset(t->batch + t->batch_bits, 0, bits - t->batch_bits);
    tanner_scramble_bits(t->waveform.scrambler, TANNER_PAYLOAD_SCRAMBLING + t->payload_bits,
                         t->batch, bits);
    tanner_map(t->constellation, t->batch, symbols, (float *)t->data, NULL);
    tanner_insert_pilots(&t->waveform, t->symbols, t->data, t->groups, groups);
    send_symbols(t, groups);
    t->payload_bits += bits;
    t->batch_bits = 0;
}

static void send_bits(tanner_radio_transmitter *t, const uint8_t *bits, size_t count)
{
    const size_t room = BATCH_SYMBOLS * t->symbol_bits;
    for (size_t taken; count > 0; bits += taken, count -= taken) {
        taken = tanner_min(count, room - t->batch_bits);
        memcpy(t->batch + t->batch_bits, bits, taken);
        t->batch_bits += taken;
        if (t->batch_bits == room)
            send_batch(t);
    }
}

static void send_codeword(tanner_radio_transmitter *t, const tanner_word_shape *shape,
                          const uint8_t *message)
{
    const size_t n = tanner_code_n(t->code), k = tanner_code_k(t->code);
    memcpy(t->word_message, message, shape->message_bits);
    memset(t->word_message + shape->message_bits, 0, k - shape->message_bits);
    tanner_codewords_encode(&(tanner_codewords){t->code, 1, k, false}, t->encoder, t->word_message,
                            t->encoded, NULL);
    for (size_t i = 0, kept = 0; shape->sent_bits < n && i < n; i++) {
        t->encoded[kept] = t->encoded[i];
        kept += shape->llrs[i] == 0;
    }
    send_bits(t, t->encoded, shape->sent_bits);
    send_bits(t, zeros, shape->symbols * t->symbol_bits - shape->sent_bits);
}

/* Long bursts can afford a safer header, and their codes tend to work at a lower SNR. */
static void send_burst(tanner_radio_transmitter *t, const uint8_t *message, size_t bits)
{
    tanner_shortening_plan(&t->shortening, bits, t->symbol_bits);
    t->header.copy_choice =
        choose_copies(t, t->shortening.symbols * t->symbol_bits > SHORT_BURST_BITS ? 2 : 1);
    tanner_shaper_begin(&t->shaper, tanner_frame_symbols(&t->header, t->shortening.symbols));
    begin_frame(t);
    for (size_t word = 0; word < t->shortening.words.count; word++) {
        const tanner_word_shape *const shape = tanner_word_shape_at(&t->shortening, word);
        send_codeword(t, shape, message);
        message += shape->message_bits;
    }
    send_batch(t);
    tanner_shaper_end(&t->shaper, t->sink, t->user);
}

static void send_stream_frame(tanner_radio_transmitter *t)
{
    t->header.length = (uint32_t)(t->encoded_bits / tanner_code_n(t->code));
    begin_frame(t);
    send_bits(t, t->encoded, t->encoded_bits);
    send_batch(t);
    t->header.flags = 0;
    t->encoded_bits = 0;
}

static void collect_stream(void *user, const uint8_t *bits, size_t count)
{
    tanner_radio_transmitter *const t = user;
    const size_t room = t->frame_instants * tanner_code_n(t->code);
    for (size_t taken; count > 0; bits += taken, count -= taken) {
        taken = tanner_min(count, room - t->encoded_bits);
        memcpy(t->encoded + t->encoded_bits, bits, taken);
        t->encoded_bits += taken;
        if (t->encoded_bits == room) {
            send_stream_frame(t);
            tanner_shaper_flush(&t->shaper, t->sink, t->user);
        }
    }
}

static void stream_bits(tanner_radio_transmitter *t, const uint8_t *bits, size_t count)
{
    if (!t->is_streaming) {
        t->is_streaming = true;
        t->header.flags = TANNER_FIRST_FRAME;
        t->streamed_bits = 0;
        tanner_shaper_begin(&t->shaper, 0);
    }
    t->streamed_bits += count;
    tanner_encoder_push(t->encoder, bits, count, collect_stream, t, NULL);
}

static void stream_zeros(tanner_radio_transmitter *t, size_t count)
{
    for (size_t taken; count > 0; count -= taken) {
        taken = tanner_min(count, sizeof zeros);
        stream_bits(t, zeros, taken);
    }
}

bool tanner_radio_transmitter_push(tanner_radio_transmitter *t, const uint8_t *data, size_t size,
                                   const tanner_radio_position *position,
                                   tanner_radio_sample_sink *sink, void *user, tanner_error *err)
{
    if (size > TANNER_RADIO_MAX_PACKET)
        return tanner_fail(err, "a packet has %zu bytes; cut it into packets of at most %d", size,
                           TANNER_RADIO_MAX_PACKET);
    if (position && position->offset > TANNER_LARGEST_OFFSET)
        return tanner_fail(err, "a packet's offset is %llu; begin a new transfer before 2^47",
                           (unsigned long long)position->offset);
    t->sink = sink;
    t->user = user;
    const size_t length = tanner_record_write(&t->waveform, t->record, data, size, position);
    tanner_unpack_bits(t->record, length, t->message);
    if (t->frame_instants) {
        stream_bits(t, t->message, 8 * length);
        return true;
    }
    t->header.flags = position ? TANNER_HAS_POSITION : 0;
    t->header.length = (uint32_t)size;
    send_burst(t, t->message + 8 * TANNER_RECORD_PREFIX, 8 * (length - TANNER_RECORD_PREFIX));
    return true;
}

void tanner_radio_transmitter_idle(tanner_radio_transmitter *t, tanner_radio_sample_sink *sink,
                                   void *user)
{
    const size_t frame_bits = t->frame_instants * tanner_code_k(t->code);
    t->sink = sink;
    t->user = user;
    if (frame_bits)
        stream_zeros(t, frame_bits - (t->is_streaming ? t->streamed_bits % frame_bits : 0));
}

void tanner_radio_transmitter_finish(tanner_radio_transmitter *t, tanner_radio_sample_sink *sink,
                                     void *user)
{
    if (!t->is_streaming)
        return;
    t->sink = sink;
    t->user = user;
    if (!tanner_code_tail(t->code))
        stream_zeros(t, OPEN_END_MEMORIES * tanner_code_memory(t->code) * tanner_code_k(t->code));
    tanner_encoder_finish(t->encoder, collect_stream, t, NULL);
    t->header.flags |= TANNER_LAST_FRAME;
    send_stream_frame(t);
    tanner_shaper_end(&t->shaper, sink, user);
    t->is_streaming = false;
}
