// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/encoder.h>

#include "blocks/coding.h"
#include "blocks/converter.h"
#include "blocks/with_sink.h"

namespace gr::tanner
{
namespace
{

class encoder_impl : public encoder, public converter
{
public:
    encoder_impl(const code &code, tanner_cxx::encoder_ptr core, code_rate rate)
        : gr::block("tanner_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          converter(sizeof(uint8_t), rate.sent, rate.message), d_code(code),
          d_encoder(std::move(core))
    {
    }

private:
    template <class Call>
    void collect(Call call)
    {
        with_sink(
            [this](const uint8_t *bits, size_t count) {
                std::copy_n(bits, count, static_cast<uint8_t *>(append(count)));
            },
            call);
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        if (position == 0)
            d_complained = false;
        collect([&](tanner_bit_sink *sink, void *user) {
            tanner_error err;
            const auto bits = static_cast<const uint8_t *>(items);
            // Packed bytes would otherwise be reported in every call.
            if (!tanner_encoder_push(d_encoder.get(), bits, count, sink, user, &err) &&
                !std::exchange(d_complained, true))
                d_logger->error("{:s}", err.message);
        });
    }

    tanner_outcome finish(tanner_error *err) override
    {
        tanner_outcome outcome = TANNER_DONE;
        collect([&](tanner_bit_sink *sink, void *user) {
            outcome = tanner_encoder_finish(d_encoder.get(), sink, user, err);
        });
        return outcome;
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_encoder_output_index(d_encoder.get(), position);
    }

    const code d_code;
    const tanner_cxx::encoder_ptr d_encoder;
    bool d_complained = false;
};

} // namespace

encoder::sptr encoder::make(const code &code, const option_map &options)
{
    auto core = tanner_cxx::make_encoder(code.get(), options);
    return std::make_shared<encoder_impl>(code, std::move(core), rate_of(code, options));
}

} // namespace gr::tanner
