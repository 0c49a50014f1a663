/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/llr_input.h"

#include "base/information.h"
#include "kernels/bytes/bytes.h"
#include "kernels/decode/llr.h"

#include <math.h>
#include <string.h>

/* So many LLRs stay in the L1 cache. */
#define BUFFER_VALUES 4096
/* Decoders work up to about this share of the error rate that capacity allows. */
#define SHARE_OF_LIMIT 0.7

/* The LLR of a hard bit at the error rate where the code begins to fail, which is where its
 * magnitude matters. */
static float magnitude_of_bit(double rate)
{
    double low = 1e-3, high = 0.5;
    while (high - low > 1e-5) {
        const double middle = (low + high) / 2;
        *(tanner_binary_entropy(middle) < 1 - rate ? &low : &high) = middle;
    }
    return (float)log(1 / (SHARE_OF_LIMIT * low) - 1);
}

void tanner_llr_input_init(tanner_llr_input *in, tanner_pool *memory, tanner_error *err)
{
    in->bit_magnitude = magnitude_of_bit(tanner_sent_rate(in->depuncturer));
    in->size = tanner_round_up(BUFFER_VALUES, tanner_code_n(in->depuncturer->code));
    in->buffer = tanner_pool_alloc(memory, in->size, sizeof *in->buffer, err);
    tanner_llr_input_restart(in);
}

void tanner_llr_input_restart(tanner_llr_input *in)
{
    in->tracker = tanner_snr_tracker_start(tanner_snr_least(tanner_sent_rate(in->depuncturer)));
    in->saw_bytes = false;
}

/* The blocks in which the SNR is measured end where frames do, so that no frame waits for the
 * next. */
static size_t block_length(const tanner_depuncturer *depuncturer, size_t ahead)
{
    if (tanner_code_is_convolutional(depuncturer->code))
        return TANNER_SNR_BLOCK;
    const int64_t value = depuncturer->received + (int64_t)ahead;
    const size_t left =
        (size_t)(tanner_unit_start(depuncturer, tanner_unit_of_value(depuncturer, value) + 1)
                     .value -
                 value);
    return left < TANNER_SNR_BLOCK * 3 / 2 ? left : TANNER_SNR_BLOCK;
}

static void scale_block(tanner_llr_input *in, float *llrs, size_t count)
{
    const double scale = tanner_snr_track(&in->tracker, llrs, count).scale;
    tanner_llr_ops(in->kernels)->multiply(llrs, llrs, count, (float)scale);
}

/* Returns how many of the held values make whole blocks. */
static size_t scale_blocks(tanner_llr_input *in)
{
    size_t done = 0;
    for (size_t length; done + (length = block_length(in->depuncturer, done)) <= in->held;
         done += length)
        scale_block(in, in->buffer + done, length);
    return done;
}

static void pass_on(tanner_llr_input *in, size_t count)
{
    in->sink(in->user, in->buffer, count);
    in->held -= count;
    memmove(in->buffer, in->buffer + count, in->held * sizeof *in->buffer);
}

static void hold(tanner_llr_input *in, const void *input, size_t first, size_t count)
{
    float *const llrs = in->buffer + in->held;
    if (in->type == TANNER_INPUT_FLOAT)
        memcpy(llrs, (const float *)input + first, count * sizeof *llrs);
    else if (in->type == TANNER_INPUT_INT8)
        tanner_bytes(in->kernels)
            ->widen(llrs, (const int8_t *)input + first, count, 1.0F / TANNER_INT8_INPUT_STEPS);
    else if (!tanner_llr_ops(in->kernels)
                  ->from_bits(llrs, (const uint8_t *)input + first, count, in->bit_magnitude))
        in->saw_bytes = true;
    tanner_diagnosis_see(in->diagnosis, llrs, count);
    if (in->inverts)
        tanner_llr_ops(in->kernels)->multiply(llrs, llrs, count, -1);
    in->held += count;
}

/* The diagnosis looks only at floats. */
static size_t pass_int8(tanner_llr_input *in, const int8_t *llrs, size_t count)
{
    if (in->type != TANNER_INPUT_INT8 || in->measures || in->inverts)
        return 0;
    count =
        in->int8_sink(in->user, llrs, tanner_min(count, tanner_diagnosis_unwatched(in->diagnosis)));
    tanner_diagnosis_pass_over(in->diagnosis, count);
    return count;
}

void tanner_llr_input_push(tanner_llr_input *in, const void *input, size_t count)
{
    if (in->type == TANNER_INPUT_FLOAT && !in->measures && !in->inverts) {
        tanner_diagnosis_see(in->diagnosis, input, count);
        in->sink(in->user, input, count);
        return;
    }
    for (size_t done = 0, piece = 0; done < count; done += piece) {
        piece = pass_int8(in, (const int8_t *)input + done, count - done);
        if (piece > 0)
            continue;
        /* Ending with a whole unit spares the depuncturer a copy. */
        const size_t staged = in->measures ? 0 : in->depuncturer->staged;
        piece = tanner_min(count - done, in->size - in->held - staged);
        hold(in, input, done, piece);
        pass_on(in, in->measures ? scale_blocks(in) : in->held);
    }
}

void tanner_llr_input_release_held(tanner_llr_input *in)
{
    if (in->held == 0)
        return;
    scale_block(in, in->buffer, in->held);
    pass_on(in, in->held);
}
