/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_LINK_MODEM_MARKER_H
#define TANNER_LINK_MODEM_MARKER_H

#include <tanner/modem.h>

/* Refuses the frames that neither a framer nor a deframer takes. */
bool tanner_framing_check(size_t length, bool is_randomized, tanner_error *err);

#endif
