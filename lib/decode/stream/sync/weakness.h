/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the codes and masks under which misaligned input lies so near to a codeword that it can
 * decode as ok. */
#ifndef TANNER_DECODE_STREAM_SYNC_WEAKNESS_H
#define TANNER_DECODE_STREAM_SYNC_WEAKNESS_H

#include <tanner/code.h>

/* Warns of such a convolutional code. `mask` is valid, or NULL or empty. */
tanner_outcome tanner_sync_check_strength(const tanner_code *code, const char *mask,
                                          tanner_error *err);

#endif
