// SPDX-License-Identifier: GPL-3.0-or-later
// The modem's handles, and the names under which the blocks and Python show its results.
#ifndef TANNER_CXX_RADIO_H
#define TANNER_CXX_RADIO_H

#include "cxx/core.h"

#include <tanner/radio.h>
#include <tanner/survey.h>

#include <cmath>
#include <sstream>

namespace tanner_cxx
{

using radio_transmitter_ptr =
    std::unique_ptr<tanner_radio_transmitter, deleter<tanner_radio_transmitter_destroy>>;
using radio_receiver_ptr =
    std::unique_ptr<tanner_radio_receiver, deleter<tanner_radio_receiver_destroy>>;
using survey_ptr = std::unique_ptr<tanner_survey, deleter<tanner_survey_destroy>>;

inline radio_transmitter_ptr make_radio_transmitter(const tanner_code *code,
                                                    const std::string &modulation,
                                                    double samples_per_symbol)
{
    return radio_transmitter_ptr(
        checked(tanner_radio_transmitter_create, code, modulation.c_str(), samples_per_symbol));
}

// Calls field(name, value) for each field of a packet but its bytes and its position.
template <class Field>
void each_field(const tanner_radio_packet &packet, double sample_rate, Field field)
{
    field("ok", packet.ok);
    field("snr_db", packet.snr_db);
    field("frequency_offset", packet.frequency_offset * sample_rate);
    field("code", packet.code);
    field("modulation", packet.modulation);
    field("sample", packet.sample);
    field("sequence", uint64_t{packet.sequence});
}

// The same for a status. Its three ratios count from the earlier status `since`.
template <class Field>
void each_field(const tanner_radio_status &now, const tanner_radio_status &since,
                double sample_rate, Field field)
{
    using status = tanner_radio_status;
    const auto ratio = [&](uint64_t status::*part, uint64_t status::*whole) {
        const auto count = static_cast<double>(now.*whole - since.*whole);
        return count > 0 ? static_cast<double>(now.*part - since.*part) / count : NAN;
    };
    field("locked", now.locked);
    field("snr_db", now.snr_db);
    field("frequency_offset", now.frequency_offset * sample_rate);
    field("code", now.code);
    field("modulation", now.modulation);
    field("channel_ber", ratio(&status::corrected_bits, &status::channel_bits));
    field("fer", ratio(&status::failed_codewords, &status::codewords));
    field("mean_iterations", ratio(&status::iterations, &status::codewords));
    field("clock_offset_ppm", now.clock_offset_ppm);
    field("is_mirrored", now.is_mirrored);
    field("is_equalized", now.is_equalized);
    field("samples", now.samples);
    field("bad_samples", now.bad_samples);
    field("headers", now.headers);
    field("packets", now.packets);
    field("failed_packets", now.failed_packets);
    field("bytes", now.bytes);
    field("codewords", now.codewords);
    field("failed_codewords", now.failed_codewords);
    field("rescued_codewords", now.rescued_codewords);
    field("iterations", now.iterations);
    field("channel_bits", now.channel_bits);
    field("corrected_bits", now.corrected_bits);
    field("refused_headers", now.refused_headers);
    field("refusal", now.refusal);
    field("margin_db", now.margin_db);
}

inline double in_cycles_per_sample(double frequency_offset, double sample_rate)
{
    std::ostringstream fault;
    if (!(sample_rate > 0) || std::isinf(sample_rate))
        fault << "sample_rate: found " << sample_rate << "; use a positive number";
    else if (!(std::abs(frequency_offset) <= sample_rate / 2))
        fault << "frequency_offset: found " << frequency_offset
              << "; keep it within half of sample_rate, which is " << sample_rate;
    if (!fault.str().empty())
        throw std::invalid_argument(fault.str());
    return frequency_offset / sample_rate;
}

// The frequency offset is in the units of the sample rate.
inline radio_receiver_ptr make_radio_receiver(double samples_per_symbol, double sample_rate,
                                              double frequency_offset, double search_range,
                                              const settings &options)
{
    return radio_receiver_ptr(checked(tanner_radio_receiver_create, samples_per_symbol,
                                      in_cycles_per_sample(frequency_offset, sample_rate),
                                      search_range, make_options(options).get()));
}

} // namespace tanner_cxx

#endif
