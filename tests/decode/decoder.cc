// SPDX-License-Identifier: GPL-3.0-or-later
// What holds for both kinds of code: ends, puncturing, odd input, options.
#include "support/run.h"

#include <algorithm>
#include <cmath>

using namespace support;
using namespace tanner_cxx;

static size_t units_for(const tanner_code *code, size_t message_bits)
{
    return message_bits / tanner_code_k(code);
}

static void assert_outcome(const decoded &result, tanner_outcome outcome, const std::string &words)
{
    CPPUNIT_ASSERT_EQUAL_MESSAGE(result.complaint, outcome, result.outcome);
    CPPUNIT_ASSERT_MESSAGE(result.complaint, result.complaint.find(words) != std::string::npos);
}

TEST(marked_padding_keeps_any_length_through_any_mask)
{
    std::mt19937 random(1);
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        for (const char *mask : {"", "1110", "0111111", "1111111111011"}) {
            const settings ends = {{"padding", "marked"}, {"puncture", mask}};
            const auto decoder = make_decoder(code.get(), ends);
            for (const size_t length : {0, 1, 2, 3, 4, 323, 324, 325, 2495, 2496, 2497, 45000}) {
                const bits message = random_bits(length, random);
                const auto result =
                    run(decoder.get(), clean(encode(code.get(), message, ends), 5), &random);
                assert_outcome(result, TANNER_DONE, "");
                CPPUNIT_ASSERT(result.message == message);
                CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
            }
        }
    }
}

TEST(every_rule_corrects_noise_and_counts_what_it_corrected)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        const transmission link(code.get(), units_for(code.get(), 20000), 3.5, 2);
        size_t wrong = 0;
        for (size_t i = 0; i < link.sent.size(); i++)
            wrong += (link.received[i] > 0) != link.sent[i];
        for (const auto &options : all_rules()) {
            const auto result = decode(code.get(), link.received, options);
            CPPUNIT_ASSERT(result.message == link.message);
            CPPUNIT_ASSERT_EQUAL(size_t{0}, result.failures());
            CPPUNIT_ASSERT_EQUAL(wrong, result.corrected());
        }
    }
}

TEST(erased_input_is_a_failure)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        for (auto options : all_rules()) {
            options["iterations"] = "16";
            for (const float erasure : {0.0F, NAN}) {
                const auto result = decode(code.get(), soft(648 * 12, erasure), options);
                CPPUNIT_ASSERT(!result.parts.empty());
                CPPUNIT_ASSERT_EQUAL(result.parts.size(), result.failures());
            }
        }
    }
}

TEST(one_wrong_bit_among_huge_values_is_corrected)
{
    for (const char *name : {"wifi-648-1/2", "wifi-1944-5/6", "cc-203-1/2", "cc-395-2/5"}) {
        const auto code = open_code(name);
        const bool stream = tanner_code_is_convolutional(code.get());
        const size_t n = tanner_code_n(code.get()), spacing = stream ? 600 * n + 1 : n + n / 24;
        const transmission link(code.get(), stream ? 7000 : 24, 0, 3);
        for (const float magnitude : {40.0F, 1e30F, INFINITY}) {
            soft input = clean(link.sent, magnitude);
            size_t flipped = 0;
            for (size_t i = 0; i < input.size(); i += spacing, flipped++)
                input[i] = -input[i];
            for (const auto &options : all_rules()) {
                const auto result = decode(code.get(), input, options);
                CPPUNIT_ASSERT(result.message == link.message);
                CPPUNIT_ASSERT_EQUAL(flipped, result.corrected());
            }
        }
    }
}

TEST(input_that_ends_badly_is_reported_and_the_rest_kept)
{
    const auto block = open_code("wifi-648-1/2");
    const transmission frames(block.get(), 3, 5, 4);
    auto result = decode(block.get(), soft(frames.received.begin(), frames.received.end() - 600));
    assert_outcome(result, TANNER_FAILED, "48 into a frame of 648");
    CPPUNIT_ASSERT(result.message == bits(frames.message.begin(), frames.message.end() - 324));

    result = decode(block.get(), soft(frames.received.begin(), frames.received.end() - 2));
    assert_outcome(result, TANNER_FAILED, "646 into a frame of 648");
    CPPUNIT_ASSERT(result.message == frames.message);

    soft trailing = frames.received;
    trailing.push_back(0);
    assert_outcome(decode(block.get(), trailing), TANNER_DONE, "");
    assert_outcome(decode(block.get(), soft(648, -5), {{"padding", "marked"}}), TANNER_FAILED,
                   "padding=zeros");
    assert_outcome(decode(block.get(), {}, {{"padding", "marked"}}), TANNER_WARNING, "empty");

    const auto stream = open_code("cc-203-1/2");
    assert_outcome(decode(stream.get(), soft(60, -5)), TANNER_FAILED, "ending=open");
    result = decode(stream.get(), soft(62, -5), {{"ending", "open"}});
    assert_outcome(result, TANNER_WARNING, "2 into an instant of 6");
    CPPUNIT_ASSERT_EQUAL(size_t{30}, result.message.size());
}

