// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/ccsds_receiver.h>
#include <gnuradio/tanner/dvbs2_receiver.h>

#include "blocks/base/output_queue.h"
#include "blocks/packet/ports.h"
#include "cxx/collector.h"
#include "cxx/standards.h"

namespace gr::tanner
{
namespace
{

// With the usual 8,192 samples, waking the threads would cost as much as receiving does.
constexpr long input_samples = 1 << 18;

// Shorter than a lock lasts, so that no change of it is missed.
constexpr uint64_t longest_push = 1 << 16;

constexpr size_t longest_status_interval = 1000000000;

// A receiver that has heard nothing says why after so many symbols, or seconds if that is sooner.
constexpr double patience_symbols = 1e6, patience_seconds = 4;

// Collects the fields that tanner_cxx::each_field() names.
class dictionary_of_fields
{
public:
    template <class Value>
    void operator()(const char *name, const Value &value)
    {
        d_made = pmt::acons(pmt::intern(name), convert(value), d_made);
    }

    const pmt::pmt_t &made() const { return d_made; }

private:
    static pmt::pmt_t convert(bool value) { return pmt::from_bool(value); }
    static pmt::pmt_t convert(double value) { return pmt::from_double(value); }
    static pmt::pmt_t convert(uint64_t value) { return from_count(value); }
    static pmt::pmt_t convert(const char *value) { return pmt::intern(value); }

    static pmt::pmt_t convert(std::optional<uint64_t> value)
    {
        return value ? convert(*value) : pmt::PMT_NIL;
    }
    static pmt::pmt_t convert(const std::vector<uint64_t> &values)
    {
        const pmt::pmt_t all = pmt::make_vector(values.size(), pmt::PMT_NIL);
        for (size_t i = 0; i < values.size(); i++)
            pmt::vector_set(all, i, convert(values[i]));
        return pmt::to_tuple(all);
    }

    pmt::pmt_t d_made = pmt::make_dict();
};

// A status that outlasts the core's next call.
class status_copy
{
public:
    void set(const tanner_radio_status &status)
    {
        d_status = status;
        d_status.code = (d_code = status.code).c_str();
        d_status.modulation = (d_modulation = status.modulation).c_str();
        d_status.refusal = (d_refusal = status.refusal).c_str();
    }

    const tanner_radio_status &get() const { return d_status; }

private:
    tanner_radio_status d_status{};
    std::string d_code, d_modulation, d_refusal;
};

// What the modem's receiver and those of the standards differ in.
struct receiver_core {
    tanner_cxx::radio_receiver_ptr handle;
    bool is_standard = false;
    bool flags_failed = false; // Failed packets go to the byte output too.
    std::optional<code> used_code = {};
};

// d_mutex guards d_latest and d_dvbs2_fields alone, so that a getter never waits for the decoder.
class receiver_impl : virtual public receiver, public scheduled_block
{
public:
    receiver_impl(receiver_core core, double samples_per_symbol, const receiver_settings &settings)
        : d_settings(settings), d_code(std::move(core.used_code)), d_core(std::move(core.handle)),
          d_is_standard(core.is_standard), d_flags_failed(core.flags_failed),
          d_status(*tanner_radio_receiver_status(d_core.get()))
    {
        if (settings.status_interval == 0 || settings.status_interval > longest_status_interval)
            throw std::invalid_argument(
                fmt::format("status_interval: found {}; use 1 to {} symbols",
                            settings.status_interval, longest_status_interval));
        d_interval =
            std::llround(samples_per_symbol * static_cast<double>(settings.status_interval));
        for (const code &known : d_settings.codes)
            tanner_cxx::checked(tanner_radio_receiver_add_code, d_core.get(), known.get());
        const bool has_rate = settings.sample_rate != 1;
        d_survey = tanner_cxx::make_survey(
            samples_per_symbol, settings.frequency_offset / settings.sample_rate,
            settings.search_range, has_rate ? settings.sample_rate : 0);
        d_patience = std::min(patience_symbols * samples_per_symbol,
                              has_rate ? patience_seconds * settings.sample_rate : INFINITY);
        update_latest();
        update_dvbs2_fields();
        set_tag_propagation_policy(TPP_DONT);
        request_input_buffer(input_samples);
        for (const pmt::pmt_t &port : {d_keys.out, d_keys.failed, d_status_port})
            message_port_register_out(port);
    }

