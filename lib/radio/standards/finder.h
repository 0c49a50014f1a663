/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a frame of a standard in a signal that has no preamble. The spectrum gives the frequency
 * roughly, the symbols' power gives the timing, and then the heads can be seen. */
#ifndef TANNER_RADIO_STANDARDS_FINDER_H
#define TANNER_RADIO_STANDARDS_FINDER_H

#include "radio/standards/framing.h"

/* The symbols from `resume` on that a look reads, and that it puts in the synchroniser's window. */
#define TANNER_FRAME_FINDER_SPAN 8192
#define TANNER_FRAME_FINDER_WINDOW 3072

typedef struct {
    double range;
    tanner_fft fft;
    tanner_iq *taper, correlations[2][TANNER_FRAME_FINDER_WINDOW];
    float *powers, *smoothed;
} tanner_frame_finder;

/* `range` is in symbol rates to either side. It begins zeroed, and is to be freed in any case. */
bool tanner_frame_finder_init(tanner_frame_finder *finder, tanner_radio_receiver *receiver,
                              double range, tanner_error *err);
void tanner_frame_finder_free(tanner_frame_finder *finder);

/* Looks for a head in the next few thousand symbols from the receiver's `resume`, which it moves
 * behind that head or those symbols. The input must hold the span. */
bool tanner_frame_finder_look(tanner_frame_finder *finder, tanner_radio_receiver *receiver,
                              const tanner_framing *framing, tanner_arrival *arrival,
                              tanner_head_reading *head);

#endif
