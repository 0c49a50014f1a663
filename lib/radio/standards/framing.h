/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a receiver must know of a standard whose frames follow each other without a gap. Each frame
 * begins with a *head* of known symbols, which is one of a number of *kinds*. */
#ifndef TANNER_RADIO_STANDARDS_FRAMING_H
#define TANNER_RADIO_STANDARDS_FRAMING_H

#include "radio/receiver.h"

#define TANNER_LONGEST_STANDARD_HEAD 96

typedef struct {
    size_t symbols; /* With the head. */
    tanner_demapper *demapper;
    tanner_phase_series *series;
} tanner_frame_layout;

typedef struct tanner_framing tanner_framing;

struct tanner_framing {
    size_t head, kinds;
    /* Every head begins as one of the first `beginnings` kinds does, for `common` symbols. */
    size_t common, beginnings;

    /* Finds the kind of head that the values resemble most, and returns the power of their
     * correlation with it. */
    float (*recognise)(tanner_radio_receiver *receiver, const tanner_iq *values, size_t *kind);
    /* Writes a frame's first `count` symbols, either its head or all, for the synchroniser. */
    void (*describe)(tanner_radio_receiver *receiver, size_t kind, size_t count, tanner_iq *known,
                     tanner_iq *scrambling);
    /* Says why in `err` if such a frame cannot be followed. */
    bool (*plan)(tanner_radio_receiver *receiver, size_t kind, tanner_frame_layout *plan,
                 tanner_error *err);
    /* Takes a whole frame at unit gain. Returns whether it was good. */
    bool (*decode)(tanner_radio_receiver *receiver, size_t kind, const tanner_iq *symbols,
                   double noise);
    /* The next frame, if there is one, does not follow the last. */
    void (*interrupt)(tanner_radio_receiver *receiver);
};

/* A head as it was read. Its strength is the share of the values' energy that it explains. */
typedef struct {
    size_t kind;
    double strength;
} tanner_head_reading;

/* Reads a head from values that turn by `frequency` cycles a symbol, after any mirroring. */
tanner_head_reading tanner_read_head(tanner_radio_receiver *receiver, const tanner_framing *framing,
                                     const tanner_iq *values, double frequency, bool is_mirrored);

/* The strength that noise reaches with this probability. */
double tanner_head_threshold(const tanner_framing *framing, double chance);

#endif