    pmt::pmt_t status() const override
    {
        const std::lock_guard lock(d_mutex);
        return describe(d_latest.get(), {});
    }

    bool locked() const override { return latest(&tanner_radio_status::locked); }
    double snr_db() const override { return latest(&tanner_radio_status::snr_db); }
    double frequency_offset() const override
    {
        return latest(&tanner_radio_status::frequency_offset) * d_settings.sample_rate;
    }

    // A sink is not called once its input has ended, so the latest sample stays unread, although
    // the core has it.
    void forecast(int, gr_vector_int &required) override
    {
        required[0] = has_output() ? 0 : peek_input().is_done ? 1 : d_held + 1;
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        connect_outputs(outputs.size());
        try {
            if (!has_output())
                read(static_cast<const gr_complex *>(inputs[0]), available[0]);
        } catch (const std::exception &error) {
            // It would end this thread alone, and leave the flowgraph hanging.
            d_logger->error("{:s}; the reception ends here", error.what());
            return WORK_DONE;
        }
        for (unsigned port = 0; port < d_outputs; port++)
            produce(static_cast<int>(port), static_cast<int>(write(port, outputs[port], room)));
        return WORK_CALLED_PRODUCE;
    }

private:
    enum : unsigned { byte_port, symbol_port };

    struct output {
        output_queue queue;
        saved_items saved;
    };

    void save_buffers() override
    {
        for (unsigned port = 0; port < d_outputs; port++)
            d_ports[port].saved.save_output(*this, port);
        // If the block upstream has taken back the sample that we hold, it will come again.
        const input_state input = peek_input();
        for (size_t done = d_held; done < input.count;)
            done += push(static_cast<const gr_complex *>(input.items) + done, input.count - done);
        if (input.count > 0) {
            consume_each(static_cast<int>(input.count));
            d_held = 0;
            if (input.is_done)
                finish();
        }
    }

    void on_start(bool is_new_run) override
    {
        if (!is_new_run)
            return;
        connect_outputs(0);
        if (d_is_open) {
            const auto discard = [](void *, const tanner_radio_packet *) {};
            tanner_radio_receiver_finish(d_core.get(), discard, nullptr);
        }
        for (output &port : d_ports) {
            port.queue.clear();
            port.saved = {};
        }
        d_held = 0;
        d_is_open = false;
        d_expected.reset();
    }

    void connect_outputs(size_t count)
    {
        if (std::exchange(d_outputs, count) != count)
            tanner_radio_receiver_watch(d_core.get(), count > symbol_port ? take_symbols : nullptr,
                                        this);
    }

    void read(const gr_complex *input, size_t available)
    {
        if (available > static_cast<size_t>(d_held)) {
            consume_each(d_held + static_cast<int>(push(input + d_held, available - d_held)) - 1);
            d_held = 1;
        } else if (const input_state rest = peek_input();
                   d_held && rest.is_done && rest.count == 1) {
            finish();
            consume_each(std::exchange(d_held, 0));
        }
    }

    // Takes samples up to the next status at most, and returns their number.
    size_t push(const gr_complex *samples, size_t available)
    {
        const size_t count = std::min<uint64_t>(
            {available, longest_push, d_interval - d_status.samples % d_interval});
        const auto values = reinterpret_cast<const float *>(samples);
        d_sink.call(tanner_radio_receiver_push, d_core.get(), values, count);
        d_is_open = true;
        if (d_survey)
            tanner_survey_push(d_survey.get(), values, count);
        if (d_status.headers > 0 || static_cast<double>(d_status.samples) >= d_patience)
            end_survey();
        report(d_status.samples % d_interval == 0);
        give_notices(false);
        return count;
    }

    void finish()
    {
        d_sink.call(tanner_radio_receiver_finish, d_core.get());
        d_is_open = false;
        end_survey();
        report(true);
        give_notices(true);
        if (d_expected && !d_expected->is_last)
            d_logger->warn("the input ended at byte {:d} of a transfer, before its last",
                           d_expected->offset);
    }

