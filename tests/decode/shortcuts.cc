// SPDX-License-Identifier: GPL-3.0-or-later
// The default schedule against schedule=layered, on the same noise.
#include "support/run.h"

#include <algorithm>
#include <cmath>

using namespace support;
using tanner_cxx::open_code;
using tanner_cxx::settings;

namespace
{

const settings textbook = {{"schedule", "layered"}};

void fill_with_noise(soft &llrs, size_t first, size_t count, float spread, unsigned seed)
{
    std::mt19937 random(seed);
    std::normal_distribution<float> noise(0, spread);
    std::generate_n(llrs.begin() + std::ptrdiff_t(first), count, [&] { return noise(random); });
}

// Erases NR's sent columns from `first` up to `end` in one frame.
void erase_columns(soft &llrs, const tanner_code *code, size_t frame, size_t first, size_t end)
{
    const size_t z = (tanner_code_columns(code) - tanner_code_n(code)) / 2;
    std::fill_n(&llrs[frame * tanner_code_n(code) + first * z], (end - first) * z, 0.0F);
}

} // namespace

LONG_TEST(no_more_frames_fail_than_at_a_twentieth_of_a_db_less)
{
    const std::vector<std::tuple<const char *, double, size_t>> points = {
        {"wifi-1944-1/2", 1.1, 1500},
        {"wifi-1944-5/6", 3.1, 1500},
        {"nr-bg2-z52", -0.1, 1500},
        {"nr-bg1-z256", 0.05, 150},
        {"dvbs2-short-1/2", 0.65, 150}};
    for (const auto &[name, ebn0_db, frames] : points) {
        const auto code = open_code(name);
        const transmission link(code.get(), frames, ebn0_db, 1),
            weaker(code.get(), frames, ebn0_db - 0.05, 1);
        const size_t failures = decode(code.get(), link.received).failures();
        CPPUNIT_ASSERT_MESSAGE(name, failures > 0);
        CPPUNIT_ASSERT_LESS(decode(code.get(), weaker.received, textbook).failures(), failures);
    }
}

LONG_TEST(a_frame_that_is_mostly_shortened_loses_nothing)
{
    const auto code = open_code("nr-bg2-z384");
    const size_t k = tanner_code_k(code.get()), n = tanner_code_n(code.get()), frames = 250,
                 kept = 432;
    const size_t unsent = tanner_code_columns(code.get()) - n;
    std::mt19937 random(4);
    bits message(frames * k);
    for (size_t i = 0; i < message.size(); i++)
        message[i] = i % k < kept ? random() & 1 : 0;
    const bits sent = encode(code.get(), message);
    const float mean = 0.2F; // Es/N0 is -13 dB.
    soft llrs(sent.size());
    fill_with_noise(llrs, 0, llrs.size(), std::sqrt(2 * mean), 5);
    for (size_t i = 0; i < llrs.size(); i++)
        llrs[i] = i % n + unsent < k ? -INFINITY : llrs[i] + (sent[i] ? mean : -mean);
    const size_t plain =
        decode(code.get(), llrs, {{"known_bits", "on"}, {"schedule", "layered"}}).failures();
    CPPUNIT_ASSERT_GREATER(size_t(10), plain);
    CPPUNIT_ASSERT_LESS(1.3 * double(plain),
                        double(decode(code.get(), llrs, {{"known_bits", "on"}}).failures()));
}

TEST(the_order_and_waiting_heavy_rows_spare_updates)
{
    for (const auto &[name, ebn0_db, share] :
         {std::tuple{"nr-bg1-z384", 0.6, 0.87}, {"ccsds-ar4ja-1024-1/2", 2.2, 0.93}}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 1 + 60000 / tanner_code_k(code.get()), ebn0_db, 2);
        const auto quick = decode(code.get(), link.received);
        CPPUNIT_ASSERT(quick.message == link.message && quick.failures() == 0);
        CPPUNIT_ASSERT_LESS(share *
                                double(decode(code.get(), link.received, textbook).edge_updates),
                            double(quick.edge_updates));
    }
}

TEST(rows_of_unsent_parity_are_left_out_whichever_frames_share_the_lanes)
{
    for (const char *name : {"nr-bg1-z16", "nr-bg1-z256"}) {
        const auto code = open_code(name);
        transmission link(code.get(), 6, 9.5, 3);
        for (const size_t frame : {0, 1, 4})
            erase_columns(link.received, code.get(), frame, 26, 66);
        erase_columns(link.received, code.get(), 3, 30, 50);
        const auto result =
            decode(code.get(), link.received, {{"iterations", "8"}, {"early_stop", "off"}});
        CPPUNIT_ASSERT(result.message == link.message && result.failures() == 0);
        CPPUNIT_ASSERT_LESS(uint64_t(8 * tanner_code_ones(code.get()) * 3.6), result.edge_updates);
        assert_reproducible(code.get(), link.received, {});

        // A word has every column, so there no row is left out.
        bits words;
        auto keep = [&](const tanner_report *report) {
            const size_t columns = tanner_code_columns(code.get());
            words.insert(words.end(), report->word + columns - tanner_code_n(code.get()),
                         report->word + columns);
        };
        const auto decoder = tanner_cxx::make_decoder(code.get(), {{"output", "word"}});
        const auto to = tanner_cxx::sink<decltype(keep), const tanner_report *>;
        tanner_decoder_push(decoder.get(), link.received.data(), link.received.size(), to, &keep);
        tanner_decoder_finish(decoder.get(), to, &keep, nullptr);
        CPPUNIT_ASSERT(words == link.sent);
    }
}

