/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the receivers of all framings share: the input, the synchroniser, and the ways out. */
#ifndef TANNER_RADIO_RECEIVER_H
#define TANNER_RADIO_RECEIVER_H

#include "radio/sync/synchroniser.h"

#include <tanner/radio.h>

/* The symbols before `resume` that a framing may still read. */
#define TANNER_RESUME_MARGIN 112

typedef struct {
    double roll_off;
    size_t window;  /* The most symbols in the synchroniser's window, */
    size_t history; /* and from `resume` to the end of the input. */
    /* Does a piece of work, or returns false if that needs more input. */
    bool (*step)(tanner_radio_receiver *receiver);
    void (*free)(tanner_radio_receiver *receiver);
    double min_samples; /* In a symbol. */
} tanner_receiver_kind;

/* The first member of each kind. */
struct tanner_radio_receiver {
    tanner_receiver_kind kind;
    tanner_pool pool;
    tanner_options *options;
    tanner_input input;
    tanner_synchroniser sync;

    /* Indices of the input: where a search would begin if all failed now, where a signal was last
     * there, and while the input is being finished, where its own samples end. */
    double resume, heard, end;
    bool is_searching;
    uint64_t padding; /* Samples that were made up at the ends of earlier input. */

    tanner_radio_status status;
    tanner_radio_packet packet; /* Its fields that describe the signal are kept up to date. */
    tanner_error refusal;
    tanner_radio_packet_sink *sink;
    tanner_radio_symbol_sink *watcher;
    void *user, *watcher_user;
};

/* Checks the arguments, and makes a zeroed receiver of `size` bytes whose first member is ready. */
void *tanner_radio_receiver_begin(size_t size, const tanner_receiver_kind *kind,
                                  double samples_per_symbol, double frequency_offset,
                                  double search_range, const tanner_options *options,
                                  tanner_error *err);

bool tanner_check_samples_per_symbol(double samples_per_symbol, double least, tanner_error *err);

/* The index in the input of a symbol of the present frame. */
double tanner_symbol_position(const tanner_radio_receiver *receiver, size_t symbol);

/* Each brings the status and the packet up to date: with a frame that begins at this index of the
 * input, and with the signal as it is now heard. */
void tanner_note_frame(tanner_radio_receiver *receiver, double position, const char *code,
                       const char *modulation);
void tanner_note_signal(tanner_radio_receiver *receiver, const tanner_carrier_state *state);

/* Adds a codeword or segment, for which so many bits were sent, to the status. */
void tanner_note_codeword(tanner_radio_receiver *receiver, bool ok, uint32_t iterations,
                          size_t sent_bits, uint32_t corrected);

void tanner_show_symbols(const tanner_radio_receiver *receiver, const tanner_iq *symbols,
                         size_t count);
void tanner_deliver(tanner_radio_receiver *receiver, bool ok, const uint8_t *data, size_t size,
                    const tanner_radio_position *position);

#endif
