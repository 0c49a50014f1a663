// SPDX-License-Identifier: GPL-3.0-or-later
// tanner receive.
#include "commands.h"
#include "delivery.h"
#include "device.h"
#include "diagnosis.h"
#include "process.h"
#include "reception.h"

#include "cxx/standards.h"

#include <iomanip>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr double patient_seconds = 5; // After which a live source's silence is explained.
constexpr double grace_seconds = 0.5; // For a sender that got the same signal to send its tail.

// The modem's own waveform, from samples to the data in OUT.
class modem_reception final : public data_reception
{
public:
    modem_reception(const arguments &call, signal_rates rates, search_band band,
                    const std::string &out_name, std::optional<uint32_t> wanted, progress &messages)
        : data_reception(rates, messages), d_out(out_name, wanted, messages)
    {
        d_receiver = make_radio_receiver(rates.samples_per_symbol(), 1, band.offset, band.range,
                                         call.options());
        if (!call.has("code")) {
            call.refuse_code_flags();
            return;
        }
        d_code = call.code(*call.text("code"));
        checked(tanner_radio_receiver_add_code, d_receiver.get(), d_code.get());
    }

    bool is_whole() const override { return d_out.is_whole(); }
    bool has_begun() const override { return d_out.has_begun(); }
    bool has_only_failed() const override
    {
        return facts().packets == 0 && facts().failed_codewords > 0;
    }

    std::string summary() const override
    {
        const auto &s = facts();
        if (s.headers == 0)
            return "no signal yet";
        const double before =
            static_cast<double>(s.corrected_bits) / static_cast<double>(s.channel_bits);
        return join(d_out.bytes(), " bytes, SNR ", with_decimals(s.snr_db, 1), " dB, ",
                    offset_text(), ", errors ",
                    s.channel_bits ? with_decimals(100 * before, 1) + "% before decoding and " : "",
                    "in ", s.failed_codewords, " of ", s.codewords, " codewords after");
    }

private:
    bool conclude() override
    {
        const bool is_whole = d_out.finish();
        const auto &s = facts();
        if (s.headers > 0)
            d_messages.say("received ", summary(), " (", s.code, ", ", s.modulation,
                           s.is_mirrored ? ", I and Q swapped" : "",
                           s.is_equalized ? ", echoes" : "", ")");
        if (s.refused_headers > 0)
            d_messages.say(s.refused_headers,
                           " bursts or frames could not be followed: ", s.refusal,
                           d_code ? "" : "; --code FILE names a code that is not built in");
        return is_whole;
    }

    bool is_burst(const std::string &code) const
    {
        if (d_code && code == tanner_code_name(d_code.get()))
            return !tanner_code_is_convolutional(d_code.get());
        return code.rfind("cc-", 0) != 0;
    }

    void take(const tanner_radio_packet &packet) override
    {
        d_out.take(packet, is_burst(packet.code),
                   static_cast<double>(packet.sample) / d_rates.samples);
    }

    delivery d_out;
};

// Reads samples until their end, a signal or --seconds.
class sample_feed
{
public:
    sample_feed(iq_reader &reader, double sample_rate, double seconds, bool is_radio)
        : d_reader(reader), d_sample_rate(sample_rate), d_grace(is_radio ? 0 : grace_seconds),
          d_is_live(!regular_size(reader.descriptor())),
          d_deadline(d_is_live ? seconds_now() + seconds : INFINITY),
          d_most_samples(d_is_live ? INFINITY : std::ceil(seconds * sample_rate))
    {
    }

    // As iq_reader::read(), but it gives 0 after a short wait.
    std::optional<size_t> read()
    {
        if (caught_signal())
            d_deadline = std::min(d_deadline, seconds_now() + (d_is_live ? d_grace : 0));
        if (seconds_now() >= d_deadline || d_samples >= d_most_samples)
            return std::nullopt;
        if (!wait_for(d_reader.descriptor(), POLLIN, longest_wait))
            return 0;
        const auto count = d_reader.read();
        d_is_exhausted = !count;
        const double kept =
            std::min(static_cast<double>(count.value_or(0)), d_most_samples - d_samples);
        d_samples += kept;
        return count ? std::optional(static_cast<size_t>(kept)) : std::nullopt;
    }

    // Plays a file no faster than it was recorded, from the first call on.
    void keep_pace()
    {
        if (std::isnan(d_start))
            d_start = seconds_now() - seconds();
        while (!d_is_live && !caught_signal() && seconds_now() < d_start + seconds())
            wait_for(-1, 0, std::min(d_start + seconds() - seconds_now(), longest_wait));
    }

    double seconds() const { return d_samples / d_sample_rate; }
    bool is_live() const { return d_is_live; }
    bool is_exhausted() const { return d_is_exhausted; }

private:
    iq_reader &d_reader;
    double d_sample_rate, d_grace;
    bool d_is_live, d_is_exhausted = false;
    double d_deadline, d_most_samples, d_samples = 0, d_start = NAN;
};

