// SPDX-License-Identifier: GPL-3.0-or-later
// An item of every stream here is a whole frame, so the inputs cannot fall out of step.
#include <gnuradio/tanner/syndrome.h>

#include "blocks/base/control.h"
#include "blocks/base/status.h"
#include "blocks/base/tags.h"
#include "cxx/collector.h"

namespace gr::tanner
{
namespace
{

io_signature::sptr frames_of(size_t bytes)
{
    return io_signature::make(1, 1, static_cast<int>(bytes));
}

// Logs the first byte that is no bit.
class bit_watch
{
public:
    void look(const uint8_t *bits, size_t count, gr::logger &log)
    {
        if (d_has_logged || count == 0 || *std::max_element(bits, bits + count) <= 1)
            return;
        d_has_logged = true;
        log.error("found a byte above 1, and took its lowest bit; unpack bytes into bits first");
    }

private:
    bool d_has_logged = false;
};

class syndrome_encoder_impl : public syndrome_encoder, virtual public scheduled_block
{
public:
    explicit syndrome_encoder_impl(const code &code)
        : gr::block("tanner_syndrome_encoder", frames_of(tanner_code_columns(code.get())),
                    frames_of(tanner_code_checks(code.get()))),
          d_code(code)
    {
        tanner_cxx::require_frames(code.get());
    }

    int general_work(int frames, gr_vector_int &, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const size_t columns = tanner_code_columns(d_code.get());
        const size_t checks = tanner_code_checks(d_code.get());
        const auto words = static_cast<const uint8_t *>(inputs[0]);
        const auto syndromes = static_cast<uint8_t *>(outputs[0]);
        d_watch.look(words, frames * columns, *d_logger);
        for (int f = 0; f < frames; f++)
            tanner_code_syndrome(d_code.get(), words + f * columns, syndromes + f * checks);
        consume_each(frames);
        return frames;
    }

private:
    const code d_code;
    bit_watch d_watch;
};

class syndrome_decoder_impl : public controlled_decoder<reporting<syndrome_decoder>>
{
public:
    syndrome_decoder_impl(const code &code, const option_map &options)
        : gr::block(
              "tanner_syndrome_decoder",
              io_signature::makev(2, 2,
                                  {static_cast<int>(tanner_code_n(code.get()) * sizeof(float)),
                                   static_cast<int>(tanner_code_checks(code.get()))}),
              frames_of(tanner_code_columns(code.get()))),
          controlled_decoder(options, false, false), d_code(code),
          d_decoder(tanner_cxx::checked(tanner_decoder_create_for_syndromes, code.get(),
                                        tanner_cxx::make_options(options).get(), next_syndrome,
                                        this))
    {
        for (const char *option : {"input", "output", "puncture"})
            if (options.count(option))
                throw std::invalid_argument(
                    std::string(option) +
                    " is fixed in this block, which takes n floats and gives a word; leave it out");
    }

    void forecast(int frames, gr_vector_int &required) override
    {
        after_input(is_drained(0) || is_drained(1));
        gr::block::forecast(frames, required);
    }

    int general_work(int frames, gr_vector_int &, gr_vector_const_void_star &inputs,
                     gr_vector_void_star &outputs) override
    {
        const std::lock_guard lock(d_mutex);
        note_input(frames);
        d_syndromes = static_cast<const uint8_t *>(inputs[1]);
        d_words = static_cast<uint8_t *>(outputs[0]);
        d_offset = nitems_written(0);
        d_watch.look(d_syndromes, frames * tanner_code_checks(d_code.get()), *d_logger);
        d_sink.call(tanner_decoder_push, d_decoder.get(), inputs[0],
                    frames * tanner_code_n(d_code.get()));
        d_sink.call(tanner_decoder_flush, d_decoder.get());
        consume_each(frames);
        after_input(is_drained(0) || is_drained(1));
        return frames;
    }

private:
    static const uint8_t *next_syndrome(void *block)
    {
        const auto self = static_cast<syndrome_decoder_impl *>(block);
        return std::exchange(self->d_syndromes,
                             self->d_syndromes + tanner_code_checks(self->d_code.get()));
    }

    std::string why_frames_fail() const override
    {
        return fmt::format("the LLRs are too noisy or not scaled as LLRs, or the syndromes are not "
                           "those of {}, or the two inputs are out of step",
                           tanner_code_name(d_code.get()));
    }

    void receive(const tanner_report &report)
    {
        count_frame({report.ok, report.iterations, report.corrected,
                     tanner_code_columns(d_code.get()), tanner_code_n(d_code.get())});
        d_words = std::copy_n(report.word, tanner_code_columns(d_code.get()), d_words);
        add_item_tag(0, d_offset, d_ok, pmt::from_bool(report.ok), alias_pmt());
        add_item_tag(0, d_offset, d_iterations, number_for_tag(report.iterations), alias_pmt());
        add_item_tag(0, d_offset++, d_corrected, number_for_tag(report.corrected), alias_pmt());
    }

    const tanner_options *core_options() const override
    {
        return tanner_decoder_options(d_decoder.get());
    }

    void update_core(const tanner_options *options) override
    {
        if (tanner_error err;
            !d_sink.call_with(&err, tanner_decoder_update, d_decoder.get(), options))
            tanner_cxx::raise(err);
    }

    const code d_code;
    const tanner_cxx::decoder_ptr d_decoder;
    tanner_cxx::collector<const tanner_report *> d_sink{[this](auto report) { receive(*report); }};
    const uint8_t *d_syndromes = nullptr;
    uint8_t *d_words = nullptr;
    uint64_t d_offset = 0;
    bit_watch d_watch;
    const pmt::pmt_t d_ok = pmt::mp("ok"), d_iterations = pmt::mp("iterations"),
                     d_corrected = pmt::mp("corrected");
};

} // namespace

syndrome_encoder::sptr syndrome_encoder::make(const code &code)
{
    return std::make_shared<syndrome_encoder_impl>(code);
}

syndrome_decoder::sptr syndrome_decoder::make(const code &code, const option_map &options)
{
    return std::make_shared<syndrome_decoder_impl>(code, options);
}

} // namespace gr::tanner
