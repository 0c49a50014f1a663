// SPDX-License-Identifier: GPL-3.0-or-later
// What tanner send and tanner receive share: the flags that say where the samples are, and at
// which rates.
#ifndef TANNER_APPS_TRANSFER_SIGNAL_FLAGS_H
#define TANNER_APPS_TRANSFER_SIGNAL_FLAGS_H

#include "arguments.h"

#include <tanner/radio.h>

namespace tanner_command
{

struct signal_rates {
    double samples, symbols; // Each second.
    double samples_per_symbol() const { return samples / symbols; }
};

void add_signal_flags(arguments &call);

// Refuses a call that names both a recording and a radio, or neither. `usage` says how a
// recording is named.
bool uses_device(const arguments &call, bool has_recording, const char *usage);

// `stated` is the sample rate that a recording gives for itself.
signal_rates read_rates(const arguments &call, std::optional<double> stated = {},
                        double min_samples = TANNER_RADIO_MIN_SAMPLES);

double read_seconds(const arguments &call);

// As the messages and --transfer have it.
std::string transfer_name(uint32_t transfer);

} // namespace tanner_command

#endif
