// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/matching.h>

#include "blocks/base/control.h"
#include "blocks/base/frames.h"
#include "blocks/base/status.h"
#include "cxx/packets.h"

namespace gr::tanner
{
namespace
{

using tanner_cxx::checked;

class matched_encoder_impl : public matched_encoder, public frame_converter<uint8_t>
{
public:
    matched_encoder_impl(const matching &matching, const std::string &frame_start_key, bool packed)
        : gr::block("tanner_matched_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          frame_converter(1, tanner_matching_n(matching.get()), tanner_matching_k(matching.get())),
          d_matching(matching), d_encoder(checked(tanner_matched_encoder_create, matching.get()))
    {
        start_streams_at(key_named(frame_start_key));
        if (packed)
            unpack_input();
    }

private:
    void convert(const uint8_t *frame) override
    {
        tanner_error err;
        if (!tanner_matched_encoder_run(d_encoder.get(), frame, append_frame<uint8_t>(), &err))
            log_fault(TANNER_FAILED, err);
    }

    const matching d_matching;
    const tanner_cxx::matched_encoder_ptr d_encoder;
};

class matched_decoder_impl : public controlled_decoder<reporting<matched_decoder>>,
                             public frame_converter<float>
{
public:
    matched_decoder_impl(const matching &matching, const option_map &options,
                         const std::string &frame_start_key, bool packed)
        : gr::block("tanner_matched_decoder", stream_of<float>(), stream_of<uint8_t>()),
          controlled_decoder(options, false, true),
          frame_converter(1, tanner_matching_k(matching.get()), tanner_matching_n(matching.get()),
                          tanner_matching_n(matching.get()) / 2 + 1, TANNER_FAILED),
          d_matching(matching), d_decoder(tanner_cxx::make_matched_decoder(matching.get(), options))
    {
        start_streams_at(key_named(frame_start_key));
        if (packed)
            pack_output();
    }

private:
    std::string why_frames_fail() const override
    {
        return advice_on_llrs(fmt::format("{} bits of {} matched to {}",
                                          tanner_matching_k(d_matching.get()),
                                          tanner_code_name(tanner_matching_code(d_matching.get())),
                                          tanner_matching_n(d_matching.get())));
    }

    const tanner_options *core_options() const override
    {
        return tanner_matched_decoder_options(d_decoder.get());
    }

    void update_core(const tanner_options *options) override
    {
        checked(tanner_matched_decoder_update, d_decoder.get(), options);
    }

    void convert(const float *frame) override
    {
        tanner_matched_decoder_clear(d_decoder.get());
        tanner_matched_decoder_add(d_decoder.get(), d_matching.get(), frame, nullptr);
        const tanner_report &report = *tanner_matched_decoder_run(d_decoder.get());
        count_frame({report.ok, report.iterations, report.corrected, report.count,
                     tanner_matching_n(d_matching.get())});
        tag_status(report.ok, report.iterations, report.corrected);
        std::copy_n(report.bits, report.count, append_frame<uint8_t>());
        for (tanner_error warning; tanner_matched_decoder_warning(d_decoder.get(), &warning);)
            d_logger->warn("{:s}", warning.message);
    }

    const matching d_matching;
    const tanner_cxx::matched_decoder_ptr d_decoder;
};

} // namespace

matching matching::nr(const code &code, const tanner_nr_rule &rule)
{
    matching made;
    // The deleter keeps the code alive.
    made.d_matching.reset(checked(tanner_matching_create_nr, code.get(), &rule),
                          [code](tanner_matching *old) { tanner_matching_destroy(old); });
    return made;
}

matching matching::nr_transport(const tanner_nr_transport &transport)
{
    matching made;
    made.d_matching.reset(checked(tanner_matching_create_nr_transport, &transport),
                          tanner_matching_destroy);
    return made;
}

matching matching::wifi(size_t payload_bits, const std::string &rate, size_t symbol_bits)
{
    matching made;
    made.d_matching.reset(
        checked(tanner_matching_create_wifi, payload_bits, rate.c_str(), symbol_bits),
        tanner_matching_destroy);
    return made;
}

matched_encoder::sptr matched_encoder::make(const matching &matching,
                                            const std::string &frame_start_key)
{
    return make(matching, frame_start_key, false);
}

matched_encoder::sptr matched_encoder::make(const matching &matching,
                                            const std::string &frame_start_key, bool packed)
{
    return std::make_shared<matched_encoder_impl>(matching, frame_start_key, packed);
}

matched_decoder::sptr matched_decoder::make(const matching &matching, const option_map &options,
                                            const std::string &frame_start_key)
{
    option_reader own(options);
    const bool packed = own.is_on("packed");
    return std::make_shared<matched_decoder_impl>(matching, own.rest(), frame_start_key, packed);
}

} // namespace gr::tanner
