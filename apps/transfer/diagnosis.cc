// SPDX-License-Identifier: GPL-3.0-or-later
#include "diagnosis.h"

#include "cxx/driver/text.h"

#include <cmath>
#include <cstring>
#include <iomanip>

namespace tanner_command
{

using tanner_cxx::join;

namespace
{

// The number with the fewest digits within `tolerance` of `value`, as people choose their rates.
std::string roundest(double value, double tolerance)
{
    double unit = 1e10;
    while (std::abs(std::round(value / unit) * unit - value) > tolerance)
        unit /= 10;
    return join(std::setprecision(12), std::round(value / unit) * unit + 0.0);
}

const char *likely_format(const iq_reader &reader)
{
    const auto &bytes = reader.specimen();
    for (const char *magic : {"RIFF", "RF64"})
        if (bytes.size() >= 4 && std::memcmp(bytes.data(), magic, 4) == 0)
            return "wav";
    return tanner_survey_sample_format(bytes.data(), bytes.size());
}

std::string flags_for(const tanner_finding &finding, signal_rates rates, bool knows_sample_rate)
{
    std::string flags;
    const double symbols = rates.samples / finding.samples_per_symbol;
    // The symbol rate is known to about a tenth of a bin, and the clocks may differ by 100 ppm.
    const double error = 1e-4 + finding.samples_per_symbol / 2e5;
    if (finding.is_elsewhere)
        flags += " --frequency-offset " +
                 roundest(finding.frequency_offset * rates.samples,
                          0.02 * (std::isnan(symbols) ? rates.symbols : symbols));
    if (finding.is_at_other_rate)
        flags += " --symbol-rate " + roundest(symbols, error * symbols);
    if (flags.empty())
        return "";
    const double samples = rates.symbols * finding.samples_per_symbol;
    if (finding.is_at_other_rate && !knows_sample_rate)
        flags += ", or if the sample rate is the one that is wrong, --sample-rate " +
                 roundest(samples, error * samples) +
                 (finding.is_elsewhere
                      ? " --frequency-offset " +
                            roundest(finding.frequency_offset * samples, 0.02 * rates.symbols)
                      : "");
    return "; try" + flags;
}

} // namespace

std::string format_mismatch(const iq_reader &reader)
{
    const char *const format = likely_format(reader);
    if (!format || std::strcmp(format, reader.format_name()) == 0)
        return "";
    return join(reader.name(), " was read as ", reader.format_name(),
                ", but its sample format seems to be ", format, "; try --iq-format ", format);
}

std::string diagnose(const tanner_finding &finding, const iq_reader &reader, signal_rates rates,
                     bool is_radio)
{
    // In the wrong format, all else that was seen is an artefact.
    if (!is_radio && !format_mismatch(reader).empty())
        return format_mismatch(reader);

    std::string text = join(reader.name(), is_radio ? " gives " : " holds ", finding.text);
    if (finding.seen == TANNER_SEEN_BAD_SAMPLES)
        text += "; it is in another sample format, which --iq-format sets, or holds no samples";
    else if (finding.seen == TANNER_SEEN_OLD_WAVEFORM)
        text += "; that is for 'tanner link rx' and the PSK Demodulator";
    else if (finding.seen == TANNER_SEEN_SIGNAL)
        text += flags_for(finding, rates, is_radio || reader.sample_rate());
    if (finding.clipped > 0)
        text += is_radio ? "; lower --gain" : "; record it with less gain";
    else if (is_radio && finding.seen != TANNER_SEEN_SIGNAL &&
             finding.seen != TANNER_SEEN_OLD_WAVEFORM)
        text += "; check the sender, --frequency, --gain and --antenna";
    return text;
}

} // namespace tanner_command
