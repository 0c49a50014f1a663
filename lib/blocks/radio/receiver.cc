// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/receiver.h>

#include "blocks/base/output_queue.h"
#include "blocks/packet/ports.h"
#include "cxx/collector.h"
#include "cxx/radio.h"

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
    void operator()(const char *name, Value value)
    {
        d_made = pmt::acons(pmt::intern(name), convert(value), d_made);
    }

    const pmt::pmt_t &made() const { return d_made; }

private:
    static pmt::pmt_t convert(bool value) { return pmt::from_bool(value); }
    static pmt::pmt_t convert(double value) { return pmt::from_double(value); }
    static pmt::pmt_t convert(uint64_t value) { return pmt::from_long(static_cast<long>(value)); }
    static pmt::pmt_t convert(const char *value) { return pmt::intern(value); }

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

// d_mutex guards d_latest alone, so that a getter never waits for the decoder.
class receiver_impl final : public receiver, public scheduled_block
{
public:
    receiver_impl(double samples_per_symbol, const option_map &options,
                  const receiver_settings &settings)
        : gr::block("tanner_receiver", stream_of<gr_complex>(),
                    io_signature::makev(0, 2, {1, sizeof(gr_complex)})),
          d_settings(settings),
          d_core(tanner_cxx::make_radio_receiver(samples_per_symbol, settings.sample_rate,
                                                 settings.frequency_offset, settings.search_range,
                                                 options)),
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
        d_survey.reset(tanner_cxx::checked(tanner_survey_create, samples_per_symbol,
                                           settings.frequency_offset / settings.sample_rate,
                                           settings.search_range,
                                           has_rate ? settings.sample_rate : 0));
        d_patience = std::min(patience_symbols * samples_per_symbol,
                              has_rate ? patience_seconds * settings.sample_rate : INFINITY);
        d_latest.set(d_status);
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
        return count;
    }

    void finish()
    {
        d_sink.call(tanner_radio_receiver_finish, d_core.get());
        d_is_open = false;
        end_survey();
        report(true);
        if (d_expected && !d_expected->is_last)
            d_logger->warn("the input ended at byte {:d} of a transfer, before its last",
                           d_expected->offset);
    }

    void end_survey()
    {
        if (d_survey && d_status.headers == 0 && d_status.refused_headers == 0)
            d_logger->warn("nothing was heard in {:d} samples: {:s}", d_status.samples,
                           tanner_survey_examine(d_survey.get())->text);
        d_survey.reset();
    }

    void report(bool is_due)
    {
        update_latest();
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
        dictionary_of_fields fields;
        tanner_cxx::each_field(packet, d_settings.sample_rate, std::ref(fields));
        if (packet.position) {
            fields("transfer", uint64_t{packet.position->transfer});
            fields("offset", packet.position->offset);
            fields("is_last", packet.position->is_last);
        }
        if (!packet.ok) {
            fields("reason", packet.size ? "crc" : "lost");
            fields("detail", packet.size ? "the CRC fails" : "a part of the signal was lost");
        }
        const pmt::pmt_t bytes =
            packet.size ? pmt::init_u8vector(packet.size, packet.data) : pmt::make_u8vector(0, 0);
        message_port_pub(packet.ok ? d_keys.out : d_keys.failed, pmt::cons(fields.made(), bytes));
        if (packet.ok && d_outputs > byte_port) {
            std::copy_n(packet.data, packet.size,
                        static_cast<uint8_t *>(d_ports[byte_port].queue.append(packet.size)));
            if (packet.position)
                note_gap(*packet.position, packet.size);
        }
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
        dictionary_of_fields fields;
        tanner_cxx::each_field(now, since, d_settings.sample_rate, std::ref(fields));
        return fields.made();
    }

    void update_latest()
    {
        const std::lock_guard lock(d_mutex);
        d_latest.set(d_status);
    }

    template <class Value>
    Value latest(Value tanner_radio_status::*field) const
    {
        const std::lock_guard lock(d_mutex);
        return d_latest.get().*field;
    }

    const receiver_settings d_settings;
    const tanner_cxx::radio_receiver_ptr d_core;
    const tanner_radio_status &d_status;
    const packet_keys d_keys;
    const pmt::pmt_t d_status_port = pmt::mp("status");
    tanner_cxx::collector<const tanner_radio_packet *> d_sink{
        [this](const tanner_radio_packet *packet) { take_packet(*packet); }};

    status_copy d_latest;
    tanner_radio_status d_reported{}; // Only its numbers are read.
    uint64_t d_interval = 0;          // In samples.
    uint64_t d_logged_refusals = 0;
    tanner_cxx::survey_ptr d_survey; // Until something is heard, or its finding has been logged.
    double d_patience = 0;           // In samples.
    int d_held = 0;
    bool d_is_open = false; // The core has had samples since it was last finished.

    size_t d_outputs = 0;
    output d_ports[2] = {{output_queue(1), {}}, {output_queue(sizeof(gr_complex)), {}}};
    std::optional<tanner_radio_position> d_expected; // What should follow on the byte output.
    uint64_t d_gaps = 0;
};

} // namespace

receiver::sptr receiver::make(double samples_per_symbol, const option_map &options,
                              const receiver_settings &settings)
{
    return std::make_shared<receiver_impl>(samples_per_symbol, options, settings);
}

} // namespace gr::tanner
