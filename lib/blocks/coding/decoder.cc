// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/block_decoder.h>
#include <gnuradio/tanner/stream_decoder.h>

#include "blocks/base/control.h"
#include "blocks/base/status.h"
#include "blocks/coding/coder.h"

#include <cstring>

namespace gr::tanner
{
namespace
{

tanner_cxx::decoder_ptr make_decoder_for(bool streams, const code &code, const option_map &options)
{
    if (tanner_code_is_convolutional(code.get()) != streams)
        throw std::invalid_argument(
            tanner_code_name(code.get()) +
            std::string(streams ? " is a block code; use block_decoder"
                                : " is a convolutional code; use stream_decoder"));
    return tanner_cxx::make_decoder(code.get(), options);
}

bool is_set(const tanner_decoder *core, const char *option, const std::string &value)
{
    return tanner_options_get(tanner_decoder_options(core), option) == value;
}

template <class Interface>
class decoder_impl : public controlled_decoder<reporting<Interface>>,
                     public coder<tanner_cxx::decoder_ptr>
{
public:
    static constexpr bool streams = std::is_same_v<Interface, stream_decoder>;

    decoder_impl(const char *name, const code &code, const coder_options &options,
                 tanner_cxx::decoder_ptr core, size_t item_size, code_rate rate)
        : gr::block(name, io_signature::make(1, 1, int(tanner_decoder_input_size(core.get()))),
                    io_signature::make(1, 1, int(item_size))),
          controlled_decoder<reporting<Interface>>(options.core, streams, false),
          coder(item_size, rate.message, rate.sent, options, code, std::move(core)),
          d_item_size(item_size), d_gives_words(is_set(d_bank.core(), "output", "word")),
          d_syncs(streams && is_set(d_bank.core(), "sync", "on"))
    {
        if (options.packed && item_size != 1)
            throw std::invalid_argument("packed is for bits; leave it out with soft output");
        if (options.packed)
            pack_output();
        follow_changes();
        log_warnings();
    }

    void set_code(const code &code) override { request_code(code); }
    void set_puncture(const std::string &mask) override { request_mask(mask); }

    size_t latency() const override
    {
        const std::lock_guard lock(d_mutex);
        return tanner_decoder_latency(d_bank.core());
    }

private:
    const tanner_options *core_options() const override
    {
        return tanner_decoder_options(d_bank.core());
    }

    void update_core(const tanner_options *options) override
    {
        if (tanner_error err;
            !d_sink.call_with(&err, tanner_decoder_update, d_bank.core(), options))
            tanner_cxx::raise(err);
        d_bank.forget_others();
    }

    tanner_cxx::decoder_ptr make_core(const code &other, const option_map &options) const override
    {
        return make_decoder_for(streams, other, options);
    }

    option_map &core_settings() override { return this->d_given; }

    uint64_t period() const override
    {
        const mask_period mask = period_of(this->d_given);
        return std::lcm(tanner_code_n(d_bank.present_code().get()), mask.length) / mask.length *
               mask.sent;
    }

    std::string why_frames_fail() const override
    {
        return advice_on_llrs(
            tanner_code_name(d_bank.present_code().get()) +
            std::string(d_mask.sent < d_mask.length ? " with this mask" : " without a mask"));
    }

    void count_report(const tanner_report &report)
    {
        const tanner_code *const present = d_bank.present_code().get();
        const uint64_t words = streams ? report.count / tanner_code_k(present) : 1;
        this->count_frame({report.ok, report.iterations, report.corrected, report.count,
                           words * tanner_code_n(present) * d_mask.sent / d_mask.length});
        if (d_syncs && !report.locked)
            this->lose_lock();
    }

    void log_warnings()
    {
        for (tanner_error warning; tanner_decoder_warning(d_bank.core(), &warning);)
            d_logger->warn("{:s}", warning.message);
    }

    void receive(const tanner_report &report)
    {
        count_report(report);
        // A last frame without message bits is worth tags only when it failed.
        if (report.count > 0 || !report.ok)
            tag_status(report.ok, report.iterations, report.corrected);
        if (report.count > 0 && d_syncs && (report.new_lock || d_is_first))
            tag_next(d_locked, pmt::from_bool(report.locked));
        d_is_first = false;
        const auto [items, count] =
            tanner_cxx::output_of(report, d_bank.present_code().get(), d_gives_words);
        if (count > 0)
            std::memcpy(append(count), items, count * d_item_size);
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        note_push(count, position);
        if (position == 0) {
            d_is_first = true;
            d_mask = period_of(this->d_given);
        }
        d_sink.call(tanner_decoder_push, d_bank.core(), items, count);
        log_warnings();
    }

    bool is_waiting() const override { return tanner_decoder_is_waiting(d_bank.core()); }
    void flush() override
    {
        d_sink.call(tanner_decoder_flush, d_bank.core());
        log_warnings();
    }

    tanner_outcome realign(tanner_error *err) override
    {
        return d_sink.call_with(err, tanner_decoder_realign, d_bank.core());
    }

    tanner_outcome finish(tanner_error *err) override
    {
        const tanner_outcome outcome = d_sink.call_with(err, tanner_decoder_finish, d_bank.core());
        log_warnings();
        return outcome;
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_decoder_output_index(d_bank.core(), position);
    }

    tanner_cxx::collector<const tanner_report *> d_sink{[this](auto report) { receive(*report); }};
    const size_t d_item_size;
    const bool d_gives_words, d_syncs;
    mask_period d_mask{1, 1};
    bool d_is_first = true; // The next report of its stream.
    const pmt::pmt_t d_locked = pmt::mp("locked");
};

template <class Interface>
std::shared_ptr<Interface> make_decoder(const char *name, const code &code, const option_map &given)
{
    using block = decoder_impl<Interface>;
    const coder_options options(given, false);
    auto core = make_decoder_for(block::streams, code, options.core);
    code_rate rate = rate_of(code, options.core);
    if (is_set(core.get(), "span", "sent"))
        rate.message = rate.message / tanner_code_k(code.get()) * tanner_code_n(code.get());
    if (is_set(core.get(), "output", "word"))
        rate.message = rate.message / tanner_code_k(code.get()) * tanner_code_columns(code.get());
    const size_t item_size = tanner_decoder_output_size(core.get());
    return std::make_shared<block>(name, code, options, std::move(core), item_size, rate);
}

} // namespace

block_decoder::sptr block_decoder::make(const code &code, const option_map &options)
{
    return make_decoder<block_decoder>("tanner_block_decoder", code, options);
}

stream_decoder::sptr stream_decoder::make(const code &code, const option_map &options)
{
    return make_decoder<stream_decoder>("tanner_stream_decoder", code, options);
}

} // namespace gr::tanner
