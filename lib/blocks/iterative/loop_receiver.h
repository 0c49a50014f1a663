// SPDX-License-Identifier: GPL-3.0-or-later
// What the two iterative receivers share.
#ifndef TANNER_BLOCKS_ITERATIVE_LOOP_RECEIVER_H
#define TANNER_BLOCKS_ITERATIVE_LOOP_RECEIVER_H

#include "blocks/base/control.h"
#include "blocks/base/frames.h"
#include "blocks/base/status.h"
#include "cxx/collector.h"
#include "cxx/iterative.h"

#include <gnuradio/tanner/code.h>

#include <array>

namespace gr::tanner
{

// The tags on the first bit of a codeword.
struct codeword_status {
    static constexpr size_t size = 4;
    using numbers = std::array<uint32_t, size>;

    static numbers of(const tanner_loop_report &report)
    {
        return {report.ok, report.rounds, report.iterations, report.corrected};
    }

    template <class Add>
    void write(const uint32_t *values, Add add) const
    {
        for (size_t i = 0; i < size; i++)
            add(keys[i], i == 0 ? pmt::from_bool(values[i]) : number_for_tag(values[i]));
    }

    const std::array<pmt::pmt_t, size> keys{pmt::mp("ok"), pmt::mp("rounds"), pmt::mp("iterations"),
                                            pmt::mp("corrected")};
};

// A frame of `frame_bits` sent bits, or chips, comes as symbols of `symbol_bits` in `symbol_items`
// items each, and gives k output items of a byte for each user.
struct frame_shape {
    size_t users, frame_bits, symbol_bits, symbol_items;
};

template <class Interface>
class loop_receiver : public controlled<reporting<Interface>>, public converter
{
protected:
    loop_receiver(const code &code, const frame_shape &frame)
        : converter(frame.users, tanner_code_k(code.get()) * frame.symbol_bits,
                    frame.frame_bits * frame.symbol_items),
          d_code(code), d_frame(frame)
    {
    }

    // Takes the rest of the options. `make(rounds, decoder_options)` creates the core.
    template <class Make>
    void set_up(option_reader &options, double noise_power, Make make)
    {
        obey_tags(options.key("frame_start"), [this](const pmt::pmt_t &) {
            if (!is_aligned())
                end_stream();
        });
        obey_tags(options.key("noise_power"), [this](const pmt::pmt_t &value) {
            attempt("noise_power tag refused",
                    [&] { apply(read_control(pmt::cons(pmt::mp("noise_power"), value))); });
        });
        end_streams_at(options.key("burst_end"));
        d_rounds = read_rounds(options);
        d_given = options.rest();
        tanner_cxx::make_loop_options(d_given, options.names());
        d_core = make(d_rounds, d_given);
        tanner_cxx::checked(tanner_receiver_set_noise_power, core(), d_noise_power = noise_power);
    }

    void feed(const float *samples, const float *channel, size_t count)
    {
        d_sink.call(tanner_receiver_push, core(), samples, channel, count);
    }

    tanner_outcome finish(tanner_error *err) override
    {
        return d_sink.call_with(err, tanner_receiver_finish, core());
    }

    virtual void receive(const tanner_loop_report &report) = 0;
    virtual bool is_aligned() const { return tanner_receiver_is_aligned(core()); }
    // Throws unless the receiver can take these gains.
    virtual std::vector<float> parse_gains(const std::string &text) const = 0;

private:
    tanner_receiver *core() const { return d_core.get(); }
    bool is_waiting() const final { return tanner_receiver_is_waiting(core()); }
    void flush() final { d_sink.call(tanner_receiver_flush, core()); }

    std::string why_frames_fail() const final
    {
        return fmt::format(
            "the signal is too weak, or noise_power is wrong, or the sender does not use {} with "
            "the same constellation or spreading, interleaver and seed",
            tanner_code_name(d_code.get()));
    }

    // The interleaver mixes a whole frame, so its tags all go to its first bit.
    uint64_t output_index(uint64_t position) const final
    {
        return position / d_frame.symbol_items * d_frame.symbol_bits / d_frame.frame_bits *
               tanner_code_k(d_code.get());
    }

    size_t read_rounds(option_reader &options) const
    {
        return options.number<size_t>("rounds", d_rounds, 1, TANNER_MAX_ROUNDS);
    }

    option_map options_in_force() const final
    {
        option_map values = {{"noise_power", noise_power_text(d_noise_power)},
                             {"rounds", std::to_string(d_rounds)}};
        if (!d_gains.empty())
            values["gains"] = d_gains;
        for (const char *name : tanner_cxx::loop_options)
            values[name] = tanner_options_get(tanner_receiver_options(core()), name);
        return values;
    }

    // The noise power is tried and the gains are checked before the loop changes, which cannot be
    // undone.
    void apply(const option_map &changes) final
    {
        using tanner_cxx::checked;
        option_reader options(changes);
        const double noise_power = options.noise_power(d_noise_power);
        // A receiver without gains must not name them among its options.
        const auto listed =
            changes.count("gains") || !d_gains.empty() ? options.text("gains") : std::nullopt;
        const auto gains = listed ? parse_gains(*listed) : std::vector<float>();
        const size_t rounds = read_rounds(options);
        for (const char *fixed :
             {"interleaver", "columns", "seed", "demapping", "passes", "packed"})
            if (changes.count(fixed))
                throw std::invalid_argument(std::string(fixed) +
                                            " is fixed when a receiver is made");

        checked(tanner_receiver_set_noise_power, core(), noise_power);
        tanner_receiver_set_noise_power(core(), d_noise_power, nullptr);
        if (option_map wanted = options.rest(); !wanted.empty() || rounds != d_rounds) {
            wanted.insert(d_given.begin(), d_given.end());
            checked(tanner_receiver_update, core(), rounds,
                    tanner_cxx::make_loop_options(wanted, options.names()).get());
            d_given = std::move(wanted);
            d_rounds = rounds;
        }
        tanner_receiver_set_noise_power(core(), d_noise_power = noise_power, nullptr);
        if (listed) {
            checked(tanner_receiver_set_gains, core(), gains.data(), gains.size());
            d_gains = *listed;
        }
    }

    const code d_code; // The core borrows it.
    const frame_shape d_frame;
    tanner_cxx::receiver_ptr d_core;
    tanner_cxx::collector<const tanner_loop_report *> d_sink{[this](auto report) {
        this->count_frame({report->ok, report->iterations, report->corrected, report->count,
                           tanner_code_n(d_code.get())});
        receive(*report);
    }};
    option_map d_given; // The decoder's options as given, so that each "auto" follows changes.
    size_t d_rounds = TANNER_USUAL_ROUNDS;
    double d_noise_power = 0;
    std::string d_gains; // As given; empty where they cannot be set.
};

} // namespace gr::tanner

#endif
