// SPDX-License-Identifier: GPL-3.0-or-later
// The sign of the input, and what a decoder warns of.
#include "support/run.h"

#include <algorithm>
#include <cmath>

using namespace support;
using namespace tanner_cxx;

namespace
{

soft inverted(soft values)
{
    std::transform(values.begin(), values.end(), values.begin(), std::negate());
    return values;
}

// All that a decoder says after this input. It then has no more to say.
std::string warnings_on(const tanner_code *code, const soft &input, const settings &options = {})
{
    const auto decoder = make_decoder(code, options);
    run(decoder.get(), input);
    std::string all;
    for (tanner_error warning; tanner_decoder_warning(decoder.get(), &warning);)
        all += warning.message;
    run(decoder.get(), input);
    tanner_error again{};
    tanner_decoder_warning(decoder.get(), &again);
    CPPUNIT_ASSERT_EQUAL_MESSAGE(all, std::string(), std::string(again.message));
    return all;
}

void assert_says(const std::string &words, const std::string &text)
{
    CPPUNIT_ASSERT_MESSAGE(words + " in: " + text,
                           words.empty() ? text.empty() : text.find(words) != std::string::npos);
}

bool notices_inversion(const tanner_code *code, const char *mask)
{
    bool notices = false;
    checked(tanner_code_notices_inversion, code, mask, &notices);
    return notices;
}

// The bits of one symbol again and again, in noise.
soft carrier(const bits &symbol, size_t count, std::mt19937 &random)
{
    bits sent(count);
    for (size_t i = 0; i < count; i++)
        sent[i] = symbol[i % symbol.size()];
    return noisy(sent, 3, 0.5, random);
}

} // namespace

TEST(invert_gives_exactly_what_the_other_sign_would)
{
    for (const auto &[name, options] : std::vector<std::pair<const char *, settings>>{
             {"wifi-648-1/2", {{"output", "extrinsic"}}},
             {"wifi-648-1/2", {{"scale", "auto"}, {"threads", "2"}}},
             {"ccsds-tc-128", {{"rule", "gallager-b"}}},
             {"ccsds-c2-8160", {}},
             {"cc-203-1/2", {{"puncture", "111110"}}}}) {
        const auto code = open_code(name);
        const settings ends = options.count("puncture") ? options : settings{};
        const transmission link(code.get(), 20000 / tanner_code_n(code.get()), 4, 1, ends);
        CPPUNIT_ASSERT_MESSAGE(name, decode(code.get(), link.received, options) ==
                                         decode(code.get(), inverted(link.received),
                                                plus(options, {{"invert", "on"}})));
    }
}

TEST(a_code_notices_inversion_just_if_inverted_input_fails)
{
    for (const auto &[name, mask, notices] : {std::tuple{"wifi-648-1/2", "", true},
                                              {"ccsds-tc-128", "", false},
                                              {"ccsds-c2", "", false},
                                              {"ccsds-c2-8160", "", true},
                                              {"nr-bg2-z16", "", true},
                                              {"cc-203-1/2", "", false},
                                              {"cc-203-1/2-rational", "", true},
                                              {"cc-395-2/5", "", true},
                                              {"cc-395-2/5", "10111", false}}) {
        const auto code = open_code(name);
        const settings options = {{"puncture", mask}, {"ending", "open"}};
        const transmission link(code.get(), 100000 / tanner_code_n(code.get()), 12, 2, options);
        const auto result = decode(
            code.get(), inverted(link.received),
            tanner_code_is_convolutional(code.get()) ? plus(options, {{"sync", "off"}}) : options);
        CPPUNIT_ASSERT_EQUAL_MESSAGE(name, notices, notices_inversion(code.get(), mask));
        CPPUNIT_ASSERT_EQUAL_MESSAGE(name, notices, !result.parts[result.parts.size() / 2].ok);
        CPPUNIT_ASSERT(result.message != link.message);
    }
}

TEST(frames_that_would_decode_with_the_other_sign_are_told_of)
{
    for (const char *name : {"wifi-648-1/2", "nr-bg2-z16", "dvbs2-short-1/2"}) {
        const auto code = open_code(name);
        for (const size_t frames : {1, 12}) {
            const transmission link(code.get(), frames, 4, 3), faint(code.get(), frames, -3, 3);
            assert_says("", warnings_on(code.get(), link.received));
            assert_says("", warnings_on(code.get(), faint.received));
            assert_says("other sign", warnings_on(code.get(), inverted(link.received)));
            assert_says("other sign", warnings_on(code.get(), link.received,
                                                  {{"invert", "on"}, {"threads", "2"}}));
        }
    }
}

TEST(frames_that_fail_in_noise_are_not_blamed_on_the_sign)
{
    const auto code = open_code("ccsds-tc-128");
    for (const settings &options :
         {settings{}, {{"precision", "float"}}, {{"iterations", "3"}}, {{"rule", "gallager-b"}}})
        for (unsigned seed = 0; seed < 100; seed++) {
            const transmission link(code.get(), 1 + seed % 8, double(seed % 7) - 2, seed);
            assert_says("", warnings_on(code.get(), link.received, options));
        }

    // This frame of zeros decodes with either sign, and the next with neither.
    std::mt19937 random(5);
    soft input = noisy(bits(128), 6, 0.5, random);
    const soft noise = noisy(random_bits(128, random), -6, 0.5, random);
    input.insert(input.end(), noise.begin(), noise.end());
    assert_says("", warnings_on(code.get(), input));
}