    void end_survey()
    {
        if (!std::exchange(d_has_surveyed, true) && d_status.headers == 0 &&
            d_status.refused_headers == 0)
            d_logger->warn("nothing was heard in {:d} samples: {:s}", d_status.samples,
                           d_survey ? tanner_survey_examine(d_survey.get())->text
                                    : tanner_cxx::advice_without_survey);
        d_survey.reset();
    }

    void give_notices(bool has_ended)
    {
        if (d_is_standard)
            d_notices.give(d_core.get(), has_ended,
                           [this](const std::string &line) { d_logger->warn("{:s}", line); });
    }

    void report(bool is_due)
    {
        update_latest();
        if (std::exchange(d_described_headers, d_status.headers) != d_status.headers)
            update_dvbs2_fields();
        if (d_status.refused_headers > 2 * d_logged_refusals) {
            d_logger->warn("{:s}", d_status.refusal);
            d_logged_refusals = d_status.refused_headers;
        }
        if (is_due || d_status.locked != d_reported.locked) {
            message_port_pub(d_status_port, describe(d_status, d_reported));
            d_reported = d_status;
        }
    }

    void take_packet(const tanner_radio_packet &packet)
    {
        update_latest();
        // A transport stream has many thousands of packets a second, and often no reader for them.
        const pmt::pmt_t &port = packet.ok ? d_keys.out : d_keys.failed;
        if (!pmt::is_null(message_subscribers(port)))
            message_port_pub(port, as_pdu(packet));
        if ((packet.ok || d_flags_failed) && d_outputs > byte_port) {
            std::copy_n(packet.data, packet.size,
                        static_cast<uint8_t *>(d_ports[byte_port].queue.append(packet.size)));
            if (packet.position)
                note_gap(*packet.position, packet.size);
        }
    }

    pmt::pmt_t as_pdu(const tanner_radio_packet &packet) const
    {
        dictionary_of_fields fields;
        tanner_cxx::each_field(packet, d_settings.sample_rate, std::ref(fields));
        if (packet.position) {
            fields("transfer", uint64_t{packet.position->transfer});
            fields("offset", packet.position->offset);
            fields("is_last", packet.position->is_last);
        }
        if (!packet.ok && d_is_standard) {
            fields("reason", "checks");
            fields("detail", "its frame does not decode, or a check of it fails");
        } else if (!packet.ok) {
            fields("reason", packet.size ? "crc" : "lost");
            fields("detail", packet.size ? "the CRC fails" : "a part of the signal was lost");
        }
        const pmt::pmt_t bytes =
            packet.size ? pmt::init_u8vector(packet.size, packet.data) : pmt::make_u8vector(0, 0);
        return pmt::cons(fields.made(), bytes);
    }

    // The byte output cannot show that something is missing.
    void note_gap(const tanner_radio_position &found, size_t size)
    {
        const bool goes_on = d_expected && d_expected->transfer == found.transfer;
        const uint64_t expected = goes_on ? d_expected->offset : 0;
        if (found.offset > expected && (d_gaps++, (d_gaps & (d_gaps - 1)) == 0))
            d_logger->warn(
                "bytes {:d} to {:d} are missing from the byte output (gap {:d}; the next "
                "logged is {:d})",
                expected, found.offset - 1, d_gaps, 2 * d_gaps);
        d_expected = {found.transfer, found.offset + size, found.is_last};
    }

    static void take_symbols(void *self, const float *symbols, size_t count)
    {
        output_queue &queue = static_cast<receiver_impl *>(self)->d_ports[symbol_port].queue;
        try {
            std::copy_n(symbols, 2 * count, static_cast<float *>(queue.append(count)));
        } catch (const std::bad_alloc &) { // It cannot cross the core, and only a plot suffers.
            queue.clear();
        }
    }

    bool has_output() const
    {
        return std::any_of(d_ports, d_ports + d_outputs, [](const output &port) {
            return !port.queue.empty() || port.saved.size() > 0;
        });
    }

    size_t write(unsigned port, void *items, size_t room)
    {
        output &from = d_ports[port];
        if (from.saved.size() > 0)
            return from.saved.give(items, room, *this, port);
        from.queue.open(items, room);
        return from.queue.close(false);
    }

