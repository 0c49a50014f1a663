// SPDX-License-Identifier: GPL-3.0-or-later
// The objects for gr-fec's wrappers. Those call set_frame_size() with a packet's message bits, and
// end their thread or overrun a buffer if it refuses. So every size is accepted there, and a bad
// one is reported in generic_work().
#include <gnuradio/tanner/fec_decoder.h>
#include <gnuradio/tanner/fec_encoder.h>

#include "blocks/base/status.h"
#include "blocks/coding/rates.h"
#include "cxx/collector.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <mutex>

namespace gr::tanner
{
namespace
{

// The input of generic_work() became const in the course of GNU Radio 3.10.
template <class Class, class Input>
Input input_of(void (Class::*)(Input, void *));
using encoder_input = decltype(input_of(&fec::generic_encoder::generic_work));
using decoder_input = decltype(input_of(&fec::generic_decoder::generic_work));

// One frame: k message bits, and n bits sent after puncturing.
struct frame_size {
    size_t k, n;
};

frame_size frame_of(const code &code, const option_map &options)
{
    const std::string name = tanner_code_name(code.get());
    if (tanner_code_is_convolutional(code.get()))
        throw std::invalid_argument(name + " is a convolutional code, which gr-fec's wrappers "
                                           "cannot drain; use encoder and stream_decoder");
    for (const char *option : {"ending", "padding"})
        if (options.count(option))
            throw std::invalid_argument(std::string(option) +
                                        " means nothing in gr-fec, which takes whole frames only");
    for (const char *option : {"input", "output", "span", "threads"})
        if (options.count(option))
            throw std::invalid_argument(std::string(option) +
                                        " is up to gr-fec's wrapper; block_decoder takes it");
    const mask_period mask = period_of(options);
    const size_t n = tanner_code_n(code.get());
    if (n % mask.length != 0)
        throw std::invalid_argument(
            fmt::format("puncture: gr-fec needs frames of one size, so the mask's length, {:d}, "
                        "must divide the {:d} bits of {:s}",
                        mask.length, n, name));
    return {tanner_code_k(code.get()), static_cast<size_t>(n / mask.length * mask.sent)};
}

class fec_encoder_impl : public fec_encoder
{
public:
    fec_encoder_impl(const code &code, const option_map &options)
        : fec_encoder("tanner_fec_encoder"), d_code(code), d_frame(frame_of(code, options)),
          d_encoder(make_checked_encoder(code, options)), d_bits(d_frame.k)
    {
    }

    double rate() override
    {
        return static_cast<double>(d_frame.n) / static_cast<double>(d_frame.k);
    }
    int get_input_size() override { return static_cast<int>(d_bits); }

    // Padding is out of the question: the packed async wrapper has room for rate() times its MTU
    // and no more, and does not tell us that MTU.
    int get_output_size() override
    {
        return d_bits % d_frame.k ? 0 : static_cast<int>(d_bits / d_frame.k * d_frame.n);
    }

    bool set_frame_size(unsigned bits) override
    {
        d_bits = bits;
        return true;
    }

    void generic_work(encoder_input input, void *output) override
    {
        if (d_bits % d_frame.k) {
            d_logger->error("a packet of {:d} bits is dropped; it must hold whole frames of {:d}",
                            d_bits, d_frame.k);
            return;
        }
        const std::lock_guard lock(d_mutex);
        auto next = static_cast<uint8_t *>(output);
        tanner_cxx::collector<const uint8_t *, size_t> sink(
            [&](auto sent, size_t count) { next = std::copy_n(sent, count, next); });
        tanner_error err;
        const auto bits = static_cast<const uint8_t *>(input);
        if (!sink.call_with(&err, tanner_encoder_push, d_encoder.get(), bits, d_bits) &&
            !std::exchange(d_has_logged, true))
            d_logger->error("{:s}", err.message);
    }

private:
    const code d_code;
    const frame_size d_frame;
    const tanner_cxx::encoder_ptr d_encoder;
    size_t d_bits;
    bool d_has_logged = false;
    std::mutex d_mutex; // Stream wrappers may share an object.
};

class fec_decoder_impl : public fec_decoder
{
public:
    fec_decoder_impl(const code &code, const option_map &options, size_t frames)
        : fec_decoder("tanner_fec_decoder"), d_code(code), d_frame(frame_of(code, options)),
          d_decoder(tanner_cxx::make_decoder(code.get(), options)), d_bits(frames * d_frame.k)
    {
        // The wrapper's input buffer holds twice that many floats, and its size is an int.
        const size_t most = INT_MAX / (4 * sizeof(float)) / d_frame.n;
        if (frames < 1 || frames > most)
            throw std::invalid_argument(fmt::format("frames: use 1 to {:d} with this code", most));
        log_warnings();
    }

