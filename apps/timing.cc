// SPDX-License-Identifier: GPL-3.0-or-later
#include "timing.h"

#include "cxx/driver/text.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <random>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr size_t call_size = 1 << 16; // What one call takes, as in a flowgraph.

struct work {
    double bits = 0, edges = 0;
};

// Repeats `step`, which adds to the work done, and returns the work a second of the best turn.
template <class Step>
work best_rate(double seconds, Step step)
{
    using clock = std::chrono::steady_clock;
    constexpr int turns = 3;
    work best;
    for (int turn = 0; turn < turns; turn++) {
        work done;
        double elapsed = 0;
        for (const auto start = clock::now(); elapsed < seconds / turns;) {
            step(done);
            elapsed = std::chrono::duration<double>(clock::now() - start).count();
        }
        if (done.bits / elapsed > best.bits)
            best = {done.bits / elapsed, done.edges / elapsed};
    }
    return best;
}

// Frames or instants: enough that no branch predictor learns them, and that the start and the
// tail of a stream are a small part of it.
size_t units_of(const tanner_code *code)
{
    const size_t n = tanner_code_n(code);
    if (tanner_code_is_convolutional(code))
        return std::max<size_t>((1 << 22) / n, 64 * (tanner_code_memory(code) + 1));
    return std::clamp<size_t>((1 << 24) / n, 1, std::max<size_t>(64, (1 << 21) / n));
}

std::vector<int8_t> in_bytes(const std::vector<float> &soft, const tanner_decoder *decoder)
{
    const bool hard =
        tanner_options_get(tanner_decoder_options(decoder), "input") == std::string("bits");
    std::vector<int8_t> steps(soft.size());
    std::transform(soft.begin(), soft.end(), steps.begin(), [hard](float value) -> long {
        if (hard)
            return value > 0;
        return std::lround(std::clamp<float>(value * TANNER_INT8_INPUT_STEPS, -127, 127));
    });
    return steps;
}

template <class Take>
void encode(tanner_encoder *encoder, const std::vector<uint8_t> &message, Take take)
{
    for (size_t i = 0; i < message.size(); i += call_size)
        checked(tanner_encoder_push, encoder, &message[i], std::min(call_size, message.size() - i),
                sink<Take, const uint8_t *, size_t>, &take);
    tanner_encoder_finish(encoder, sink<Take>, &take, nullptr);
}

} // namespace

workload::workload(const tanner_code *code, const std::string &mask, std::optional<double> ebn0_db,
                   double seconds)
    : d_code(code), d_mask(mask), d_seconds(seconds),
      d_message(units_of(code) * tanner_code_k(code))
{
    const simulator_ptr link(
        checked(tanner_simulator_create, code, "awgn", make_options({{"puncture", mask}}).get()));
    tanner_channel *channel = tanner_simulator_channel(link.get());
    constexpr double margin_db = 1.8;
    d_ebn0_db = ebn0_db.value_or(
        std::round(10 * (tanner_channel_limit(channel, TANNER_AXIS_EBN0) + margin_db)) / 10);
    if (std::isnan(d_ebn0_db))
        refuse("a rate of ", tanner_simulator_rate(link.get()),
               " has no capacity limit to start from; give --ebn0");
    checked(tanner_channel_set, channel, TANNER_AXIS_EBN0, d_ebn0_db);

    std::mt19937 random;
    std::generate(d_message.begin(), d_message.end(), [&] { return random() & 1; });
    const auto encoder = make_encoder(code, {{"puncture", mask}});
    size_t sent = 0;
    encode(encoder.get(), d_message, [&](const uint8_t *, size_t count) { sent += count; });
    d_llrs.resize(sent);
    float *soft = d_llrs.data();
    encode(encoder.get(), d_message, [&](const uint8_t *bits, size_t count) {
        tanner_channel_send(channel, bits, count, soft);
        soft += count;
    });
}

speed workload::summarize(double edges_per_second, double bits_per_second, const uint8_t *decoded,
                          size_t count) const
{
    const double errors = std::transform_reduce(decoded, decoded + count, d_message.begin(), 0.0,
                                                std::plus<>(), std::not_equal_to<>());
    const double edges_per_bit =
        static_cast<double>(tanner_code_ones(d_code)) /
        static_cast<double>(tanner_code_k(d_code) * tanner_code_period(d_code));
    return {bits_per_second, edges_per_second, edges_per_second / bits_per_second / edges_per_bit,
            count ? errors / static_cast<double>(count) : NAN};
}