TEST(a_crc_tells_the_sign_where_the_checks_cannot)
{
    std::mt19937 random(7);
    const auto code = open_code("ccsds-tc-256");
    const settings crc = {{"crc", "crc16"}};
    bits message = random_bits(112, random);
    message.resize(128);
    const soft input = noisy(encode(code.get(), message, crc), 6, 0.5, random);
    assert_says("", warnings_on(code.get(), input, crc));
    assert_says("other sign", warnings_on(code.get(), inverted(input), crc));
}

TEST(values_that_are_no_llrs_are_told_of)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        const transmission link(code.get(), 6480 / tanner_code_n(code.get()), 5, 4);
        soft probabilities = link.received;
        for (float &value : probabilities)
            value = 1 / (1 + std::exp(-value));
        assert_says("never negative", warnings_on(code.get(), probabilities));
        assert_says("bits", warnings_on(code.get(), soft(link.sent.begin(), link.sent.end())));
        assert_says("constant", warnings_on(code.get(), soft(6480, -8)));

        bits sparse(link.message.size());
        std::copy_n(link.message.begin(), 200, sparse.begin());
        assert_says("", warnings_on(code.get(), clean(encode(code.get(), sparse), 8)));
    }
    assert_says("constant", warnings_on(open_code("ccsds-tc-128").get(), soft(128, -8)));
}

TEST(a_bare_carrier_never_locks_and_the_stream_behind_it_does)
{
    std::mt19937 random(5);
    const settings options = {{"ending", "open"}, {"window", "12"}, {"iterations", "20"}};
    for (const char *name : {"cc-203-1/2", "cc-395-2/5", "cc-203-1/2-rational"}) {
        const auto code = open_code(name);
        for (const bits &symbol : {bits{0}, bits{1}, bits{0, 1}, bits{1, 1, 0}}) {
            soft input = carrier(symbol, 30000, random);
            CPPUNIT_ASSERT_MESSAGE(name, decode(code.get(), input, options).locks.empty());
            assert_says("constant", warnings_on(code.get(), input, options));

            const transmission link(code.get(), 20000, 4, 6, {{"ending", "open"}});
            input.insert(input.end(), link.received.begin() + 1, link.received.end());
            const auto result = decode(code.get(), input, options);
            CPPUNIT_ASSERT_MESSAGE(name, result.locked && result.parts.rbegin()[3].ok);
        }
    }
}

TEST(a_message_that_repeats_is_no_carrier)
{
    const auto code = open_code("cc-203-1/2");
    bits message(30000);
    for (size_t i = 0; i < message.size(); i++)
        message[i] = i % 4 != 1;
    const soft input = clean(encode(code.get(), message), 8);
    CPPUNIT_ASSERT(decode(code.get(), input).locked);
    assert_says("", warnings_on(code.get(), input));
}

TEST(a_stream_that_turns_into_a_carrier_is_told_of)
{
    const auto code = open_code("wifi-648-1/2");
    soft input = transmission(code.get(), 20, 5, 8).received;
    input.resize(200 * 648, -8);
    assert_says("", warnings_on(code.get(), input));
    input.resize(2500 * 648, -8);
    assert_says("constant", warnings_on(code.get(), input));
}

TEST(masks_that_cannot_be_recovered_from_are_told_of)
{
    for (const auto &[name, mask, words] : {std::tuple{"cc-395-2/5", "1110", "known start"},
                                            {"cc-203-1/2-rational", "1110", "known start"},
                                            {"wifi-648-3/4", "1110", "never decode"},
                                            {"cc-203-1/2", "1110", ""},
                                            {"cc-395-2/5", "111110", ""},
                                            {"wifi-648-1/2", "111110", ""}}) {
        const auto code = open_code(name);
        assert_says(words, warnings_on(code.get(), {}, {{"puncture", mask}}));
        CPPUNIT_ASSERT_EQUAL(*words ? TANNER_WARNING : TANNER_DONE,
                             tanner_mask_check(code.get(), mask, nullptr));
    }
    const auto parity = parse_code("1 1 1 1\n", "parity");
    assert_says("no redundancy", warnings_on(parity.get(), {}, {{"puncture", "1110"}}));
    CPPUNIT_ASSERT_EQUAL(TANNER_FAILED, tanner_mask_check(parity.get(), "12", nullptr));
}

TEST(streams_too_weak_to_tell_a_slip_are_told_of)
{
    for (const auto &[text, mask, words] :
         {std::tuple{"1+D^2 1+D+D^2", "", "only 3 redundant bits"},
          {"1 D^300", "", "free distance of at most 2"},
          {"1 D^40 D^300\nD^170 1 D^90", "", ""},
          {"1 D^40 D^300\nD^170 1 D^90", "110", "mask has a free distance of at most 4"},
          {"1 D^40 D^70\nD^17 1 D^9", "111110", "mask sends only 106 redundant bits"}}) {
        const auto code = parse_code(std::string("expand: no\n") + text, "weak");
        assert_says(words, warnings_on(code.get(), {}, {{"puncture", mask}}));
        assert_says("", warnings_on(code.get(), {}, {{"puncture", mask}, {"sync", "off"}}));
    }
    for (const char *name : {"cc-tanner-1/3", "cc-tanner-1/2", "cc-tanner-2/3", "cc-tanner-4/5",
                             "cc-203-1/2-rational", "cc-395-2/5", "cc-periodic-1025"})
        assert_says("", warnings_on(open_code(name).get(), {}));
}
