// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/iterative_receiver.h>

#include "blocks/iterative/loop_receiver.h"

#include <cstring>

namespace gr::tanner
{
namespace
{

// A base of its own, so that these outlive the receiver that borrows them.
struct link_parts {
    constellation d_points;
    tanner_cxx::interleaver_ptr d_order;
};

class iterative_receiver_impl : private link_parts, public loop_receiver<iterative_receiver>
{
public:
    iterative_receiver_impl(const code &code, const constellation &points, double noise_power,
                            option_reader options)
        : gr::block("tanner_iterative_receiver", stream_of<gr_complex>(), stream_of<uint8_t>()),
          link_parts{points, nullptr},
          loop_receiver(code,
                        {1, tanner_code_n(code.get()), tanner_constellation_bits(points.get()),
                         tanner_constellation_samples(points.get())}),
          d_samples(tanner_constellation_samples(points.get()))
    {
        const std::string kind = options.text("interleaver").value_or("random");
        const auto columns = options.number<size_t>("columns", 0, 0, TANNER_MAX_FRAME);
        const auto seed = options.number<uint64_t>("seed", 0, 0, INT64_MAX);
        const std::string demapping = options.text("demapping").value_or("exact");
        if (options.is_on("packed"))
            pack_output();
        d_order = tanner_cxx::interleaver_for(code.get(), kind, columns, seed);
        set_up(options, noise_power, [&](size_t rounds, const option_map &decoding) {
            return tanner_cxx::make_iterative_receiver(code.get(), d_order.get(), points.get(),
                                                       demapping, rounds, decoding);
        });
    }

private:
    void push(const void *items, size_t count, uint64_t) override
    {
        d_samples.push(items, count, [this](const gr_complex *symbols, size_t whole) {
            feed(reinterpret_cast<const float *>(symbols), nullptr, whole);
        });
    }

    bool is_aligned() const override
    {
        return d_samples.held() == 0 && loop_receiver::is_aligned();
    }

    tanner_outcome finish(tanner_error *err) override
    {
        const size_t left_over = d_samples.held();
        d_samples.drop();
        const tanner_outcome outcome = loop_receiver::finish(err);
        return outcome != TANNER_DONE || left_over == 0
                   ? outcome
                   : warning(err, "{} samples behind the last frame were dropped", left_over);
    }

    void receive(const tanner_loop_report &report) override
    {
        d_status.write(codeword_status::of(report).data(),
                       [this](const auto &key, const auto &value) { tag_next(key, value); });
        std::memcpy(append(report.count), report.bits, report.count);
    }

    std::vector<float> parse_gains(const std::string &) const override
    {
        throw std::invalid_argument("gains: only a multi-user receiver has them; leave them out");
    }

    grouper<gr_complex> d_samples;
    const codeword_status d_status;
};

} // namespace

iterative_receiver::sptr iterative_receiver::make(const code &code, const constellation &points,
                                                  std::optional<double> noise_power,
                                                  const option_map &options)
{
    return std::make_shared<iterative_receiver_impl>(code, points, noise_power.value_or(NAN),
                                                     options);
}

} // namespace gr::tanner
