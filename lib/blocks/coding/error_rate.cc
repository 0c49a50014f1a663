// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/error_rate.h>

#include "blocks/base/scheduler.h"

#include <deque>
#include <numeric>

namespace gr::tanner
{
namespace
{

constexpr size_t longest_lead = 1 << 24;
constexpr int64_t longest_window = 10'000'000;
enum { reference_port, decoded_port };

uint32_t count_differences(const uint8_t *a, const uint8_t *b, size_t count)
{
    return std::inner_product(a, a + count, b, uint32_t{0}, std::plus<>(), std::not_equal_to<>());
}

// The error rates of the latest `length` frames, or of all where that is 0.
class frame_window
{
public:
    explicit frame_window(size_t length) : d_length(length) {}

    void add(uint64_t errors)
    {
        d_errors += errors;
        d_failed += errors > 0;
        d_frames++;
        if (d_length == 0)
            return;
        d_latest.push_back(errors);
        if (d_frames > d_length) {
            d_errors -= d_latest.front();
            d_failed -= d_latest.front() > 0;
            d_frames--;
            d_latest.pop_front();
        }
    }

    float ber(uint64_t frame) const { return ratio(d_errors, d_frames * frame); }
    float fer() const { return ratio(d_failed, d_frames); }
    void clear() { *this = frame_window(d_length); }

private:
    static float ratio(uint64_t part, uint64_t whole)
    {
        return static_cast<float>(static_cast<double>(part) / static_cast<double>(whole));
    }

    size_t d_length;
    std::deque<uint64_t> d_latest;
    uint64_t d_errors = 0, d_failed = 0, d_frames = 0;
};

// The reference is taken early and kept, so that its source is free to feed the encoder. Its last
// item stays in the input buffer, because the scheduler ends a sink when an ended input is empty.
class error_rate_impl : public error_rate, public scheduled_block
{
public:
    error_rate_impl(uint64_t frame, size_t window)
        : gr::block("tanner_error_rate", io_signature::make(2, 2, sizeof(uint8_t)),
                    io_signature::make(0, 2, sizeof(float))),
          d_frame(frame), d_window(window)
    {
        set_tag_propagation_policy(TPP_DONT);
        const pmt::pmt_t port = pmt::mp("reset");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t &) { reset(); });
    }

    error_counts counts() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_counts;
    }

    void reset() override
    {
        const std::lock_guard lock(d_mutex);
        d_counts = {};
        d_frame_errors = 0;
        d_window.clear();
    }

    // Saves the inputs from unlock(). The frames among them are counted, but give no rates.
    void save_buffers() override
    {
        const std::lock_guard lock(d_mutex);
        d_reference.save_input(*this, reference_port);
        d_decoded.save_input(*this, decoded_port);
    }

    void on_start(bool is_new_run) override
    {
        const std::lock_guard lock(d_mutex);
        if (is_new_run) {
            d_kept.clear();
            d_head = d_offset = d_frame_errors = 0;
        } else {
            keep(d_reference.data(), d_reference.size());
            const size_t count = std::min(d_decoded.size(), kept());
            compare(d_kept.data() + d_head, d_decoded.data(), count, {}, 0);
            d_head += count;
        }
        d_reference = d_decoded = {};
    }

    void forecast(int, gr_vector_int &required) override
    {
        const bool can_keep = peek_input(reference_port).count > 1 && kept() < longest_lead;
        required[reference_port] = 1;
        required[decoded_port] = can_keep ? 0 : 1;
    }

    int general_work(int room, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const std::lock_guard lock(d_mutex);
        const auto reference = static_cast<const uint8_t *>(inputs[reference_port]);
        const auto decoded = static_cast<const uint8_t *>(inputs[decoded_port]);
        const size_t offered = available[reference_port];

        const size_t from_kept = kept();
        size_t count = std::min<size_t>(available[decoded_port], from_kept + offered);
        if (!outputs.empty())
            count = std::min<uint64_t>(count, room * d_frame - d_offset);
        const size_t old = std::min(count, from_kept), fresh = count - old;
        int produced = compare(d_kept.data() + d_head, decoded, old, outputs, 0);
        produced = compare(reference, decoded + old, fresh, outputs, produced);
        d_head += old;

        const size_t spare = offered > fresh ? offered - fresh - 1 : 0;
        const size_t taken = std::min(spare, longest_lead - std::min(kept(), longest_lead));
        keep(reference + fresh, taken);
        consume(reference_port, static_cast<int>(fresh + taken));
        consume(decoded_port, static_cast<int>(count));
        return outputs.empty() ? 0 : produced;
    }

private:
    size_t kept() const { return d_kept.size() - d_head; }

    void keep(const uint8_t *bits, size_t count)
    {
        if (d_head > kept()) {
            d_kept.erase(d_kept.begin(), d_kept.begin() + static_cast<ptrdiff_t>(d_head));
            d_head = 0;
        }
        d_kept.insert(d_kept.end(), bits, bits + count);
    }

    // Writes the rates after each frame from item `produced` on, and returns the new end.
    int compare(const uint8_t *reference, const uint8_t *decoded, size_t count,
                const gr_vector_void_star &outputs, int produced)
    {
        for (size_t done = 0; done < count;) {
            const size_t piece = std::min<uint64_t>(count - done, d_frame - d_offset);
            const uint32_t errors = count_differences(reference + done, decoded + done, piece);
            done += piece;
            d_counts.bits += piece;
            d_counts.bit_errors += errors;
            d_frame_errors += errors;
            d_offset = (d_offset + piece) % d_frame;
            if (d_offset > 0)
                break;
            d_counts.frames++;
            d_counts.frame_errors += d_frame_errors > 0;
            d_window.add(std::exchange(d_frame_errors, 0));
            const float rates[] = {d_window.ber(d_frame), d_window.fer()};
            for (size_t port = 0; port < std::min(outputs.size(), std::size(rates)); port++)
                static_cast<float *>(outputs[port])[produced] = rates[port];
            produced++;
        }
        return produced;
    }

    const uint64_t d_frame;
    std::vector<uint8_t> d_kept; // The reference bits from d_head on await their decoded ones.
    size_t d_head = 0;
    saved_items d_reference, d_decoded;
    uint64_t d_offset = 0, d_frame_errors = 0; // Of the present frame.
    error_counts d_counts;
    frame_window d_window;
};

} // namespace

error_rate::sptr error_rate::make(int64_t frame, int64_t window)
{
    if (frame < 1 || frame > INT32_MAX)
        throw std::invalid_argument(
            fmt::format("frame: found {:d}; use 1 to {:d} bits", frame, INT32_MAX));
    if (window < 0 || window > longest_window)
        throw std::invalid_argument(fmt::format(
            "window: found {:d}; use up to {:d} frames, or 0 for all", window, longest_window));
    return std::make_shared<error_rate_impl>(frame, window);
}

} // namespace gr::tanner
