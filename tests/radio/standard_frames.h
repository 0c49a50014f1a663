// SPDX-License-Identifier: GPL-3.0-or-later
// Signals with the framing of DVB-S2 and CCSDS, in rectangular pulses of 4 samples.
#ifndef TANNER_TESTS_RADIO_STANDARD_FRAMES_H
#define TANNER_TESTS_RADIO_STANDARD_FRAMES_H

#include "radio/station.h"

namespace station
{

// The PL header of any code from 0 to 255, and `count` random QPSK symbols, which never decode.
samples pl_frame(unsigned code, size_t count, std::mt19937 &random);

// The marker and the codeword of a transfer frame for an AR4JA code, with no randomiser.
samples telemetry_frame(const tanner_code *code, const bytes &frame, bool is_qpsk);

} // namespace station

#endif
