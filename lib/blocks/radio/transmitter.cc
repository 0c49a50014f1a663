// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/transmitter.h>

#include "blocks/base/hold.h"
#include "blocks/base/output_queue.h"
#include "blocks/packet/ports.h"
#include "cxx/collector.h"
#include "cxx/radio.h"

#include <atomic>
#include <random>

namespace gr::tanner
{
namespace
{

// Enough to keep a radio fed while we wait for the source, and little enough that a stream's idle
// fill does not delay the next packet for long.
constexpr long sample_buffer = 1 << 17;

// A burst waits whole in memory, and this many samples take 1 GB.
constexpr double longest_burst = 1 << 27;

// What the PMTs of a PDU take beside its bytes.
constexpr size_t pdu_overhead = 256;

struct waveform {
    waveform(const tanner::code &made, std::string name, double samples_per_symbol)
        : code(made), modulation(std::move(name)),
          core(tanner_cxx::make_radio_transmitter(made.get(), modulation, samples_per_symbol))
    {
    }

    tanner::code code;
    std::string modulation;
    tanner_cxx::radio_transmitter_ptr core;
};

// d_mutex guards d_wanted alone. The rest belongs to the block's thread.
class transmitter_impl final : public transmitter, public packet_block
{
public:
    transmitter_impl(const code &code, const std::string &modulation, double samples_per_symbol,
                     const transmitter_settings &settings)
        : gr::block("tanner_transmitter", io_signature::make(0, 1, 1), stream_of<gr_complex>()),
          d_samples_per_symbol(samples_per_symbol), d_settings(settings),
          d_length_key(key_named(settings.length_key)),
          d_wanted(std::make_shared<waveform>(code, modulation, samples_per_symbol)),
          d_waveform(d_wanted)
    {
        set_tag_propagation_policy(TPP_DONT);
        request_output_buffer(sample_buffer);
        message_port_register_in(d_keys.in);
        set_msg_handler(d_keys.in, [this](const pmt::pmt_t &message) { accept(message); });
    }

    void set_code(const code &code) override
    {
        const std::lock_guard lock(d_mutex);
        d_wanted = std::make_shared<waveform>(code, d_wanted->modulation, d_samples_per_symbol);
    }

    void set_modulation(const std::string &modulation) override
    {
        const std::lock_guard lock(d_mutex);
        d_wanted = std::make_shared<waveform>(d_wanted->code, modulation, d_samples_per_symbol);
    }

    uint64_t pdus_done() const override { return d_done; }

    // The scheduler calls this only if the byte input is connected.
    void forecast(int, gr_vector_int &required) override
    {
        const bool has_work = d_saved.size() > 0 || !d_queue.empty() || !d_pdus.empty() ||
                              has_full_packet() || wanted() != d_waveform || is_overdue() ||
                              peek_input().is_done;
        required[0] = has_work ? 0 : 1;
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        if (d_saved.size() > 0)
            return static_cast<int>(d_saved.give(outputs[0], room, *this, 0));
        const uint64_t first = d_queue.released();
        d_queue.open(outputs[0], room);
        try {
            if (!available.empty())
                read(static_cast<const uint8_t *>(inputs[0]), available[0]);
            while (d_queue.room() > 0 && advance(!available.empty())) {
            }
        } catch (const std::exception &error) {
            // It would end this thread alone, and leave the flowgraph hanging.
            d_queue.clear();
            d_logger->error("{:s}; the transmission ends here", error.what());
            return WORK_DONE;
        }
        const size_t produced = d_queue.close(false);
        for (; !d_tags.empty() && d_tags.front().offset < first + produced; d_tags.pop_front()) {
            d_tags.front().offset += nitems_written(0) - first;
            add_item_tag(0, d_tags.front());
        }
        return produced == 0 && d_ended ? WORK_DONE : static_cast<int>(produced);
    }

private:
    using clock = std::chrono::steady_clock;

    void save_buffers() override
    {
        d_saved.save_output(*this, 0);
        if (const input_state input = has_input() ? peek_input() : input_state{}; input.count > 0)
            take(static_cast<const uint8_t *>(input.items), input.count);
    }

    void on_start(bool is_new_run) override
    {
        d_hold_time = hold_time();
        d_ended = false;
        if (!is_new_run)
            return;
        const auto discard = [](void *, const tanner_radio_samples *) {};
        tanner_radio_transmitter_finish(d_waveform->core.get(), discard, nullptr);
        d_queue.clear();
        d_tags.clear();
        d_saved = {};
        d_bytes.clear();
        d_deadline.reset();
        d_position = {d_settings.transfer.value_or(std::random_device()()), 0, false};
    }

