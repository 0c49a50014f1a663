// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/encoder.h>

#include "blocks/coding/coder.h"

namespace gr::tanner
{
namespace
{

class encoder_impl : public encoder, public coder<tanner_cxx::encoder_ptr>
{
public:
    encoder_impl(const code &code, const coder_options &options, tanner_cxx::encoder_ptr core,
                 code_rate rate)
        : gr::block("tanner_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          coder(sizeof(uint8_t), rate.sent, rate.message, options, code, std::move(core)),
          d_options(options.core)
    {
        if (options.packed)
            unpack_input();
        if (options.packed_output)
            pack_output();
        if (options.announce)
            announce_changes();
    }

    void set_code(const code &code) override { request_code(code); }
    void set_puncture(const std::string &mask) override { request_mask(mask); }

private:
    tanner_cxx::encoder_ptr make_core(const code &other, const option_map &options) const override
    {
        return make_checked_encoder(other, options);
    }

    option_map &core_settings() override { return d_options; }

    // Either end may pack the message.
    uint64_t period() const override
    {
        return std::lcm(tanner_code_k(d_bank.present_code().get()), 8);
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        note_push(count, position);
        if (position == 0)
            d_has_logged = false;
        tanner_error err;
        const auto bits = static_cast<const uint8_t *>(items);
        // Packed bytes would otherwise be reported in every call.
        if (!d_sink.call_with(&err, tanner_encoder_push, d_bank.core(), bits, count) &&
            !std::exchange(d_has_logged, true))
            d_logger->error("{:s}", err.message);
    }

    tanner_outcome realign(tanner_error *err) override
    {
        return d_sink.call_with(err, tanner_encoder_realign, d_bank.core());
    }

    tanner_outcome finish(tanner_error *err) override
    {
        return d_sink.call_with(err, tanner_encoder_finish, d_bank.core());
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_encoder_output_index(d_bank.core(), position);
    }

    option_map d_options;
    tanner_cxx::collector<const uint8_t *, size_t> d_sink{[this](auto bits, size_t count) {
        std::copy_n(bits, count, static_cast<uint8_t *>(append(count)));
    }};
    bool d_has_logged = false;
};

} // namespace

encoder::sptr encoder::make(const code &code, const option_map &options)
{
    const coder_options own(options, true);
    auto core = make_checked_encoder(code, own.core);
    return std::make_shared<encoder_impl>(code, own, std::move(core), rate_of(code, own.core));
}

} // namespace gr::tanner
