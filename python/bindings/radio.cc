// SPDX-License-Identifier: GPL-3.0-or-later
// The modem, as blocks and on arrays.
#include "bindings.h"

#include "cxx/standards.h"

#include <gnuradio/tanner/ccsds_receiver.h>
#include <gnuradio/tanner/dvbs2_receiver.h>
#include <gnuradio/tanner/transmitter.h>

#include <pybind11/complex.h>

#include <mutex>

namespace bindings
{
namespace
{

using gr::tanner::ccsds_settings;
using gr::tanner::dvbs2_settings;
using gr::tanner::receiver_settings;

// Samples between two looks for Ctrl-C.
constexpr size_t samples_at_once = 1 << 16;

py::array transmit(const std::vector<std::string> &packets, const code &code,
                   const std::string &modulation, double samples_per_symbol)
{
    const auto core =
        tanner_cxx::make_radio_transmitter(code.get(), modulation, samples_per_symbol);
    std::vector<gr_complex> sent;
    interruption ctrl_c;
    size_t unwatched = 0;
    tanner_cxx::collector<const tanner_radio_samples *> sink([&](auto piece) {
        if ((unwatched += piece->count) >= samples_at_once && ctrl_c.attempt([] {}))
            unwatched = 0;
        const auto samples = reinterpret_cast<const gr_complex *>(piece->samples);
        if (!ctrl_c.has_happened())
            sent.insert(sent.end(), samples, samples + piece->count);
    });
    {
        const py::gil_scoped_release released;
        tanner_error err{};
        for (auto next = packets.begin(); next != packets.end() && !ctrl_c.has_happened(); ++next)
            if (!sink.call_with(&err, tanner_radio_transmitter_push, core.get(),
                                reinterpret_cast<const uint8_t *>(next->data()), next->size(),
                                nullptr))
                tanner_cxx::raise(err);
        sink.call(tanner_radio_transmitter_finish, core.get());
    }
    ctrl_c.raise();
    return to_array(std::move(sent));
}

// Fills a dictionary with the fields that tanner_cxx::each_field() names.
auto filling(const py::dict &fields)
{
    return [&fields](const char *name, auto value) {
        if constexpr (std::is_pointer_v<decltype(value)>)
            fields[name] = text(value);
        else if constexpr (std::is_same_v<decltype(value), std::vector<uint64_t>>)
            fields[name] = py::tuple(py::cast(value));
        else
            fields[name] = value;
    };
}

// Packets stay here until a call returns them, so that none is lost to Ctrl-C.
class array_receiver
{
public:
    array_receiver(double samples_per_symbol, const tanner_cxx::settings &options,
                   const receiver_settings &settings)
        : array_receiver(tanner_cxx::make_radio_receiver(samples_per_symbol, settings.sample_rate,
                                                         settings.frequency_offset,
                                                         settings.search_range, options),
                         settings)
    {
    }

    array_receiver(double samples_per_symbol, const tanner_cxx::settings &options,
                   const receiver_settings &link, const dvbs2_settings &settings)
        : array_receiver(
              tanner_cxx::make_dvbs2_receiver(samples_per_symbol, options, link, settings), link)
    {
    }

    array_receiver(const code &code, const std::string &modulation, double samples_per_symbol,
                   const tanner_cxx::settings &options, const receiver_settings &link,
                   const ccsds_settings &settings)
        : array_receiver(tanner_cxx::make_ccsds_receiver(code.get(), modulation, samples_per_symbol,
                                                         options, link, settings),
                         link, code)
    {
    }

    py::list push(const flat_array<gr_complex> &samples)
    {
        const auto turn = take_turn();
        const auto values = reinterpret_cast<const float *>(samples.data());
        feed(
            samples.size(), samples_at_once,
            [&](size_t first, size_t count) {
                d_sink.call(tanner_radio_receiver_push, d_core.get(), values + 2 * first, count);
            },
            [] { return TANNER_DONE; });
        return std::exchange(d_packets, py::list());
    }

    py::list finish()
    {
        const auto turn = take_turn();
        {
            const py::gil_scoped_release released;
            d_sink.call(tanner_radio_receiver_finish, d_core.get());
        }
        return std::exchange(d_packets, py::list());
    }

    py::dict status()
    {
        const auto turn = take_turn();
        py::dict fields;
        tanner_cxx::each_field(*tanner_radio_receiver_status(d_core.get()), {},
                               d_settings.sample_rate, filling(fields));
        tanner_cxx::each_dvbs2_field(d_core.get(), filling(fields));
        return fields;
    }

private:
    array_receiver(tanner_cxx::radio_receiver_ptr core, receiver_settings settings,
                   std::optional<code> used = {})
        : d_settings(std::move(settings)), d_code(std::move(used)), d_core(std::move(core))
    {
        for (const code &known : d_settings.codes)
            checked(tanner_radio_receiver_add_code, d_core.get(), known.get());
    }

