// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/encoder.h>

#include "blocks/base/with_sink.h"
#include "blocks/coding/coder.h"

namespace gr::tanner
{
namespace
{

class encoder_impl : public encoder, public coder<tanner_cxx::encoder_ptr>
{
public:
    encoder_impl(const code &code, option_map options, const coding_keys &keys,
                 tanner_cxx::encoder_ptr core, code_rate rate)
        : gr::block("tanner_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          coder(sizeof(uint8_t), rate.sent, rate.message, keys, code, std::move(core)),
          d_options(std::move(options))
    {
    }

private:
    tanner_cxx::encoder_ptr make_core(const code &other) const override
    {
        return tanner_cxx::make_encoder(other.get(), d_options);
    }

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
            if (!tanner_encoder_push(d_bank.core(), bits, count, sink, user, &err) &&
                !std::exchange(d_complained, true))
                d_logger->error("{:s}", err.message);
        });
    }

    template <class Function>
    tanner_outcome outcome_of(Function function, tanner_error *err)
    {
        tanner_outcome outcome = TANNER_DONE;
        collect([&](tanner_bit_sink *sink, void *user) {
            outcome = function(d_bank.core(), sink, user, err);
        });
        return outcome;
    }

    tanner_outcome realign(tanner_error *err) override
    {
        return outcome_of(tanner_encoder_realign, err);
    }
    tanner_outcome finish(tanner_error *err) override
    {
        return outcome_of(tanner_encoder_finish, err);
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_encoder_output_index(d_bank.core(), position);
    }

    const option_map d_options;
    bool d_complained = false;
};

} // namespace

encoder::sptr encoder::make(const code &code, const option_map &options)
{
    option_map own = options;
    const coding_keys keys(own);
    auto core = tanner_cxx::make_encoder(code.get(), own);
    return std::make_shared<encoder_impl>(code, own, keys, std::move(core), rate_of(code, own));
}

} // namespace gr::tanner