void parse_receive(arguments &call)
{
    call.add_value(
        "output,o", "OUT",
        "Write the data to this file, or send it to udp://HOST:PORT. Default: standard output.");
    call.add_value("frequency-offset", "HZ",
                   "Expect the signal this far from the centre of the samples' band. Default: 0.");
    call.add_value(
        "search-range", "HZ",
        "Search this far to either side of --frequency-offset. Default: half the symbol rate.");
    call.add_value("transfer", "ID",
                   "Take only the transfer with this number, where several are heard. Default: the "
                   "first that is heard.");
    call.add_switch("once", "End as soon as the transfer is whole. With a radio that is the "
                            "default, unless OUT is UDP.");
    add_signal_flags(call);
    add_standard_flags(call);
    call.add_value("code", "CODE",
                   "The sender's code. It is needed only for a code that is not built in, and for "
                   "--standard ccsds.");
    call.add_code_flags();
    for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
        for (const std::string name : {"rule", "iterations", "window", "osd"})
            if (name == option->name)
                call.add_option(*option);
    call.parse();
}

std::optional<uint32_t> wanted_transfer(const arguments &call)
{
    const auto text = call.text("transfer");
    if (!text)
        return std::nullopt;
    if (text->size() != 8 || text->find_first_not_of("0123456789abcdefABCDEF") != std::string::npos)
        refuse("--transfer: found '", *text,
               "'; use the eight hexadecimal digits that send and receive print");
    return std::stoul(*text, nullptr, 16);
}

} // namespace

status run_receive(arguments &call)
{
    parse_receive(call);
    check_standard_flags(call);
    const bool is_radio = uses_device(call, call.operand(0).has_value(), "IQ");
    const std::string out_name = call.text("output").value_or("-");
    const double seconds = read_seconds(call);
    std::optional<iq_reader> reader;
    if (!is_radio) {
        if (is_udp(*call.operand(0)))
            refuse("IQ is a file or a pipe of samples; udp:// is for the data, behind -o");
        reader.emplace(name_recording(*call.operand(0), call.text("iq-format")));
        refuse_overwriting(reader->descriptor(), out_name);
    }
    const signal_rates rates =
        read_rates(call, reader ? reader->sample_rate() : std::nullopt,
                   call.has("standard") ? TANNER_STANDARDS_MIN_SAMPLES : TANNER_RADIO_MIN_SAMPLES);
    const search_band band(call, rates);
    progress messages;
    const std::unique_ptr<data_reception> listener =
        call.has("standard") ? receive_standard(call, rates, band, out_name, messages)
                             : std::make_unique<modem_reception>(call, rates, band, out_name,
                                                                 wanted_transfer(call), messages);
    catch_signals();
    const survey_ptr survey =
        make_survey(rates.samples_per_symbol(), band.offset, band.range, rates.samples);
    std::optional<device> radio;
    if (is_radio) {
        const double width = 2 * std::abs(band.offset) * rates.samples +
                             (1 + TANNER_RADIO_ROLL_OFF + 2 * band.range) * rates.symbols;
        radio.emplace(call, false, rates.samples, width);
        reader.emplace(radio->samples(), "the radio");
        messages.say("listening at ", std::setprecision(10),
                     *call.number("frequency", 1, 1e12) / 1e6, " MHz");
    }
    const auto explain = [&]() -> std::string {
        if (!survey)
            return is_radio || format_mismatch(*reader).empty() ? advice_without_survey
                                                                : format_mismatch(*reader);
        return diagnose(*tanner_survey_examine(survey.get()), *reader, rates, is_radio);
    };

    const bool ends_when_whole = call.has("once") || (is_radio && !is_udp(out_name));
    sample_feed feed(*reader, rates.samples, seconds, is_radio);
    bool has_explained = !feed.is_live();
    while (!(ends_when_whole && listener->is_whole())) {
        const auto count = feed.read();
        if (!count)
            break;
        listener->push(reader->samples(), *count);
        if (survey && listener->facts().packets == 0)
            tanner_survey_push(survey.get(), reader->samples(), *count);
        if ((!listener->has_heard() || listener->has_only_failed()) &&
            feed.seconds() >= patient_seconds && !std::exchange(has_explained, true))
            messages.say("no data so far: ", explain());
        // A listener's socket would overflow at the speed of decoding.
        if (is_udp(out_name) && listener->has_begun())
            feed.keep_pace();
        if (messages.is_due())
            messages.show(join(with_decimals(feed.seconds(), 0), " s: ", listener->summary()));
    }
    const bool is_whole = listener->finish();
    if (!listener->has_heard())
        messages.say("nothing was heard: ", explain());
    else if (listener->has_only_failed())
        messages.say("headers were heard, but no data: ", explain());
    else if (!is_whole && !is_radio && !format_mismatch(*reader).empty())
        messages.say(format_mismatch(*reader));
    else if (feed.is_exhausted() && reader->stray_bytes() > 0)
        warn(join(reader->name(), " ends ", reader->stray_bytes(), " bytes into a sample"));
    if (radio)
        radio->close();
    return is_whole ? success : checks_fail;
}

} // namespace tanner_command