TEST(an_erased_message_is_not_ok_when_rows_are_left_out)
{
    const auto code = open_code("nr-bg2-z16");
    transmission link(code.get(), 1, 12, 4);
    erase_columns(link.received, code.get(), 0, 0, 48);
    CPPUNIT_ASSERT_EQUAL(size_t(1), decode(code.get(), link.received).failures());
}

TEST(frames_of_noise_are_given_up_at_any_gain_but_not_under_a_named_schedule)
{
    for (const auto &[name, frames, most] :
         {std::tuple{"dvbs2-short-1/2", 2, 8}, {"wifi-1944-1/2", 20, 22}}) {
        const auto code = open_code(name);
        for (const float spread : {1.0F, 3.0F, 10.0F}) {
            soft noise(frames * tanner_code_n(code.get()));
            fill_with_noise(noise, 0, noise.size(), spread, 5);
            const auto result = decode(code.get(), noise);
            const uint64_t sweep = frames * tanner_code_ones(code.get());
            CPPUNIT_ASSERT_EQUAL(size_t(frames), result.failures());
            CPPUNIT_ASSERT_LESSEQUAL(most * sweep, result.edge_updates);
            CPPUNIT_ASSERT_EQUAL(50 * sweep, decode(code.get(), noise, textbook).edge_updates);
        }
    }
}

TEST(a_stream_rests_in_a_fade_and_recovers_as_soon)
{
    const auto code = open_code("cc-203-1/2");
    for (const bool is_silent : {false, true}) {
        transmission link(code.get(), 120000, 2, 6);
        const size_t first = 30000, length = 160000;
        fill_with_noise(link.received, first, length, 2.5, 7);
        if (is_silent)
            std::fill_n(&link.received[first], length, 0.0F);
        const auto quick = decode(code.get(), link.received),
                   plain = decode(code.get(), link.received, textbook);
        CPPUNIT_ASSERT_LESS(plain.edge_updates / 3, quick.edge_updates);
        CPPUNIT_ASSERT_LESSEQUAL(plain.failures(), quick.failures());
        const std::ptrdiff_t after = (first + length) / 2 + 2000;
        CPPUNIT_ASSERT(std::equal(link.message.begin() + after, link.message.end(),
                                  quick.message.begin() + after, quick.message.end()));
    }
}

LONG_TEST(a_short_window_leaves_no_failing_checks_behind)
{
    const auto code = open_code("cc-tanner-short-1/2");
    const transmission link(code.get(), 8000000 / tanner_code_k(code.get()), 1.3, 11);
    const auto result = decode(code.get(), link.received);
    CPPUNIT_ASSERT(result.message == link.message);
    CPPUNIT_ASSERT_LESSEQUAL(size_t(1), result.failures());
}

// The signal begins at another alignment, which only trial decodings can find.
LONG_TEST(a_stream_after_long_noise_is_found_no_later)
{
    const auto code = open_code("cc-tanner-1/2");
    const transmission link(code.get(), 50000, 1.5, 8);
    soft input(700013);
    fill_with_noise(input, 0, input.size(), 2.4F, 9);
    input.insert(input.end(), link.received.begin(), link.received.end());
    const auto quick = decode(code.get(), input), plain = decode(code.get(), input, textbook);
    CPPUNIT_ASSERT(quick.locks.size() == 1 && plain.locks.size() == 1);
    CPPUNIT_ASSERT_LESSEQUAL(plain.failures(), quick.failures());
}

TEST(int8_input_decodes_as_its_floats_do)
{
    for (const char *name : {"wifi-648-1/2", "nr-bg2-z16"}) {
        const auto code = open_code(name);
        transmission link(code.get(), 100, 2.5, 10);
        std::vector<int8_t> steps;
        for (size_t i = 0; i < link.received.size(); i++) {
            const float value =
                link.received[i] * TANNER_INT8_INPUT_STEPS * (i % 50 ? 1.0F : 20.0F);
            steps.push_back(int8_t(std::clamp(value, -128.0F, 127.0F)));
            link.received[i] = float(steps.back()) / TANNER_INT8_INPUT_STEPS;
        }
        const auto decoder = tanner_cxx::make_decoder(code.get(), {{"input", "int8"}});
        decoded result;
        const size_t cut = steps.size() / 2 + 7;
        result.push(decoder.get(), steps.data(), cut);
        result.push(decoder.get(), steps.data() + cut, steps.size() - cut);
        result.finish(decoder.get());
        CPPUNIT_ASSERT(result == decode(code.get(), link.received));
    }
}
