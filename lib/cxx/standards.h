// SPDX-License-Identifier: GPL-3.0-or-later
// The receivers of DVB-S2 and CCSDS, and what the blocks, Python and the command say about them.
#ifndef TANNER_CXX_STANDARDS_H
#define TANNER_CXX_STANDARDS_H

#include "cxx/radio.h"

#include <tanner/standards.h>

#include <iomanip>
#include <optional>
#include <utility>
#include <vector>

namespace tanner_cxx
{

// Here and below, `link` has a sample_rate, a frequency_offset in its units, and a search_range.
// `wanted` has the other arguments of the core's function.
template <class Link, class Wanted>
radio_receiver_ptr make_dvbs2_receiver(double samples_per_symbol, const settings &options,
                                       const Link &link, const Wanted &wanted)
{
    return radio_receiver_ptr(checked(
        tanner_dvbs2_receiver_create, samples_per_symbol,
        in_cycles_per_sample(link.frequency_offset, link.sample_rate), link.search_range,
        wanted.gold_code,
        wanted.stream ? static_cast<int>(*wanted.stream) : TANNER_DVBS2_FIRST_STREAM,
        wanted.bbframes ? unsigned{TANNER_DVBS2_BBFRAMES} : 0U, make_options(options).get()));
}

template <class Link, class Wanted>
radio_receiver_ptr make_ccsds_receiver(const tanner_code *code, const std::string &modulation,
                                       double samples_per_symbol, const settings &options,
                                       const Link &link, const Wanted &wanted)
{
    return radio_receiver_ptr(checked(tanner_ccsds_receiver_create, samples_per_symbol,
                                      in_cycles_per_sample(link.frequency_offset, link.sample_rate),
                                      link.search_range, code, modulation.c_str(), wanted.roll_off,
                                      wanted.randomizer.c_str(), make_options(options).get()));
}

// A BBFRAME has no flag that could say that it failed, so among bytes it is always left out.
template <class Wanted>
bool flags_failed_packets(const Wanted &wanted)
{
    return !wanted.bbframes && !wanted.drop_failed;
}

inline std::vector<uint64_t> streams_of(const tanner_dvbs2_status &status)
{
    std::vector<uint64_t> seen;
    for (uint64_t stream = 0; stream <= UINT8_MAX; stream++)
        if (status.streams[stream])
            seen.push_back(stream);
    return seen;
}

// Calls field(name, value) for what DVB-S2 adds to a status, if `receiver` is of that kind.
template <class Field>
void each_dvbs2_field(const tanner_radio_receiver *receiver, Field field)
{
    const tanner_dvbs2_status *const status = tanner_dvbs2_receiver_status(receiver);
    if (!status)
        return;
    field("modcod", status->modcod);
    field("is_short", status->is_short);
    field("has_pilots", status->has_pilots);
    field("roll_off", status->roll_off > 0 ? status->roll_off : NAN);
    field("dummy_frames", status->dummy_frames);
    field("bch_corrections", status->bch_corrections);
    field("generic_frames", status->generic_frames);
    field("other_frames", status->other_frames);
    field("stream", status->stream < 0 ? std::nullopt : std::optional<uint64_t>(status->stream));
    field("streams", streams_of(*status));
}

// Says why a standard's signal gives less than its user may expect. No line is repeated.
class standard_notices
{
public:
    // The names of the settings, as the caller's users write them.
    struct names {
        const char *bbframes, *stream, *gold_code, *code;
    };

    explicit standard_notices(names words = {"bbframes", "stream", "gold_code",
                                             "code and randomizer"})
        : d_words(words)
    {
    }

    template <class Say>
    void give(const tanner_radio_receiver *receiver, bool has_ended, Say say)
    {
        const tanner_radio_status &status = *tanner_radio_receiver_status(receiver);
        const tanner_dvbs2_status *const dvbs2 = tanner_dvbs2_receiver_status(receiver);
        if (status.failed_codewords >= (has_ended ? 1 : enough_frames) &&
            status.failed_codewords == status.codewords && !std::exchange(d_said_failure, true))
            say(describe_failure(status, dvbs2));
        if (!dvbs2)
            return;
        if (dvbs2->generic_frames > 0 && !std::exchange(d_said_generic, true))
            say(std::string("the signal has a generic stream, which holds no transport packets; ") +
                d_words.bbframes + " gives its frames");
        if (dvbs2->other_frames == std::exchange(d_other_frames, dvbs2->other_frames))
            return;
        const std::vector<uint64_t> seen = streams_of(*dvbs2);
        if (std::exchange(d_streams, seen.size()) != seen.size())
            say(describe_streams(seen, dvbs2->stream));
    }

private:
    static constexpr uint64_t enough_frames = 8;

    std::string describe_failure(const tanner_radio_status &status, bool is_dvbs2) const
    {
        std::ostringstream line;
        line << std::fixed << std::setprecision(1)
             << "frames are found, but none decodes: Es/N0 is " << status.snr_db << " dB";
        if (is_dvbs2)
            line << ", a margin of " << status.margin_db
                 << " dB; if the signal is stronger than that, check " << d_words.gold_code;
        else
            line << "; if that should be enough, check " << d_words.code;
        return line.str();
    }

    std::string describe_streams(const std::vector<uint64_t> &seen, int taken) const
    {
        std::ostringstream line;
        line << "the signal has several streams, so far";
        for (const uint64_t stream : seen)
            line << ' ' << stream;
        line << "; stream " << taken << " is taken, and " << d_words.stream << " selects another";
        return line.str();
    }

    names d_words;
    bool d_said_failure = false, d_said_generic = false;
    uint64_t d_other_frames = 0;
    size_t d_streams = 0;
};

// A survey needs more samples than the standards' receivers do, so it may be null.
inline survey_ptr make_survey(double samples_per_symbol, double frequency_offset,
                              double search_range, double sample_rate)
{
    return survey_ptr(samples_per_symbol < TANNER_RADIO_MIN_SAMPLES
                          ? nullptr
                          : checked(tanner_survey_create, samples_per_symbol, frequency_offset,
                                    search_range, sample_rate));
}

inline constexpr const char *advice_without_survey =
    "check the frequency, the symbol rate and the gain; with 2 samples a symbol or more, the "
    "receiver would say what it sees";

} // namespace tanner_cxx

#endif
