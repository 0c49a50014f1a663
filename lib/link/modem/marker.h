/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_LINK_MODEM_MARKER_H
#define TANNER_LINK_MODEM_MARKER_H

#include "base/scrambler.h"

#include <tanner/modem.h>

#define TANNER_RANDOMIZERS 3

/* Refuses the frames that neither a framer nor a deframer takes. */
bool tanner_framing_check(size_t length, bool is_randomized, tanner_error *err);

/* The index of the telemetry randomiser with that name. The first is the one of 255 bits. */
bool tanner_randomizer_find(const char *name, size_t *index, tanner_error *err);

/* Makes it for frames of `length` bits. That of "none" is NULL. */
bool tanner_randomizer_create(size_t index, size_t length, tanner_scrambler **made,
                              tanner_error *err);

/* Puts the one with that name in the place of `*randomizer`. A failure changes nothing. */
bool tanner_randomizer_replace(tanner_scrambler **randomizer, const char *name, size_t length,
                               tanner_error *err);

#endif