    pmt::pmt_t describe(const tanner_radio_status &now, const tanner_radio_status &since) const
    {
        dictionary_of_fields fields = d_dvbs2_fields;
        tanner_cxx::each_field(now, since, d_settings.sample_rate, std::ref(fields));
        const double seconds =
            static_cast<double>(now.samples - since.samples) / d_settings.sample_rate;
        const bool is_known = d_settings.sample_rate != 1 && seconds > 0;
        fields("mbps", is_known ? 8e-6 * static_cast<double>(now.bytes - since.bytes) / seconds
                                : double{NAN});
        return fields.made();
    }

    void update_latest()
    {
        const std::lock_guard lock(d_mutex);
        d_latest.set(d_status);
    }

    void update_dvbs2_fields()
    {
        dictionary_of_fields fields;
        tanner_cxx::each_dvbs2_field(d_core.get(), std::ref(fields));
        const std::lock_guard lock(d_mutex);
        d_dvbs2_fields = fields;
    }

    template <class Value>
    Value latest(Value tanner_radio_status::*field) const
    {
        const std::lock_guard lock(d_mutex);
        return d_latest.get().*field;
    }

    const receiver_settings d_settings;
    const std::optional<code> d_code;
    const tanner_cxx::radio_receiver_ptr d_core;
    const bool d_is_standard, d_flags_failed;
    const tanner_radio_status &d_status;
    const packet_keys d_keys;
    const pmt::pmt_t d_status_port = pmt::mp("status");
    tanner_cxx::collector<const tanner_radio_packet *> d_sink{
        [this](const tanner_radio_packet *packet) { take_packet(*packet); }};

    status_copy d_latest;
    dictionary_of_fields d_dvbs2_fields;
    uint64_t d_described_headers = 0;
    tanner_cxx::standard_notices d_notices;
    tanner_radio_status d_reported{}; // Only its numbers are read.
    uint64_t d_interval = 0;          // In samples.
    uint64_t d_logged_refusals = 0;
    tanner_cxx::survey_ptr d_survey; // Until something is heard, or its finding has been logged.
    double d_patience = 0;           // In samples.
    bool d_has_surveyed = false;
    int d_held = 0;
    bool d_is_open = false; // The core has had samples since it was last finished.

    size_t d_outputs = 0;
    output d_ports[2] = {{output_queue(1), {}}, {output_queue(sizeof(gr_complex)), {}}};
    std::optional<tanner_radio_position> d_expected; // What should follow on the byte output.
    uint64_t d_gaps = 0;
};

template <class Block>
class named_receiver final : virtual public Block, public receiver_impl
{
public:
    named_receiver(const char *name, receiver_core core, double samples_per_symbol,
                   const receiver_settings &settings)
        : gr::block(name, stream_of<gr_complex>(),
                    io_signature::makev(0, 2, {1, sizeof(gr_complex)})),
          receiver_impl(std::move(core), samples_per_symbol, settings)
    {
    }
};

} // namespace

receiver::sptr receiver::make(double samples_per_symbol, const option_map &options,
                              const receiver_settings &settings)
{
    receiver_core core{tanner_cxx::make_radio_receiver(samples_per_symbol, settings.sample_rate,
                                                       settings.frequency_offset,
                                                       settings.search_range, options)};
    return std::make_shared<named_receiver<receiver>>("tanner_receiver", std::move(core),
                                                      samples_per_symbol, settings);
}

dvbs2_receiver::sptr dvbs2_receiver::make(double samples_per_symbol, const option_map &options,
                                          const receiver_settings &link,
                                          const dvbs2_settings &settings)
{
    receiver_core core{tanner_cxx::make_dvbs2_receiver(samples_per_symbol, options, link, settings),
                       true, tanner_cxx::flags_failed_packets(settings)};
    return std::make_shared<named_receiver<dvbs2_receiver>>(
        "tanner_dvbs2_receiver", std::move(core), samples_per_symbol, link);
}

ccsds_receiver::sptr ccsds_receiver::make(const code &code, const std::string &modulation,
                                          double samples_per_symbol, const option_map &options,
                                          const receiver_settings &link,
                                          const ccsds_settings &settings)
{
    receiver_core core{tanner_cxx::make_ccsds_receiver(code.get(), modulation, samples_per_symbol,
                                                       options, link, settings),
                       true, false, code};
    return std::make_shared<named_receiver<ccsds_receiver>>(
        "tanner_ccsds_receiver", std::move(core), samples_per_symbol, link);
}

} // namespace gr::tanner
