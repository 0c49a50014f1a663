/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What both kinds of encoder share: gathering whole frames or instants (*units*), the ends of a
 * message, and the puncture mask. */
#include "code/encode/engines.h"

#include "base/message_crc.h"
#include "base/options.h"
#include "code/code.h"
#include "kernels/bytes/slices.h"

#include <tanner/pattern.h>

#include <inttypes.h>
#include <string.h>

struct tanner_encoder {
    tanner_pool pool;
    const tanner_code *code;
    const tanner_slice_kernels *slices;
    tanner_block_engine *block; /* One of the two engines is set. */
    tanner_stream_engine *stream;
    tanner_pattern *pattern; /* Or NULL. */
    bool terminated, marked;
    tanner_message_crc crc;
    uint64_t overwritten; /* 1 + the last frame in which the CRC has replaced other bits, or 0. */

    uint8_t *message, *encoded, *punctured;
    size_t batch;   /* Units that the buffers hold. */
    size_t waiting; /* Bits in `message`. */
    uint64_t units; /* Encoded since the message began. */
    /* Where the mask last began: the message bits taken, the units encoded and the bits sent. */
    uint64_t origin_bits, origin_units, origin_sent;
};

static bool set_up(tanner_encoder *encoder, const tanner_options *options, tanner_error *err)
{
    const tanner_code *code = encoder->code;
    const tanner_kernels *kernels = tanner_kernels_select(err);
    if (!kernels)
        return false;
    encoder->slices = tanner_slices(kernels);
    encoder->marked = tanner_options_choice(options, TANNER_OPT_PADDING) == TANNER_PADDING_MARKED;
    encoder->terminated = code->memory && tanner_options_choice(options, TANNER_OPT_ENDING) ==
                                              TANNER_ENDING_TERMINATED;
    if (tanner_options_has(options, TANNER_OPT_CRC))
        tanner_message_crc_init(&encoder->crc, tanner_options_choice(options, TANNER_OPT_CRC));
    if (tanner_options_has(options, TANNER_OPT_PUNCTURE)) {
        encoder->pattern =
            tanner_pattern_create(tanner_options_text(options, TANNER_OPT_PUNCTURE), err);
        if (!encoder->pattern)
            return false;
    }
    if (code->memory)
        encoder->stream = tanner_stream_engine_create(code, kernels, &encoder->pool, err);
    else
        encoder->block = tanner_block_engine_create(code, kernels, &encoder->pool, err);
    if (!encoder->stream && !encoder->block)
        return false;
    encoder->batch =
        encoder->block ? tanner_block_engine_batch(encoder->block) : TANNER_STREAM_BATCH;
    encoder->message = tanner_pool_alloc(&encoder->pool, encoder->batch, code->k, err);
    encoder->encoded = tanner_pool_alloc(&encoder->pool, encoder->batch, code->n, err);
    encoder->punctured =
        tanner_pool_alloc(&encoder->pool, encoder->pattern ? encoder->batch : 0, code->n, err);
    return !encoder->pool.failed;
}

tanner_encoder *tanner_encoder_create(const tanner_code *code, const tanner_options *options,
                                      tanner_error *err)
{
    if (!tanner_options_check_use(options, TANNER_FOR_ENCODER, err) ||
        !tanner_code_check_ending(code, options, err) || !tanner_code_check_crc(code, options, err))
        return NULL;
    tanner_encoder *encoder = tanner_alloc(1, sizeof *encoder, err);
    if (!encoder)
        return NULL;
    encoder->code = code;
    if (set_up(encoder, options, err))
        return encoder;
    tanner_encoder_destroy(encoder);
    return NULL;
}

void tanner_encoder_destroy(tanner_encoder *encoder)
{
    if (!encoder)
        return;
    tanner_pattern_destroy(encoder->pattern);
    tanner_pool_free(&encoder->pool);
    tanner_free(encoder);
}

/* Encodes the whole units that are waiting. */
static void flush(tanner_encoder *encoder, tanner_bit_sink *sink, void *user)
{
    const size_t k = encoder->code->k, n = encoder->code->n, units = encoder->waiting / k;
    if (units == 0)
        return;
    for (size_t f = 0; encoder->crc.kind && f < units; f++)
        if (!tanner_message_crc_fill(&encoder->crc, encoder->message + f * k, k))
            encoder->overwritten = encoder->units + f + 1;
    if (encoder->block)
        tanner_block_engine_run(encoder->block, encoder->message, units, encoder->encoded);
    else
        tanner_stream_engine_run(encoder->stream, encoder->message, units, encoder->encoded);
    encoder->waiting -= units * k;
    memcpy(encoder->message, encoder->message + units * k, encoder->waiting);

    const uint8_t *sent = encoder->encoded;
    size_t count = units * n;
    if (encoder->pattern) {
        count = tanner_puncture(encoder->pattern, (encoder->units - encoder->origin_units) * n,
                                sent, count, encoder->punctured);
        sent = encoder->punctured;
    }
    encoder->units += units;
    if (count)
        sink(user, sent, count);
}

