// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_RECEPTION_H
#define TANNER_APPS_TRANSFER_RECEPTION_H

#include "progress.h"
#include "signal_flags.h"

#include "cxx/collector.h"
#include "cxx/radio.h"

namespace tanner_command
{

// Where the signal is looked for, in the units of the core.
struct search_band {
    search_band(const arguments &call, signal_rates rates)
    {
        const double half = rates.samples / 2;
        offset = call.number("frequency-offset", -half, half).value_or(0) / rates.samples;
        const auto hertz =
            call.number("search-range", 0, TANNER_RADIO_MAX_SEARCH_RANGE * rates.symbols);
        range = hertz ? *hertz / rates.symbols : TANNER_RADIO_USUAL_SEARCH_RANGE;
    }
    double offset, range;
};

// One waveform's way from samples to the data in OUT.
class data_reception
{
public:
    virtual ~data_reception() = default;

    void push(const float *samples, size_t count)
    {
        d_sink.call(tanner_radio_receiver_push, d_receiver.get(), samples, count);
        pass_on(false);
    }

    // Says what stands out beside the data, and returns whether that is whole.
    bool finish()
    {
        d_sink.call(tanner_radio_receiver_finish, d_receiver.get());
        pass_on(true);
        const bool is_whole = conclude();
        if (facts().bad_samples > 0 && has_heard())
            d_messages.say(facts().bad_samples, " samples were NaN or huge, and were taken for 0");
        return is_whole;
    }

    const tanner_radio_status &facts() const
    {
        return *tanner_radio_receiver_status(d_receiver.get());
    }
    bool has_heard() const { return facts().headers + facts().refused_headers > 0; }

    // Headers were heard but no data, and a survey may know why.
    virtual bool has_only_failed() const { return false; }
    // No more data is to come.
    virtual bool is_whole() const { return false; }
    virtual bool has_begun() const = 0;
    virtual std::string summary() const = 0;

protected:
    data_reception(signal_rates rates, progress &messages) : d_rates(rates), d_messages(messages) {}

    virtual void take(const tanner_radio_packet &packet) = 0;
    // Follows each call of the core.
    virtual void pass_on(bool /*has_ended*/) {}
    virtual bool conclude() = 0;

    std::string offset_text() const
    {
        // Adding 0 turns -0 into 0.
        const double kilohertz =
            std::round(facts().frequency_offset * d_rates.samples / 100) / 10 + 0.0;
        return "offset " + tanner_cxx::with_decimals(kilohertz, 1) + " kHz";
    }

    const signal_rates d_rates;
    progress &d_messages;
    tanner_cxx::code_ptr d_code;
    tanner_cxx::radio_receiver_ptr d_receiver;

private:
    tanner_cxx::collector<const tanner_radio_packet *> d_sink{
        [this](const tanner_radio_packet *packet) { take(*packet); }};
};

void add_standard_flags(arguments &call);

// Refuses an unknown --standard, and each flag that is for another waveform.
void check_standard_flags(const arguments &call);

// For a call with --standard.
std::unique_ptr<data_reception> receive_standard(const arguments &call, signal_rates rates,
                                                 search_band band, const std::string &out_name,
                                                 progress &messages);

} // namespace tanner_command

#endif
