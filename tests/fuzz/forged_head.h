/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_TESTS_FUZZ_FORGED_HEAD_H
#define TANNER_TESTS_FUZZ_FORGED_HEAD_H

#include <tanner/radio.h>

/* Gives `sink` a preamble and a header with a good CRC, whose fields are whatever the eight bytes
 * say. The code is `name` unless the first byte is odd. It is in C, as the waveform's headers are.
 */
#ifdef __cplusplus
extern "C"
#endif
    void
    forge_head(const uint8_t *bytes, const char *name, double samples_per_symbol,
               tanner_radio_sample_sink *sink, void *user);

#endif