    // The async wrapper truncates length * rate(), so a quotient that was rounded down by more than
    // the product's own rounding makes up for would cost a packet its last bit.
    double rate() override
    {
        const auto k = static_cast<double>(d_frame.k), n = static_cast<double>(d_frame.n);
        const double quotient = k / n;
        return std::fma(quotient, n, -k) < -k * 0x1p-54 ? std::nextafter(quotient, n) : quotient;
    }

    int get_input_size() override
    {
        return static_cast<int>((d_bits * d_frame.n + d_frame.k / 2) / d_frame.k);
    }

    int get_output_size() override { return static_cast<int>(d_bits); }
    float get_iterations() override { return d_iterations; }

    bool set_frame_size(unsigned bits) override
    {
        d_bits = bits;
        return true;
    }

    void generic_work(decoder_input input, void *output) override
    {
        const std::lock_guard lock(d_mutex);
        const size_t frames = d_bits / d_frame.k, rest = d_bits % d_frame.k;
        auto next = static_cast<uint8_t *>(output);
        float iterations = 0;
        tanner_cxx::collector<const tanner_report *> sink([&](const tanner_report *report) {
            next = std::copy_n(report->bits, report->count, next);
            iterations += static_cast<float>(report->iterations);
            watch_for_failures(report->ok);
        });
        sink.call(tanner_decoder_push, d_decoder.get(), input, frames * d_frame.n);
        sink.call(tanner_decoder_flush, d_decoder.get());
        log_warnings();
        d_iterations = frames > 0 && rest == 0 ? iterations / static_cast<float>(frames) : -1;
        if (rest > 0) {
            std::fill_n(next, rest, 0);
            d_logger->error("a packet of about {:d} soft values does not hold whole frames of "
                            "{:d}; its last {:d} bits are zeros",
                            get_input_size(), d_frame.n, rest);
        }
    }

private:
    // gr-fec's wrappers have no other way to show them.
    void watch_for_failures(bool ok)
    {
        d_has_decoded |= ok;
        if (!d_has_decoded && ++d_failures == failures_to_explain)
            d_logger->warn("none of the first {:d} frames has decoded: {:s}", d_failures,
                           advice_on_llrs(tanner_code_name(d_code.get())));
    }

    void log_warnings()
    {
        for (tanner_error warning; tanner_decoder_warning(d_decoder.get(), &warning);)
            d_logger->warn("{:s}", warning.message);
    }

    const code d_code;
    const frame_size d_frame;
    const tanner_cxx::decoder_ptr d_decoder;
    size_t d_bits;
    float d_iterations = -1;
    uint64_t d_failures = 0;
    bool d_has_decoded = false;
    std::mutex d_mutex;
};

} // namespace

fec_encoder::sptr fec_encoder::make(const code &code, const option_map &options)
{
    return std::make_shared<fec_encoder_impl>(code, options);
}

fec_decoder::sptr fec_decoder::make(const code &code, const option_map &options, size_t frames)
{
    return std::make_shared<fec_decoder_impl>(code, options, frames);
}

} // namespace gr::tanner
