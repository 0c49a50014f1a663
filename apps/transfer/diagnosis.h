// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_DIAGNOSIS_H
#define TANNER_APPS_TRANSFER_DIAGNOSIS_H

#include "signal_flags.h"

#include "recording/reader.h"

#include <tanner/survey.h>

namespace tanner_command
{

// Names the format that the samples seem to have. It is "" if they were read in that one.
std::string format_mismatch(const iq_reader &reader);

// What a survey saw in the samples of `reader`, and which flags would hear it.
std::string diagnose(const tanner_finding &finding, const iq_reader &reader, signal_rates rates,
                     bool is_radio);

} // namespace tanner_command

#endif
