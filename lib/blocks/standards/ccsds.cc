// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/ccsds.h>

#include "blocks/base/status.h"
#include "blocks/packet/ports.h"
#include "cxx/ccsds.h"

namespace gr::tanner
{
namespace
{

class cltu_encoder_impl : public cltu_encoder, virtual public packet_block
{
public:
    cltu_encoder_impl(code code, std::string tail)
        : gr::block("tanner_cltu_encoder", io_signature::make(0, 0, 0),
                    io_signature::make(0, 0, 0)),
          d_code(std::move(code)), d_tail(std::move(tail))
    {
        const uint8_t trial = 0; // A bad code or tail is refused now, and not with every PDU.
        tanner_cxx::encode_cltu(d_code.get(), &trial, 1, d_tail);
        take_pdus(false, pmt::PMT_NIL);
    }

private:
    void process(const pmt::pmt_t &metadata, packet_items items) override
    {
        std::vector<uint8_t> bits;
        try {
            bits = tanner_cxx::encode_cltu(d_code.get(), static_cast<const uint8_t *>(items.data),
                                           items.count, d_tail);
        } catch (const std::invalid_argument &error) {
            throw packet_refusal{items.count ? "oversized" : "empty", error.what()};
        }
        deliver(metadata, pmt::init_u8vector(bits.size(), bits));
    }

    const code d_code;
    const std::string d_tail;
};

class ccsds_decoder_impl : public reporting<ccsds_decoder>, virtual public packet_block
{
public:
    ccsds_decoder_impl(code code, bool qpsk, const std::string &randomizer,
                       const option_map &options)
        : gr::block("tanner_ccsds_decoder", stream_of<float>(), io_signature::make(0, 0, 0)),
          d_code(std::move(code)),
          d_core(tanner_cxx::make_ccsds_decoder(d_code.get(), qpsk, randomizer, options))
    {
        message_port_register_out(d_keys.out);
    }

    // A sink is not called once its input has ended, so the last value stays unread until then.
    void forecast(int, gr_vector_int &required) override
    {
        after_input(false);
        required[0] = peek_input().is_done ? 1 : 2;
    }

    int general_work(int, gr_vector_int &available, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &) override
    {
        const input_state input = peek_input();
        const bool is_last = input.is_done && static_cast<int>(input.count) == available[0];
        const int count = available[0] - (is_last ? 0 : 1);
        process(pmt::PMT_NIL, {inputs[0], static_cast<size_t>(count)});
        if (is_last)
            finish();
        after_input(is_last);
        consume_each(count);
        return 0;
    }

private:
    void process(const pmt::pmt_t &, packet_items items) override
    {
        note_input(items.count);
        d_sink.call(tanner_ccsds_decoder_push, d_core.get(), static_cast<const float *>(items.data),
                    items.count);
        if (std::exchange(d_was_locked, counts().locked) && !counts().locked)
            lose_lock();
    }

    const tanner_ccsds_counts &counts() const { return *tanner_ccsds_decoder_counts(d_core.get()); }

    std::string why_frames_fail() const override
    {
        return tanner_cxx::why_frames_fail(d_code.get(), counts());
    }

    std::string why_no_frames() const override
    {
        return fmt::format("the marker of {} is not among them, so the signal is too weak, or has "
                           "another code, or the setting qpsk is wrong",
                           tanner_code_name(d_code.get()));
    }

    void save_buffers() override { d_saved.save_input(*this, 0); }

    void on_start(bool is_new_run) override
    {
        const saved_items saved = std::exchange(d_saved, {});
        if (is_new_run)
            finish();
        else
            process(pmt::PMT_NIL, {saved.data(), saved.size()});
    }

    void finish()
    {
        if (tanner_error err{};
            d_sink.call_with(&err, tanner_ccsds_decoder_finish, d_core.get()) != TANNER_DONE)
            d_logger->warn("{:s}", err.message);
    }

    void receive(const tanner_ccsds_frame &frame)
    {
        const uint64_t bits = 8 * frame.count;
        count_frame({frame.ok, frame.iterations, frame.corrected, frame.ok ? bits : 0,
                     bits * tanner_code_n(d_code.get()) / tanner_code_k(d_code.get())});
        pmt::pmt_t metadata = pmt::make_dict();
        for (const auto &[key, value] : {std::pair{d_keys.ok, pmt::from_bool(frame.ok)},
                                         {d_keys.iterations, pmt::from_long(frame.iterations)},
                                         {d_keys.corrected, pmt::from_long(frame.corrected)},
                                         {d_position, pmt::from_uint64(frame.position)},
                                         {d_correlation, pmt::from_double(frame.correlation)},
                                         {d_randomizer, pmt::mp(counts().randomizer)}})
            metadata = pmt::dict_add(metadata, key, value);
        const pmt::pmt_t bytes = pmt::init_u8vector(frame.count, frame.bytes);
        if (frame.ok)
            deliver(metadata, bytes);
        else
            fail(metadata, "checks", why_frames_fail(), bytes);
    }

    const code d_code;
    const tanner_cxx::ccsds_decoder_ptr d_core;
    tanner_cxx::collector<const tanner_ccsds_frame *> d_sink{
        [this](auto frame) { receive(*frame); }};
    saved_items d_saved;
    bool d_was_locked = false;
    const pmt::pmt_t d_position = pmt::mp("position"), d_correlation = pmt::mp("correlation"),
                     d_randomizer = pmt::mp("randomizer");
};

} // namespace

cltu_encoder::sptr cltu_encoder::make(const code &code, const std::string &tail)
{
    return std::make_shared<cltu_encoder_impl>(code, tail);
}

ccsds_decoder::sptr ccsds_decoder::make(const code &code, bool qpsk, const std::string &randomizer,
                                        const option_map &options)
{
    return std::make_shared<ccsds_decoder_impl>(code, qpsk, randomizer, options);
}

} // namespace gr::tanner