static uint64_t bits_taken(const tanner_encoder *encoder)
{
    return encoder->origin_bits + (encoder->units - encoder->origin_units) * encoder->code->k +
           encoder->waiting;
}

static bool check_overwritten(tanner_encoder *encoder, tanner_error *err)
{
    const uint64_t frame = encoder->overwritten;
    encoder->overwritten = 0;
    return frame == 0 ||
           tanner_fail(err,
                       "the CRC has overwritten data in frame %" PRIu64
                       "; with crc, each message of %zu bits must end in %zu zeros, or in its CRC",
                       frame - 1, encoder->code->k, encoder->crc.width);
}

bool tanner_encoder_push(tanner_encoder *encoder, const uint8_t *bits, size_t count,
                         tanner_bit_sink *sink, void *user, tanner_error *err)
{
    const size_t k = encoder->code->k;
    const uint64_t first = bits_taken(encoder);
    bool clean = true;
    for (size_t done = 0; done < count;) {
        const size_t taken = tanner_min(count - done, encoder->batch * k - encoder->waiting);
        clean &=
            encoder->slices->copy_bits(encoder->message + encoder->waiting, bits + done, taken);
        encoder->waiting += taken;
        done += taken;
        flush(encoder, sink, user);
    }
    const bool kept = check_overwritten(encoder, err);
    for (size_t i = 0; !clean && i < count; i++)
        if (bits[i] > 1)
            return tanner_fail(err,
                               "byte %" PRIu64 " of the message is %d, but a byte must hold one "
                               "bit, 0 or 1; unpack bytes into bits first",
                               first + i, bits[i]);
    return kept;
}

static void fill_with_zeros(tanner_encoder *encoder, tanner_bit_sink *sink, void *user)
{
    if (encoder->waiting == 0)
        return;
    memset(encoder->message + encoder->waiting, 0, encoder->code->k - encoder->waiting);
    encoder->waiting = encoder->code->k;
    flush(encoder, sink, user);
}

static uint64_t sent_before(const tanner_encoder *encoder, uint64_t position)
{
    return encoder->origin_sent +
           (encoder->pattern ? tanner_pattern_index(encoder->pattern, position) : position);
}

tanner_outcome tanner_encoder_realign(tanner_encoder *encoder, tanner_bit_sink *sink, void *user,
                                      tanner_error *err)
{
    const size_t partial = encoder->waiting;
    const uint64_t taken = bits_taken(encoder);
    fill_with_zeros(encoder, sink, user);
    encoder->origin_sent =
        sent_before(encoder, (encoder->units - encoder->origin_units) * encoder->code->n);
    encoder->origin_units = encoder->units;
    encoder->origin_bits = taken;
    if (!check_overwritten(encoder, err))
        return TANNER_FAILED;
    if (partial == 0)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "a new start comes after %" PRIu64 " message bits, %zu into %s of %zu, which "
                     "is filled with zeros",
                     taken, partial, encoder->block ? "a frame" : "an instant", encoder->code->k);
    return TANNER_WARNING;
}

tanner_outcome tanner_encoder_finish(tanner_encoder *encoder, tanner_bit_sink *sink, void *user,
                                     tanner_error *err)
{
    const size_t k = encoder->code->k, partial = encoder->waiting;
    if (encoder->marked)
        encoder->message[encoder->waiting++] = 1;
    fill_with_zeros(encoder, sink, user);
    if (encoder->terminated)
        tanner_encoder_push(encoder, tanner_stream_engine_tail(encoder->stream),
                            tanner_code_tail(encoder->code) * k, sink, user, NULL);
    if (encoder->stream)
        tanner_stream_engine_reset(encoder->stream);
    encoder->units = encoder->origin_bits = encoder->origin_units = encoder->origin_sent = 0;

    if (!check_overwritten(encoder, err))
        return TANNER_FAILED;
    if (encoder->marked || partial == 0)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "the last %s has only %zu of its %zu message bits and was filled with zeros; "
                     "padding=marked keeps the exact length",
                     encoder->block ? "frame" : "instant", partial, k);
    return TANNER_WARNING;
}

uint64_t tanner_encoder_output_index(const tanner_encoder *encoder, uint64_t index)
{
    const tanner_code *code = encoder->code;
    index = index > encoder->origin_bits ? index - encoder->origin_bits : 0;
    const size_t bit = index % code->k;
    return sent_before(encoder,
                       index / code->k * code->n +
                           (bit ? tanner_code_sent_before(code, code->rising_info[bit]) : 0));
}