    void accept(const pmt::pmt_t &message)
    {
        const bool has_metadata = pmt::is_pair(message) && pmt::is_dict(pmt::car(message));
        const bool is_pdu = has_metadata && pmt::is_u8vector(pmt::cdr(message));
        const pmt::pmt_t metadata = has_metadata ? pmt::car(message) : pmt::make_dict();
        const size_t waiting = d_pdus.size();
        guard(metadata, is_pdu ? pmt::cdr(message) : pmt::pmt_t(), [&] {
            if (!is_pdu)
                throw packet_refusal{"type", "the message must be a PDU: a pair of a dictionary "
                                             "and a u8vector of bytes"};
            const size_t weight = pmt::length(pmt::cdr(message)) + pdu_overhead;
            if (d_settings.backlog > 0 && !d_pdus.empty() &&
                d_backlog + weight > d_settings.backlog)
                return drop(message);
            d_pdus.push_back(message);
            d_backlog += weight;
        });
        d_done += d_pdus.size() == waiting ? 1 : 0;
    }

    void drop(const pmt::pmt_t &pdu)
    {
        if (d_dropped++; (d_dropped & (d_dropped - 1)) == 0)
            d_logger->warn("PDUs come faster than they are sent: {:d} wait, and {:d} have been "
                           "dropped; slow the source down, or raise backlog from {:d} bytes",
                           d_pdus.size(), d_dropped, d_settings.backlog);
        fail(pmt::car(pdu), "backlog",
             "it was dropped, since too many PDUs wait; slow the source down, or raise backlog",
             pmt::cdr(pdu));
    }

    void read(const uint8_t *input, size_t available)
    {
        // What is left in the input buffer holds the source back.
        constexpr size_t packets_at_once = 16;
        if (!has_full_packet())
            take(input, std::min(available, packets_at_once * packet_size()));
    }

    void take(const uint8_t *input, size_t count)
    {
        d_bytes.insert(d_bytes.end(), input, input + count);
        consume_each(static_cast<int>(count));
    }

    // Does the next thing that may give samples, and returns whether there was one.
    bool advance(bool reads_bytes)
    {
        if (d_ended)
            return false;
        if (const auto next = wanted(); next != d_waveform) {
            emit(tanner_radio_transmitter_finish);
            d_waveform = next;
        } else if (!d_pdus.empty()) {
            send_pdu();
        } else if (has_full_packet()) {
            send_bytes(packet_size());
        } else if (reads_bytes && peek_input().count > 0) {
            return false;
        } else if (reads_bytes ? input_has_ended() : finished()) {
            end(reads_bytes);
        } else {
            return fill_silence();
        }
        return true;
    }

    void send_pdu()
    {
        const pmt::pmt_t metadata = pmt::car(d_pdus.front()), bytes = pmt::cdr(d_pdus.front());
        size_t size = pmt::length(bytes);
        d_pdus.pop_front();
        d_done++;
        d_backlog -= size + pdu_overhead;
        const void *const data = size ? pmt::u8vector_elements(bytes, size) : nullptr;
        guard(metadata, bytes, [&] { process(metadata, {data, size}); });
    }

    void process(const pmt::pmt_t &metadata, packet_items items) override
    {
        if (items.count > largest_packet())
            throw packet_refusal{"oversized", fmt::format("found {:d} bytes; send at most {:d}",
                                                          items.count, largest_packet())};
        for (auto rest = metadata; !is_stream() && pmt::is_pair(rest); rest = pmt::cdr(rest))
            if (pmt::is_pair(pmt::car(rest)) && is_passed_on(pmt::caar(rest)))
                tag(d_queue.appended(), pmt::caar(rest), pmt::cdar(rest));
        send(static_cast<const uint8_t *>(items.data), items.count, nullptr);
    }

    void send_bytes(size_t count)
    {
        send(d_bytes.data(), count, &d_position);
        d_position.offset += count;
        d_bytes.erase(d_bytes.begin(), d_bytes.begin() + static_cast<ptrdiff_t>(count));
    }

    void send(const uint8_t *data, size_t size, const tanner_radio_position *position)
    {
        const uint64_t start = d_queue.appended();
        emit([&](tanner_radio_transmitter *core, auto... sink) {
            tanner_cxx::checked(tanner_radio_transmitter_push, core, data, size, position, sink...);
        });
        if (d_queue.appended() > start)
            d_deadline.reset();
    }

    void end(bool reads_bytes)
    {
        // A PDU may have come after the scheduler emptied the port, just before its source ended.
        while (const pmt::pmt_t message = delete_head_nowait(d_keys.in))
            accept(message);
        if (!d_pdus.empty())
            return;
        if (reads_bytes && !std::exchange(d_position.is_last, true))
            send_bytes(d_bytes.size());
        emit(tanner_radio_transmitter_finish);
        d_ended = true;
    }