    // The thread whose turn it is may need the GIL. A signal's handler runs within a turn.
    std::unique_lock<std::recursive_mutex> take_turn()
    {
        const py::gil_scoped_release released;
        return std::unique_lock(d_mutex);
    }

    void keep(const tanner_radio_packet &packet)
    {
        const py::gil_scoped_acquire lock;
        const py::dict fields;
        tanner_cxx::each_field(packet, d_settings.sample_rate, filling(fields));
        fields["data"] = py::bytes(reinterpret_cast<const char *>(packet.data), packet.size);
        if (const tanner_radio_position *const position = packet.position) {
            fields["transfer"] = position->transfer;
            fields["offset"] = position->offset;
            fields["is_last"] = position->is_last;
        }
        d_packets.append(fields);
    }

    const receiver_settings d_settings;
    const std::optional<code> d_code;
    const tanner_cxx::radio_receiver_ptr d_core;
    tanner_cxx::collector<const tanner_radio_packet *> d_sink{
        [this](const tanner_radio_packet *packet) { keep(*packet); }};
    py::list d_packets;
    std::recursive_mutex d_mutex;
};

} // namespace

void bind_radio(py::module_ &module)
{
    using namespace gr::tanner;
    module.attr("RADIO_CODE") = TANNER_RADIO_USUAL_CODE;
    module.attr("RADIO_MODULATION") = TANNER_RADIO_USUAL_MODULATION;
    module.attr("RADIO_SAMPLES") = TANNER_RADIO_USUAL_SAMPLES;
    module.attr("RADIO_SEARCH_RANGE") = TANNER_RADIO_USUAL_SEARCH_RANGE;
    module.attr("CCSDS_ROLL_OFF") = TANNER_CCSDS_USUAL_ROLL_OFF;
    module.attr("DVBS2_MAX_GOLD_CODE") = TANNER_DVBS2_MAX_GOLD_CODE;
    module.attr("RADIO_AMPLITUDE") = TANNER_RADIO_AMPLITUDE;

    py::class_<receiver_settings>(module, "receiver_settings")
        .def(py::init())
        .def_readwrite("sample_rate", &receiver_settings::sample_rate)
        .def_readwrite("frequency_offset", &receiver_settings::frequency_offset)
        .def_readwrite("search_range", &receiver_settings::search_range)
        .def_readwrite("codes", &receiver_settings::codes)
        .def_readwrite("status_interval", &receiver_settings::status_interval);
    py::class_<dvbs2_settings>(module, "dvbs2_settings")
        .def(py::init<uint32_t, std::optional<uint8_t>, bool, bool>());
    py::class_<ccsds_settings>(module, "ccsds_settings").def(py::init<double, std::string>());
    py::class_<transmitter_settings>(module, "transmitter_settings")
        .def(py::init())
        .def_readwrite("length_key", &transmitter_settings::length_key)
        .def_readwrite("backlog", &transmitter_settings::backlog)
        .def_readwrite("transfer", &transmitter_settings::transfer);

    module.def("transmit", transmit);
    py::class_<array_receiver>(module, "radio_receiver")
        .def(py::init<double, const option_map &, const receiver_settings &>())
        .def(py::init<double, const option_map &, const receiver_settings &,
                      const dvbs2_settings &>())
        .def(py::init<const code &, const std::string &, double, const option_map &,
                      const receiver_settings &, const ccsds_settings &>())
        .def("push", &array_receiver::push)
        .def("finish", &array_receiver::finish)
        .def("status", &array_receiver::status);

    bind_block<transmitter>(module, "transmitter")
        .def("set_code", &transmitter::set_code, unlocked)
        .def("set_modulation", &transmitter::set_modulation, unlocked)
        .def("pdus_done", &transmitter::pdus_done,
             "Returns the number of PDUs that have been sent or refused, for pacing a source.");
    bind_block<receiver>(module, "receiver")
        .def("locked", &receiver::locked, unlocked,
             "Returns whether a valid header has been received within the last 65,536 symbols.")
        .def("snr_db", &receiver::snr_db, unlocked,
             "Returns the latest signal's Es/N0 in dB, or NaN until there is a signal.")
        .def("frequency_offset", &receiver::frequency_offset, unlocked,
             "Returns the latest signal's carrier offset in the unit of `sample_rate`, or NaN.");
    bind_made<dvbs2_receiver, receiver, gr::block, gr::basic_block>(module, "dvbs2_receiver");
    bind_made<ccsds_receiver, receiver, gr::block, gr::basic_block>(module, "ccsds_receiver");
    module.def("receiver_status", &receiver::status, unlocked);
}

} // namespace bindings