TEST(senseless_options_are_refused)
{
    const char *const block = "wifi-648-1/2", *const stream = "cc-203-1/2";
    assert_no_decoder(block, {{"window", "10"}}, {"window=10", "block code"});
    assert_no_decoder(block, {{"offset", "0.3"}}, {"offset=0.3", "rule=offset-min-sum"});
    assert_no_decoder(block, {{"rule", "min-sum"}, {"factor", "0.7"}}, {"normalized-min-sum"});
    assert_no_decoder(block, {{"clamp", "31"}}, {"clamp=31", "at most 30"});
    assert_no_decoder(block, {{"clamp", "18"}, {"precision", "float"}}, {"clamp=18", "at most 17"});
    assert_no_decoder(block, {{"rule", "offset-min-sum"}, {"offset", "3"}, {"clamp", "2"}},
                      {"clamp=2"});
    assert_no_decoder(block, {{"puncture", "1x"}}, {"x"});
    assert_no_decoder(stream, {{"window", "100000"}}, {"window=100000", "at most"});
}

TEST(each_option_has_its_effect)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        const transmission link(code.get(), units_for(code.get(), 10000), 1.5, 5);
        for (const char *precision : {"int8", "float"}) {
            const auto with = [&](settings options, const soft &input) {
                options["precision"] = precision;
                return decode(code.get(), input, options);
            };
            const auto differ = [&](settings options, const char *option, const char *value) {
                const auto before = with(options, link.received);
                options[option] = value;
                CPPUNIT_ASSERT_MESSAGE(option, !(with(options, link.received) == before));
            };
            differ({}, "clamp", "2");
            differ({{"rule", "offset-min-sum"}}, "offset", "1");
            differ({{"rule", "normalized-min-sum"}}, "factor", "0.5");

            soft quiet = link.received;
            for (auto &value : quiet)
                value /= 1024;
            CPPUNIT_ASSERT(with({{"scale", "1024"}}, quiet) == with({}, link.received));
            for (const uint32_t most : {1, 7, 16, 37}) {
                const settings fixed = {{"iterations", std::to_string(most)},
                                        {"early_stop", "off"}};
                for (const auto &p : with(fixed, link.received).parts)
                    CPPUNIT_ASSERT_EQUAL(most, p.iterations);
            }
        }
    }
}

TEST(options_change_while_decoding_without_loss)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        const transmission link(code.get(), units_for(code.get(), 150000), 4, 6);
        const auto decoder = make_decoder(code.get());
        decoded all;
        const size_t half = link.received.size() / 2 + 1;
        all.push(decoder.get(), link.received.data(), half);
        all.update(
            decoder.get(),
            {{"rule", "min-sum"}, {"iterations", "20"}, {"early_stop", "off"}, {"clamp", "15"}});
        assert_refused(
            [&] {
                all.update(decoder.get(), {{"padding", "marked"}});
            },
            {"padding cannot change"});
        all.push(decoder.get(), link.received.data() + half, link.received.size() - half);
        all.finish(decoder.get());
        CPPUNIT_ASSERT(all.message == link.message);
        CPPUNIT_ASSERT_LESS(15U, all.parts.front().iterations);
        CPPUNIT_ASSERT_EQUAL(20U, all.parts.back().iterations);
    }
}

TEST(int8_input_equals_the_same_values_in_float)
{
    for (const char *name : both_kinds) {
        for (const char *mask : {"", "111110"}) {
            const auto code = open_code(name);
            transmission link(code.get(), units_for(code.get(), 30000), 3, 7, {{"puncture", mask}});
            std::vector<int8_t> steps;
            for (auto &value : link.received) {
                steps.push_back(int8_t(steps.size() % 999 ? std::lround(4 * value) : -128));
                value = float(steps.back()) / 4;
            }
            const auto decoder = make_decoder(code.get(), {{"input", "int8"}, {"puncture", mask}});
            CPPUNIT_ASSERT_EQUAL(size_t{1}, tanner_decoder_input_size(decoder.get()));
            decoded all;
            all.push(decoder.get(), steps.data(), 1001);
            all.push(decoder.get(), &steps[1001], steps.size() - 1001);
            all.finish(decoder.get());
            CPPUNIT_ASSERT(all == decode(code.get(), link.received, {{"puncture", mask}}));
        }
    }
}

TEST(a_message_bit_maps_back_to_itself)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        const auto encoder = make_encoder(code.get());
        const auto decoder = make_decoder(code.get());
        for (const uint64_t first : {uint64_t{0}, uint64_t{1} << 40})
            for (uint64_t bit = first; bit < first + 1000; bit++)
                CPPUNIT_ASSERT_EQUAL(
                    bit, tanner_decoder_output_index(
                             decoder.get(), tanner_encoder_output_index(encoder.get(), bit)));
        const uint64_t n = tanner_code_n(code.get()), k = tanner_code_k(code.get());
        CPPUNIT_ASSERT_EQUAL(2 * k - 1, tanner_decoder_output_index(decoder.get(), 2 * n - 1));
    }
}
