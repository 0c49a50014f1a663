// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/iterative/receiving.h"

#include "blocks/base/control.h"
#include "blocks/base/with_sink.h"

#include <cmath>

namespace gr::tanner
{

using tanner_cxx::checked;

std::string take_text(option_map &options, const std::string &name, const std::string &usual)
{
    const auto found = options.extract(name);
    return found ? found.mapped() : usual;
}

size_t take_count(option_map &options, const std::string &name, size_t usual, size_t least,
                  size_t most)
{
    return option_reader::parse<int64_t>(name, take_text(options, name, std::to_string(usual)),
                                         static_cast<int64_t>(least), static_cast<int64_t>(most));
}

std::vector<float> parse_gains(const std::string &text)
{
    std::vector<float> gains;
    std::istringstream list(text);
    for (std::string word; std::getline(list, word, ',');)
        gains.push_back(option_reader::parse("gains", word, -1e38F, 1e38F));
    return gains;
}

namespace
{

size_t take_rounds(option_map &options)
{
    return take_count(options, "rounds", TANNER_USUAL_ROUNDS, 1, TANNER_MAX_ROUNDS);
}

} // namespace

receiving::receiving(const shape &frame)
    : converter(frame.users, frame.k * frame.symbol_bits, frame.frame_bits * frame.symbol_items),
      d_frame(frame)
{
}

void receiving::set_up(option_map options, const std::string &taken, double noise_power,
                       const maker &make)
{
    obey_tags(take_key(options, "frame_start"), [this](const pmt::pmt_t &) {
        if (!is_aligned())
            end_stream();
    });
    obey_tags(take_key(options, "noise_power"),
              [this](const pmt::pmt_t &value) { obey(pmt::cons(pmt::mp("noise_power"), value)); });
    end_streams_at(take_key(options, "burst_end"));
    d_options = options;
    const size_t rounds = take_rounds(options);
    tanner_cxx::make_loop_options(
        options, taken + ", noise_power_key, frame_start_key, burst_end_key, rounds");
    d_core = make(rounds, options);
    checked(tanner_receiver_set_noise_power, core(), d_noise_power = noise_power);

    const pmt::pmt_t port = pmt::mp("control");
    message_port_register_in(port);
    set_msg_handler(port, [this](const pmt::pmt_t &message) {
        const std::lock_guard lock(d_mutex);
        obey(message);
    });
}

option_map receiving::in_force() const
{
    const std::lock_guard lock(d_mutex);
    option_map given = d_options;
    option_map values = {
        {"noise_power", std::isnan(d_noise_power) ? "auto" : fmt::format("{}", d_noise_power)},
        {"rounds", std::to_string(take_rounds(given))}};
    if (!d_gains.empty())
        values["gains"] = d_gains;
    for (const char *name : tanner_cxx::loop_options)
        values[name] = tanner_options_get(tanner_receiver_options(core()), name);
    return values;
}

void receiving::change(const option_map &changes)
{
    const std::lock_guard lock(d_mutex);
    apply(changes);
}

// The noise is tried and the gains are checked before the loop changes, which cannot be undone.
void receiving::apply(option_map changes)
{
    const auto power = changes.extract("noise_power"), listed = changes.extract("gains");
    double noise_power = d_noise_power;
    if (power)
        noise_power = power.mapped() == "auto"
                          ? NAN
                          : option_reader::parse("noise_power", power.mapped(), 0.0, 1e38);
    const auto gains = listed ? parse_gains(listed.mapped()) : std::vector<float>();
    if (listed)
        check_gains(gains.size());
    for (const char *fixed : {"interleaver", "columns", "seed", "demapping", "passes"})
        if (changes.count(fixed))
            throw std::invalid_argument(std::string(fixed) + " is fixed when a receiver is made");

    checked(tanner_receiver_set_noise_power, core(), noise_power);
    tanner_receiver_set_noise_power(core(), d_noise_power, nullptr);
    if (!changes.empty()) {
        changes.insert(d_options.begin(), d_options.end());
        option_map decoding = changes;
        const size_t rounds = take_rounds(decoding);
        const char *const own =
            d_gains.empty() ? "noise_power, rounds" : "noise_power, gains, rounds";
        checked(tanner_receiver_update, core(), rounds,
                tanner_cxx::make_loop_options(decoding, own).get());
        d_options = std::move(changes);
    }
    tanner_receiver_set_noise_power(core(), d_noise_power = noise_power, nullptr);
    if (listed) {
        checked(tanner_receiver_set_gains, core(), gains.data(), gains.size());
        d_gains = listed.mapped();
    }
}

void receiving::obey(const pmt::pmt_t &message)
{
    try {
        apply(read_control(message));
    } catch (const std::exception &refusal) {
        tanner_error err{};
        warning(&err, "a tag or message was refused: {}", refusal.what());
        complain(TANNER_FAILED, err);
    }
}

template <class Call>
void receiving::collect(Call call)
{
    with_sink([this](const tanner_loop_report *report) { receive(*report); }, call);
}

void receiving::feed(const float *samples, const float *channel, size_t count)
{
    collect([&](tanner_loop_sink *sink, void *user) {
        tanner_receiver_push(core(), samples, channel, count, sink, user);
    });
}

void receiving::flush()
{
    collect([&](tanner_loop_sink *sink, void *user) { tanner_receiver_flush(core(), sink, user); });
}

tanner_outcome receiving::finish(tanner_error *err)
{
    tanner_outcome outcome = TANNER_DONE;
    collect([&](tanner_loop_sink *sink, void *user) {
        outcome = tanner_receiver_finish(core(), sink, user, err);
    });
    return outcome;
}

// The interleaver mixes a whole frame, so its tags all go to its first bit.
uint64_t receiving::output_index(uint64_t position) const
{
    return position / d_frame.symbol_items * d_frame.symbol_bits / d_frame.frame_bits * d_frame.k;
}

} // namespace gr::tanner
