/* SPDX-License-Identifier: GPL-3.0-or-later
 * Encodes a frame, spoils every 25th bit, and decodes it. Build it with
 *     cc round_trip.c $(pkg-config --cflags --libs tanner) */
#include <stdio.h>
#include <string.h>
#include <tanner/tanner.h>

static void transmit(void *soft, const uint8_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i++) /* Positive means 1. */
        ((float *)soft)[i] = bits[i] == (i % 25 != 0) ? 3.0F : -3.0F;
}

static void receive(void *message, const tanner_report *frame)
{
    const bool same = frame->ok && memcmp(frame->bits, message, frame->count) == 0;
    printf("%u bits corrected, message %s\n", frame->corrected, same ? "whole" : "lost");
}

int main(void)
{
    uint8_t message[324] = {1, 0, 1, 1, 0, 0, 1};
    float soft[648];
    tanner_error err;
    tanner_code *code = tanner_code_open("wifi-648-1/2", 0, &err);
    tanner_encoder *encoder = code ? tanner_encoder_create(code, NULL, &err) : NULL;
    tanner_decoder *decoder = encoder ? tanner_decoder_create(code, NULL, &err) : NULL;
    if (decoder) {
        tanner_encoder_push(encoder, message, sizeof message, transmit, soft, &err);
        tanner_decoder_push(decoder, soft, 648, receive, message);
        tanner_decoder_flush(decoder, receive, message);
    } else {
        puts(err.message);
    }
    tanner_decoder_destroy(decoder);
    tanner_encoder_destroy(encoder);
    tanner_code_destroy(code);
    return !decoder;
}
