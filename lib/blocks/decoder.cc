// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/block_decoder.h>
#include <gnuradio/tanner/stream_decoder.h>

#include "blocks/coding.h"
#include "blocks/control.h"
#include "blocks/converter.h"
#include "blocks/with_sink.h"

#include <array>

namespace gr::tanner
{
namespace
{

// Tag values. Short frames come by the million a second, so the usual ones are made only once.
class numbers
{
public:
    numbers()
    {
        for (size_t i = 0; i < d_small.size(); i++)
            d_small[i] = pmt::from_long(static_cast<long>(i));
    }

    pmt::pmt_t operator[](uint32_t value) const
    {
        return value < d_small.size() ? d_small[value] : pmt::from_long(value);
    }

private:
    std::array<pmt::pmt_t, 256> d_small;
};

template <class Interface>
class decoder_impl : public Interface, public converter
{
public:
    decoder_impl(const char *name, const code &code, option_map options,
                 tanner_cxx::decoder_ptr core, code_rate rate)
        : gr::block(name, io_signature::make(1, 1, int(tanner_decoder_input_size(core.get()))),
                    stream_of<uint8_t>()),
          converter(sizeof(uint8_t), rate.message, rate.sent), d_code(code),
          d_options(std::move(options)), d_decoder(std::move(core))
    {
        const pmt::pmt_t port = pmt::mp("control");
        message_port_register_in(port);
        set_msg_handler(port, [this](const pmt::pmt_t &message) { obey(message); });
    }

    size_t latency() const override
    {
        const std::lock_guard lock(d_mutex);
        return tanner_decoder_latency(d_decoder.get());
    }

    option_map options() const override
    {
        const std::lock_guard lock(d_mutex);
        const unsigned kind = tanner_code_is_convolutional(d_code.get()) ? TANNER_FOR_STREAM_DECODER
                                                                         : TANNER_FOR_BLOCK_DECODER;
        const tanner_options *in_force = tanner_decoder_options(d_decoder.get());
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
            tanner_cxx::checked(tanner_decoder_update, d_decoder.get(), parsed.get(), sink, user);
        });
        d_options = std::move(wanted);
    }

private:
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
            tag_next(d_ok, pmt::from_bool(report.ok));
            tag_next(d_iterations, d_numbers[report.iterations]);
            tag_next(d_corrected, d_numbers[report.corrected]);
        }
        std::copy_n(report.bits, report.count, static_cast<uint8_t *>(append(report.count)));
    }

    template <class Call>
    void collect(Call call)
    {
        with_sink([this](const tanner_report *report) { receive(*report); }, call);
    }

    void push(const void *items, size_t count, uint64_t) override
    {
        collect([&](tanner_report_sink *sink, void *user) {
            tanner_decoder_push(d_decoder.get(), items, count, sink, user);
        });
    }

    bool is_waiting() const override { return tanner_decoder_is_waiting(d_decoder.get()); }

    void flush() override
    {
        collect([&](tanner_report_sink *sink, void *user) {
            tanner_decoder_flush(d_decoder.get(), sink, user);
        });
    }

    tanner_outcome finish(tanner_error *err) override
    {
        tanner_outcome outcome = TANNER_DONE;
        collect([&](tanner_report_sink *sink, void *user) {
            outcome = tanner_decoder_finish(d_decoder.get(), sink, user, err);
        });
        return outcome;
    }

    uint64_t output_index(uint64_t position) const override
    {
        return tanner_decoder_output_index(d_decoder.get(), position);
    }

    const code d_code;
    option_map d_options; // As the user gave them, so that each "auto" follows later changes.
    const tanner_cxx::decoder_ptr d_decoder;
    const numbers d_numbers;
    const pmt::pmt_t d_ok = pmt::mp("ok"), d_iterations = pmt::mp("iterations"),
                     d_corrected = pmt::mp("corrected");
};

template <class Interface>
std::shared_ptr<Interface> make_decoder(const char *name, const code &code,
                                        const option_map &options)
{
    auto core = tanner_cxx::make_decoder(code.get(), options);
    return std::make_shared<decoder_impl<Interface>>(name, code, options, std::move(core),
                                                     rate_of(code, options));
}

} // namespace

block_decoder::sptr block_decoder::make(const code &code, const option_map &options)
{
    if (tanner_code_is_convolutional(code.get()))
        throw std::invalid_argument(std::string(tanner_code_name(code.get())) +
                                    " is a convolutional code; use stream_decoder");
    return make_decoder<block_decoder>("tanner_block_decoder", code, options);
}

stream_decoder::sptr stream_decoder::make(const code &code, const option_map &options)
{
    if (!tanner_code_is_convolutional(code.get()))
        throw std::invalid_argument(std::string(tanner_code_name(code.get())) +
                                    " is a block code; use block_decoder");
    return make_decoder<stream_decoder>("tanner_stream_decoder", code, options);
}

} // namespace gr::tanner