speed workload::time_encoder() const
{
    const auto encoder = make_encoder(d_code, {{"puncture", d_mask}});
    std::vector<uint8_t> sent(d_llrs.size());
    const work rate = best_rate(d_seconds, [&](work &done) {
        uint8_t *out = sent.data();
        encode(encoder.get(), d_message,
               [&](const uint8_t *bits, size_t count) { out = std::copy_n(bits, count, out); });
        done.bits += static_cast<double>(d_message.size());
    });
    return {rate.bits};
}

speed workload::time_mask(bool depuncture) const
{
    const auto pattern = make_pattern(d_mask);
    const size_t positions =
        tanner_pattern_position(pattern.get(), std::min(call_size, d_llrs.size()) - 1);
    const std::vector<uint8_t> bits(positions, 1);
    std::vector<uint8_t> sent(positions);
    std::vector<float> soft(positions);
    const double message_bits = static_cast<double>(positions) *
                                static_cast<double>(tanner_code_k(d_code)) /
                                static_cast<double>(tanner_code_n(d_code));
    return {best_rate(d_seconds, [&](work &done) {
                if (depuncture)
                    tanner_depuncture(pattern.get(), 0, d_llrs.data(), soft.data(), positions);
                else
                    tanner_puncture(pattern.get(), 0, bits.data(), positions, sent.data());
                done.bits += message_bits;
            }).bits};
}

speed workload::time_decoder(tanner_decoder *decoder, bool lone) const
{
    const size_t size = tanner_decoder_input_size(decoder),
                 piece = lone ? tanner_code_n(d_code) : call_size;
    const auto steps = size == 1 ? in_bytes(d_llrs, decoder) : std::vector<int8_t>();
    const auto *input = size == 1 ? steps.data() : reinterpret_cast<const int8_t *>(d_llrs.data());
    // Plain frames follow each other for ever, so the lanes stay full from one pass to the next.
    const bool endless = !tanner_code_is_convolutional(d_code) && d_mask.empty();
    std::vector<uint8_t> decoded(d_message.size());
    size_t index = 0;
    const auto pass = [&](work &done) {
        auto keep = [&](const tanner_report *report) {
            const size_t count = std::min(report->count, decoded.size() - index);
            std::copy_n(report->bits, count, &decoded[index]);
            index = (index + count) % decoded.size();
            done.bits += static_cast<double>(report->count);
            done.edges += static_cast<double>(report->edge_updates);
        };
        for (size_t i = 0; i < d_llrs.size(); i += piece) {
            tanner_decoder_push(decoder, input + i * size, std::min(piece, d_llrs.size() - i),
                                sink<decltype(keep)>, &keep);
            if (lone)
                tanner_decoder_flush(decoder, sink<decltype(keep)>, &keep);
        }
        if (!endless || done.bits == 0) {
            tanner_decoder_finish(decoder, sink<decltype(keep)>, &keep, nullptr);
            index = 0;
        }
    };
    work warm_up;
    pass(warm_up);
    const work rate = best_rate(d_seconds, pass);
    // The decoder may be timed again, on other input.
    tanner_decoder_finish(
        decoder, [](void *, const tanner_report *) {}, nullptr, nullptr);
    return summarize(rate.edges, rate.bits, decoded.data(), decoded.size());
}

speed workload::time_baseline(baseline &decoder) const
{
    const size_t n = tanner_code_n(d_code), k = tanner_code_k(d_code), frames = d_llrs.size() / n;
    std::vector<uint8_t> decoded(d_message.size());
    size_t calls = 0;
    const work rate = best_rate(d_seconds, [&](work &done) {
        const size_t frame = calls++ % frames;
        const int iterations = decoder.decode(&d_llrs[frame * n], &decoded[frame * k]);
        done.bits += static_cast<double>(k);
        done.edges += iterations * static_cast<double>(tanner_code_ones(d_code));
    });
    return summarize(rate.edges, rate.bits, decoded.data(),
                     decoder.gives_message() ? std::min(calls, frames) * k : 0);
}

} // namespace tanner_command
