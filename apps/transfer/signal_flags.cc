// SPDX-License-Identifier: GPL-3.0-or-later
#include "signal_flags.h"

#include "recording/formats.h"

#include "cxx/driver/text.h"

#include <cmath>
#include <iomanip>

namespace tanner_command
{

using namespace tanner_cxx;

void add_signal_flags(arguments &call)
{
    call.add_value("sample-rate", "HZ",
                   "The number of samples in a second. Default: what a WAV or SigMF recording "
                   "says, or else 1e6.");
    call.add_value(
        "symbol-rate", "HZ",
        "The number of symbols in a second, which must be the same at both ends. Default: 250e3.");
    call.add_value("iq-format", "NAME",
                   join("The format of the samples in IQ. One of: ", iq_format_names(),
                        ". Default: what the file's ending says, or else cf32."));
    call.add_value("device", "ARGS",
                   "Use this SoapySDR radio in place of an IQ file, such as driver=hackrf.");
    call.add_value("frequency", "HZ", "Tune the radio to this carrier frequency.");
    call.add_value(
        "gain", "DB",
        "The radio's gain. Default: its lowest for sending, and its own choice for receiving.");
    call.add_value("antenna", "NAME", "The radio's antenna port. Default: its own choice.");
    call.add_value("seconds", "S",
                   "Stop after S seconds. With input from a regular file, these are seconds of the "
                   "signal, and otherwise of the clock.");
}

bool uses_device(const arguments &call, bool has_recording, const char *usage)
{
    for (const char *flag : {"device", "frequency", "gain", "antenna"})
        if (has_recording && call.has(flag))
            refuse("--", flag, " is for a radio, and ", usage, " takes its place; leave one out");
    if (has_recording)
        return false;
    if (call.text("device").value_or("").find_first_not_of(" \t") == std::string::npos ||
        !call.has("frequency"))
        refuse("give ", usage,
               " for a file, or - for a pipe; for a radio, give both --device and "
               "--frequency");
    if (call.has("iq-format"))
        refuse("--iq-format is for a file or a pipe; with --device, leave it out");
    return true;
}

signal_rates read_rates(const arguments &call, std::optional<double> stated, double min_samples)
{
    const signal_rates rates{call.number("sample-rate", 1, 1e10).value_or(stated.value_or(1e6)),
                             call.number("symbol-rate", 0.5, 5e9).value_or(250e3)};
    if (stated && *stated != rates.samples)
        warn(join(std::setprecision(10), "the recording says ", *stated,
                  " samples a second, and --sample-rate overrides that"));
    const double ratio = rates.samples_per_symbol();
    if (ratio < min_samples || ratio > TANNER_RADIO_MAX_SAMPLES)
        refuse(std::setprecision(10), "--symbol-rate: ", rates.symbols, " does not fit ",
               rates.samples, " samples a second; use ", rates.samples / TANNER_RADIO_MAX_SAMPLES,
               " to ", rates.samples / min_samples, ", or another --sample-rate");
    return rates;
}

double read_seconds(const arguments &call)
{
    return call.number("seconds", 0.001, 1e9).value_or(INFINITY);
}

std::string transfer_name(uint32_t transfer)
{
    return join(std::hex, std::setfill('0'), std::setw(8), transfer);
}

} // namespace tanner_command
