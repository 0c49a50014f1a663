/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An outer BCH code around a simulator's encoder and decoder. */
#ifndef TANNER_SIMULATE_OUTER_H
#define TANNER_SIMULATE_OUTER_H

#include <tanner/bch.h>

typedef struct {
    tanner_bch *bch;
    size_t filled; /* Message bits in `sent`. */
    uint8_t *sent, received[];
} tanner_outer_path;

tanner_outer_path *tanner_outer_path_create(const tanner_code *inner, tanner_error *err);
void tanner_outer_path_destroy(tanner_outer_path *outer);

/* Takes any number of message bits, and gives `sink` each codeword that they complete. */
void tanner_outer_path_send(tanner_outer_path *outer, const uint8_t *bits, size_t count,
                            tanner_bit_sink *sink, void *user);

/* Decodes a word into `received`, and returns whether it found a codeword. */
bool tanner_outer_path_receive(tanner_outer_path *outer, const uint8_t *word);

#endif
