/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/llr_input.h"

#include "base/information.h"
#include "base/memory.h"
#include "kernels/bytes/bytes.h"
#include "kernels/decode/llr.h"

#include <math.h>
#include <string.h>

/* Few enough to stay in the first cache. */
#define BUFFER_VALUES 4096
/* Decoders work up to about this share of the error rate that capacity allows. */
#define SHARE_OF_LIMIT 0.7

double tanner_sent_rate(const tanner_feeder *feeder)
{
    const uint64_t cycle = tanner_feeder_cycle(feeder);
    return (double)tanner_code_k(feeder->code) / (double)tanner_code_n(feeder->code) *
           (double)cycle / (double)tanner_index_at(feeder, cycle);
}

/* The LLR of a hard bit where the code begins to fail, which is where its size matters. */
static float size_of_bit(double rate)
{
    double low = 1e-3, high = 0.5;
    while (high - low > 1e-5) {
        const double middle = (low + high) / 2;
        *(tanner_binary_entropy(middle) < 1 - rate ? &low : &high) = middle;
    }
    return (float)log(1 / (SHARE_OF_LIMIT * low) - 1);
}

bool tanner_intake_init(tanner_intake *intake, const tanner_feeder *feeder,
                        const tanner_kernels *kernels, int input, tanner_error *err)
{
    *intake = (tanner_intake){
        .feeder = feeder,
        .kernels = kernels,
        .input = input,
        .bit_size = size_of_bit(tanner_sent_rate(feeder)),
        .size = tanner_round_up(BUFFER_VALUES, tanner_code_n(feeder->code)),
    };
    tanner_intake_restart(intake);
    intake->buffer = tanner_alloc(intake->size, sizeof *intake->buffer, err);
    return intake->buffer;
}

void tanner_intake_restart(tanner_intake *intake)
{
    intake->tracker = tanner_snr_tracker_start(tanner_snr_least(tanner_sent_rate(intake->feeder)));
    intake->saw_bytes = false;
}

/* Blocks end where frames do, so that no frame waits for the next. */
static size_t block_length(const tanner_feeder *feeder, size_t ahead)
{
    if (tanner_code_is_convolutional(feeder->code))
        return TANNER_SNR_BLOCK;
    const int64_t value = feeder->received + (int64_t)ahead;
    const size_t left =
        (size_t)(tanner_place_of_unit(feeder, tanner_unit_of_value(feeder, value) + 1).value -
                 value);
    return left < TANNER_SNR_BLOCK * 3 / 2 ? left : TANNER_SNR_BLOCK;
}

static void scale_block(tanner_intake *intake, float *soft, size_t count)
{
    const double scale = tanner_snr_track(&intake->tracker, soft, count).scale;
    tanner_soft(intake->kernels)->multiply(soft, soft, count, (float)scale);
}

/* Returns how many of the held values make whole blocks. */
static size_t scale_blocks(tanner_intake *intake)
{
    size_t done = 0;
    for (size_t length; done + (length = block_length(intake->feeder, done)) <= intake->held;
         done += length)
        scale_block(intake, intake->buffer + done, length);
    return done;
}

static void pass_on(tanner_intake *intake, size_t count)
{
    intake->sink(intake->user, intake->buffer, count);
    intake->held -= count;
    memmove(intake->buffer, intake->buffer + count, intake->held * sizeof *intake->buffer);
}

static void hold(tanner_intake *intake, const void *input, size_t first, size_t count)
{
    float *const soft = intake->buffer + intake->held;
    if (intake->input == TANNER_INPUT_FLOAT)
        memcpy(soft, (const float *)input + first, count * sizeof *soft);
    else if (intake->input == TANNER_INPUT_INT8)
        tanner_bytes(intake->kernels)
            ->widen(soft, (const int8_t *)input + first, count, 1.0F / TANNER_INT8_INPUT_STEPS);
    else if (!tanner_soft(intake->kernels)
                  ->from_bits(soft, (const uint8_t *)input + first, count, intake->bit_size))
        intake->saw_bytes = true;
    intake->held += count;
}

void tanner_intake_push(tanner_intake *intake, const void *input, size_t count)
{
    if (intake->input == TANNER_INPUT_FLOAT && !intake->measures) {
        intake->sink(intake->user, input, count);
        return;
    }
    for (size_t done = 0, piece = 0; done < count; done += piece) {
        /* Ending with a whole unit spares the feeder a copy. */
        const size_t staged = intake->measures ? 0 : intake->feeder->staged;
        piece = tanner_min(count - done, intake->size - intake->held - staged);
        hold(intake, input, done, piece);
        pass_on(intake, intake->measures ? scale_blocks(intake) : intake->held);
    }
}

void tanner_intake_release_held(tanner_intake *intake)
{
    if (intake->held == 0)
        return;
    scale_block(intake, intake->buffer, intake->held);
    pass_on(intake, intake->held);
}
