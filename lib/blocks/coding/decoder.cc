// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/block_decoder.h>
#include <gnuradio/tanner/stream_decoder.h>

#include "blocks/base/control.h"
#include "blocks/base/with_sink.h"
#include "blocks/coding/coder.h"

#include <cstring>

namespace gr::tanner
{
namespace
{

pmt::pmt_t key(const char *name)
{
    return uncounted(pmt::mp(name));
}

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
class decoder_impl : public Interface, public coder<tanner_cxx::decoder_ptr>
{
public:
    static constexpr bool streams = std::is_same_v<Interface, stream_decoder>;

    decoder_impl(const char *name, const code &code, option_map options, const coding_keys &keys,
                 tanner_cxx::decoder_ptr core, size_t item_size, code_rate rate)
        : gr::block(name, io_signature::make(1, 1, int(tanner_decoder_input_size(core.get()))),
                    io_signature::make(1, 1, int(item_size))),
          coder(item_size, rate.message, rate.sent, keys, code, std::move(core)),
          d_options(std::move(options)), d_item_size(item_size),
          d_syncs(streams && is_set(d_bank.core(), "sync", "on"))
    {
        const pmt::pmt_t port = pmt::mp("control");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t &message) { obey(message); });
    }

    size_t latency() const override
    {
        const std::lock_guard lock(d_mutex);
        return tanner_decoder_latency(d_bank.core());
    }

    option_map options() const override
    {
        const std::lock_guard lock(d_mutex);
        const unsigned kind = streams ? TANNER_FOR_STREAM_DECODER : TANNER_FOR_BLOCK_DECODER;
        const tanner_options *in_force = tanner_decoder_options(d_bank.core());
        option_map values;
        for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++)
            if (option->applies_to & kind)
                values[option->name] = tanner_options_get(in_force, option->name);
        return values;
    }

    void set_options(const option_map &changes) override
    {
        const std::lock_guard lock(d_mutex);
        option_map wanted = changes;
        wanted.insert(d_options.begin(), d_options.end());
        const tanner_cxx::options_ptr parsed = tanner_cxx::make_options(wanted);
        collect([&](tanner_report_sink *sink, void *user) {
            tanner_cxx::checked(tanner_decoder_update, d_bank.core(), parsed.get(), sink, user);
        });
        d_options = std::move(wanted);
        d_bank.forget_others();
    }

private:
    tanner_cxx::decoder_ptr make_core(const code &other) const override
    {
        return make_decoder_for(streams, other, d_options);
    }

    void obey(const pmt::pmt_t &message)
    {
        try {
            set_options(read_control(message));
        } catch (const std::exception &refusal) {
            d_logger->error("control message refused: {:s}", refusal.what());
        }
    }

    void receive(const tanner_report &report)
    {
        // A last frame without message bits is worth tags only when it failed.
        if (report.count > 0 || !report.ok) {
            tag_next(d_ok, report.ok ? d_true : d_false);
            tag_next(d_iterations, number_for_tag(report.iterations));
            tag_next(d_corrected, number_for_tag(report.corrected));
        }
        if (report.count > 0 && d_syncs && (report.new_lock || d_is_first))
            tag_next(d_locked, pmt::from_bool(report.locked));
        d_is_first = false;
        const size_t count = report.soft ? report.soft_count : report.count;
        const void *const items =
            report.soft ? static_cast<const void *>(report.soft) : report.bits;
        if (count > 0)
            std::memcpy(append(count), items, count * d_item_size);
    }

    template <class Call>
    void collect(Call call)
    {
        with_sink([this](const tanner_report *report) { receive(*report); }, call);
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        d_is_first |= position == 0;
        collect([&](tanner_report_sink *sink, void *user) {
            tanner_decoder_push(d_bank.core(), items, count, sink, user);
        });
    }

    bool is_waiting() const override { return tanner_decoder_is_waiting(d_bank.core()); }

    void flush() override
    {
        collect([&](tanner_report_sink *sink, void *user) {
            tanner_decoder_flush(d_bank.core(), sink, user);
        });
    }

    template <class Function>
    tanner_outcome outcome_of(Function function, tanner_error *err)
    {
        tanner_outcome outcome = TANNER_DONE;
        collect([&](tanner_report_sink *sink, void *user) {
            outcome = function(d_bank.core(), sink, user, err);
        });
        return outcome;
    }

    tanner_outcome realign(tanner_error *err) override
    {
        return outcome_of(tanner_decoder_realign, err);
    }
    tanner_outcome finish(tanner_error *err) override
    {
        return outcome_of(tanner_decoder_finish, err);
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_decoder_output_index(d_bank.core(), position);
    }

    option_map d_options; // As the user gave them, so that each "auto" follows later changes.
    const size_t d_item_size;
    const bool d_syncs;
    bool d_is_first = true; // The next report of its stream.
    const pmt::pmt_t d_true = uncounted(pmt::PMT_T), d_false = uncounted(pmt::PMT_F);
    const pmt::pmt_t d_ok = key("ok"), d_iterations = key("iterations"),
                     d_corrected = key("corrected"), d_locked = key("locked");
};

template <class Interface>
std::shared_ptr<Interface> make_decoder(const char *name, const code &code, option_map options)
{
    using block = decoder_impl<Interface>;
    const coding_keys keys(options);
    auto core = make_decoder_for(block::streams, code, options);
    code_rate rate = rate_of(code, options);
    if (is_set(core.get(), "span", "sent"))
        rate.message = rate.message / tanner_code_k(code.get()) * tanner_code_n(code.get());
    const size_t item_size = tanner_decoder_output_size(core.get());
    return std::make_shared<block>(name, code, options, keys, std::move(core), item_size, rate);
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
