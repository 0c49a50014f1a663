/* SPDX-License-Identifier: GPL-3.0-or-later
 * Sends a packet through the modem and back. Build it with
 *     cc modem.c $(pkg-config --cflags --libs tanner-radio) */
#include <stdio.h>
#include <tanner/radio.h>

static void print(void *unused, const tanner_radio_packet *packet)
{
    (void)unused;
    if (packet->ok)
        printf("%.*s came in %s\n", (int)packet->size, (const char *)packet->data, packet->code);
}

/* Stands for two radios and the air between them. */
static void carry(void *receiver, const tanner_radio_samples *piece)
{
    tanner_radio_receiver_push(receiver, piece->samples, piece->count, print, NULL);
}

int main(void)
{
    const uint8_t message[] = "Hello";
    tanner_error err;
    tanner_code *code = tanner_code_open("wifi-648-1/2", 0, &err);
    tanner_radio_transmitter *transmitter =
        code ? tanner_radio_transmitter_create(code, "qpsk", 4, &err) : NULL;
    tanner_radio_receiver *receiver =
        transmitter ? tanner_radio_receiver_create(4, 0, 0.5, NULL, &err) : NULL;
    const bool is_sent = receiver && tanner_radio_transmitter_push(transmitter, message, 5, NULL,
                                                                   carry, receiver, &err);
    if (is_sent) { /* A convolutional code needs these two; a burst has already arrived. */
        tanner_radio_transmitter_finish(transmitter, carry, receiver);
        tanner_radio_receiver_finish(receiver, print, NULL);
    } else {
        puts(err.message);
    }
    tanner_radio_receiver_destroy(receiver);
    tanner_radio_transmitter_destroy(transmitter);
    tanner_code_destroy(code);
    return !is_sent;
}
