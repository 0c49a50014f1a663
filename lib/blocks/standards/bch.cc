// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/bch.h>

#include "blocks/base/frames.h"
#include "blocks/base/status.h"
#include "cxx/bch.h"

namespace gr::tanner
{
namespace
{

class bch_converter : public frame_converter<uint8_t>
{
protected:
    bch_converter(tanner_cxx::bch_ptr bch, bool encodes, option_reader options)
        : frame_converter(sizeof(uint8_t), (encodes ? tanner_bch_n : tanner_bch_k)(bch.get()),
                          (encodes ? tanner_bch_k : tanner_bch_n)(bch.get())),
          d_bch(std::move(bch)), d_k(tanner_bch_k(d_bch.get()))
    {
        obey_stream_tags(options);
        if (options.is_on("packed"))
            encodes ? unpack_input() : pack_output();
        options.refuse_the_rest();
    }

    // Copies the lowest bits, and logs a byte above 1, which mostly means packed bytes.
    void copy_bits(const uint8_t *bits, size_t count, uint8_t *copy)
    {
        std::transform(bits, bits + count, copy, [](uint8_t bit) { return bit & 1; });
        if (tanner_error err{}; !std::equal(bits, bits + count, copy))
            log_fault(warning(&err, "found a byte above 1; unpack bytes into bits first"), err);
    }

    const tanner_cxx::bch_ptr d_bch;
    const size_t d_k;
};

class bch_encoder_impl : public bch_encoder, public bch_converter
{
public:
    bch_encoder_impl(const code &inner, const option_map &options)
        : gr::block("tanner_bch_encoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          bch_converter(tanner_cxx::make_bch(inner.get()), true, options)
    {
    }

private:
    void convert(const uint8_t *message) override
    {
        uint8_t *const word = append_frame<uint8_t>();
        copy_bits(message, d_k, word);
        tanner_bch_encode(d_bch.get(), word, word + d_k);
    }
};

class bch_decoder_impl : public reporting<bch_decoder>, public bch_converter
{
public:
    bch_decoder_impl(const code &inner, const option_map &options)
        : gr::block("tanner_bch_decoder", stream_of<uint8_t>(), stream_of<uint8_t>()),
          bch_converter(tanner_cxx::make_bch(inner.get()), false, options),
          d_word(tanner_bch_n(d_bch.get()))
    {
    }

private:
    std::string why_frames_fail() const override
    {
        return fmt::format("the LDPC decoder before this block fails, or its frames are not BCH "
                           "codewords of {} bits",
                           d_word.size());
    }

    bool pass_tag(tag_t &tag, uint64_t) override { return tag.key != d_verdict; }

    void convert(const uint8_t *received) override
    {
        copy_bits(received, d_word.size(), d_word.data());
        const int corrected = tanner_bch_decode(d_bch.get(), d_word.data());
        count_frame(
            {corrected >= 0, 0, static_cast<uint32_t>(std::max(corrected, 0)), d_k, d_word.size()});
        tag_next(d_verdict, pmt::from_bool(corrected >= 0));
        tag_next(d_corrections, pmt::from_long(std::max(corrected, 0)));
        std::copy_n(d_word.data(), d_k, append_frame<uint8_t>());
    }

    std::vector<uint8_t> d_word;
    const pmt::pmt_t d_verdict = pmt::mp("ok"), d_corrections = pmt::mp("bch_corrected");
};

} // namespace

bch_encoder::sptr bch_encoder::make(const code &inner, const option_map &options)
{
    return std::make_shared<bch_encoder_impl>(inner, options);
}

bch_decoder::sptr bch_decoder::make(const code &inner, const option_map &options)
{
    return std::make_shared<bch_decoder_impl>(inner, options);
}

} // namespace gr::tanner