    // Once the hold time is over, idle frames follow without a pause until data fills one again.
    bool fill_silence()
    {
        if (!is_overdue())
            return false;
        if (!d_bytes.empty())
            send_bytes(d_bytes.size());
        else
            emit(tanner_radio_transmitter_idle);
        return true;
    }

    // The first call that finds something waiting begins the hold time.
    bool is_overdue()
    {
        if (d_bytes.empty() && !is_stream())
            d_deadline.reset();
        else if (!d_deadline)
            d_deadline = clock::now() + d_hold_time;
        set_blkd_input_timer_value(d_deadline ? short_poll_ms : usual_poll_ms);
        return d_deadline && clock::now() >= *d_deadline;
    }

    // Queues and tags the samples of function(core, sink, user). A sink that obeys the length tag
    // drops whatever has none, so each part of a stream gets one too.
    template <class Function>
    void emit(Function function)
    {
        const uint64_t start = d_queue.appended();
        const auto first_tag = static_cast<ptrdiff_t>(d_tags.size());
        tanner_cxx::collector<const tanner_radio_samples *>([this](auto piece) {
            if (piece->is_start)
                tag(d_queue.appended(), d_start_key, pmt::PMT_T);
            std::copy_n(piece->samples, 2 * piece->count,
                        static_cast<float *>(d_queue.append(piece->count)));
            if (piece->is_end)
                tag(d_queue.appended() - 1, d_end_key, pmt::PMT_T);
        }).call(function, d_waveform->core.get());
        if (const uint64_t count = d_queue.appended() - start;
            count > 0 && !pmt::is_null(d_length_key)) {
            tag(start, d_length_key, pmt::from_long(static_cast<long>(count)));
            std::rotate(d_tags.begin() + first_tag, d_tags.end() - 1, d_tags.end());
        }
    }

    void tag(uint64_t offset, const pmt::pmt_t &key, const pmt::pmt_t &value)
    {
        tag_t &made = d_tags.emplace_back();
        made.offset = offset;
        made.key = key;
        made.value = value;
        made.srcid = alias_pmt();
    }

    bool is_passed_on(const pmt::pmt_t &key) const
    {
        return is_for_radio(key) && key != d_start_key && key != d_end_key && key != d_length_key;
    }

    std::shared_ptr<waveform> wanted() const
    {
        const std::lock_guard lock(d_mutex);
        return d_wanted;
    }

    size_t largest_packet() const
    {
        const tanner_code *const code = d_waveform->code.get();
        const double samples_per_byte = 8 * d_samples_per_symbol *
                                        static_cast<double>(tanner_code_n(code)) /
                                        static_cast<double>(tanner_code_k(code));
        return static_cast<size_t>(
            std::min<double>(TANNER_RADIO_MAX_PACKET, longest_burst / samples_per_byte));
    }

    bool input_has_ended() const
    {
        const input_state input = peek_input();
        return input.is_done && input.count == 0;
    }

    size_t packet_size() const
    {
        return tanner_radio_transmitter_packet_size(d_waveform->core.get());
    }
    // A packet waits for one more byte, so that the last of a file is known to be the last.
    bool has_full_packet() const { return d_bytes.size() > packet_size(); }
    bool is_stream() const { return tanner_code_is_convolutional(d_waveform->code.get()); }

    const double d_samples_per_symbol;
    const transmitter_settings d_settings;
    const pmt::pmt_t d_length_key, d_start_key = pmt::mp("tx_sob"), d_end_key = pmt::mp("tx_eob");
    std::shared_ptr<waveform> d_wanted, d_waveform;

    std::deque<pmt::pmt_t> d_pdus;
    size_t d_backlog = 0;
    uint64_t d_dropped = 0;
    std::atomic<uint64_t> d_done{0};
    std::vector<uint8_t> d_bytes;       // Those of the input that have not been sent,
    tanner_radio_position d_position{}; // and where they begin.

    output_queue d_queue{sizeof(gr_complex)};
    std::deque<tag_t> d_tags; // Sorted by their offsets in d_queue.
    saved_items d_saved;
    std::chrono::milliseconds d_hold_time{};
    std::optional<clock::time_point> d_deadline;
    bool d_ended = false;
};

} // namespace

transmitter::sptr transmitter::make(const code &code, const std::string &modulation,
                                    double samples_per_symbol, const transmitter_settings &settings)
{
    return std::make_shared<transmitter_impl>(code, modulation, samples_per_symbol, settings);
}

} // namespace gr::tanner
