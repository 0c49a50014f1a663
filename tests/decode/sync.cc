// SPDX-License-Identifier: GPL-3.0-or-later
// A stream decoder finds its alignment, and keeps it.
#include "support/run.h"

#include <algorithm>

using namespace support;
using namespace tanner_cxx;

namespace
{

// Loses so many LLRs at an offset, or for a negative count repeats them.
soft slipped(const soft &input, size_t offset, long lost)
{
    soft result(input.begin(), input.begin() + long(offset));
    result.insert(result.end(), input.begin() + long(offset) + lost, input.end());
    return result;
}

void invert(soft &values, size_t from = 0)
{
    for (size_t i = from; i < values.size(); i++)
        values[i] = -values[i];
}

// Compares the output between two fractions of its length, counting from the ends. The errors of a
// low-weight codeword are allowed.
void assert_right(const decoded &result, const bits &message, double from, double to)
{
    const auto length = double(result.message.size());
    size_t errors = 0;
    for (auto back = size_t((1 - to) * length); back < size_t((1 - from) * length); back++)
        errors += result.message.rbegin()[long(back)] != message.rbegin()[long(back)];
    CPPUNIT_ASSERT_MESSAGE(std::to_string(errors) + " errors in " + std::to_string(message.size()) +
                               " bits, from " + std::to_string(from),
                           errors <= 30);
}

const char *const codes[] = {"cc-203-1/2", "cc-395-2/5", "cc-203-1/2-rational", "cc-periodic-1025"};

settings ends_of(const settings &options)
{
    return options.count("puncture") ? settings{{"puncture", options.at("puncture")}} : settings{};
}

} // namespace

TEST(every_offset_and_sign_is_found_near_the_waterfall)
{
    for (const auto &[name, ebn0, tells_sign] : {std::tuple{"cc-203-1/2", 1.5, false},
                                                 {"cc-395-2/5", 1.3, true},
                                                 {"cc-203-1/2-rational", 1.5, true}}) {
        const auto code = open_code(name);
        const long n = long(tanner_code_n(code.get()));
        const transmission link(code.get(), 30000, ebn0, 1);
        for (long lost = 0; lost < n; lost++) {
            soft input = slipped(link.received, 0, lost);
            if (tells_sign && lost % 2 == 0)
                invert(input);
            const auto result = decode(code.get(), input);
            CPPUNIT_ASSERT_EQUAL(TANNER_DONE, result.outcome);
            CPPUNIT_ASSERT(result.locks == std::vector<size_t>{0});
            CPPUNIT_ASSERT_EQUAL(link.message.size() -
                                     (2 * lost > n ? tanner_code_k(code.get()) : 0),
                                 result.message.size());
            assert_right(result, link.message, 0.1, 1);
        }
    }
}

TEST(a_late_start_and_a_slip_are_found_by_every_engine)
{
    const struct {
        const char *code;
        size_t instants;
        double ebn0;
        settings options;
    } cases[] = {
        {"cc-203-1/2", 60000, 1.5, {}},
        {"cc-203-1/2", 60000, 1.6, {{"schedule", "flooding"}, {"iterations", "60"}}},
        {"cc-203-1/2", 16000, 2, {{"schedule", "eds"}, {"window", "12"}, {"iterations", "20"}}},
        {"cc-203-1/2", 400000, 1.6, {{"threads", "2"}}},
        {"cc-203-1/2", 60000, 2, {{"precision", "float"}, {"output", "posterior"}}},
        {"cc-203-1/2", 60000, 3, {{"rule", "min-sum"}, {"scale", "0.3"}, {"window", "12"}}},
        {"cc-203-1/2", 60000, 2.9, {{"puncture", "1111111111011"}, {"scale", "auto"}}},
        {"cc-203-1/2", 60000, 4.5, {{"puncture", "1110"}}},
        {"cc-203-1/2-rational", 100000, 1.6, {{"threads", "2"}}},
        {"cc-tanner-1/2", 40000, 0.85, {}},
        {"cc-tanner-short-1/2", 20000, 1.3, {}},
        {"cc-periodic-1025", 300000, 1.6, {}},
        {"cc-periodic-1025",
         300000,
         4.5,
         {{"puncture", "1110"}, {"schedule", "flooding"}, {"iterations", "30"}}},
    };
    long lost = 1;
    for (const auto &each : cases) {
        const auto code = open_code(each.code);
        const transmission link(code.get(), each.instants, each.ebn0, 2, ends_of(each.options));
        const soft input =
            slipped(slipped(link.received, link.received.size() / 2, lost = -lost), 0, 1003);
        const auto result = decode(code.get(), input, each.options);
        CPPUNIT_ASSERT_EQUAL_MESSAGE(each.code, size_t{2}, result.locks.size());
        // One alignment serves before and after the slip, so no bit was lost or added by it.
        assert_right(result, link.message, 0.2, 0.4);
        assert_right(result, link.message, 0.65, 1);
        if (each.options.count("output"))
            CPPUNIT_ASSERT_EQUAL(result.message.size(), result.values.size());
    }
}

TEST(a_change_of_sign_is_followed)
{
    const auto code = open_code("cc-395-2/5");
    transmission link(code.get(), 60000, 1.5, 3);
    invert(link.received, link.received.size() / 2);
    const auto result = decode(code.get(), link.received);
    CPPUNIT_ASSERT_EQUAL(size_t{2}, result.locks.size());
    assert_right(result, link.message, 0, 0.45);
    assert_right(result, link.message, 0.55, 1);
    CPPUNIT_ASSERT(!decode(code.get(), link.received, {{"sync", "off"}}).parts.back().ok);
}

TEST(a_slip_under_a_mask_changes_neither_the_sign_nor_the_number_of_bits)
{
    // The first mask hides the sign, and is a shorter one three times over. The second also decodes
    // when it is one position out of step.
    for (const auto &[name, mask] :
         {std::pair{"cc-395-2/5", "101111011110111"}, {"cc-203-1/2-rational", "1111111011111"}}) {
        const auto code = open_code(name);
        const settings options = {{"puncture", mask}};
        const transmission link(code.get(), 30000, 30, 9, options);
        for (size_t at = 50000; at < 50004; at++) {
            const auto result = decode(code.get(), slipped(link.received, at, at % 2 ? 1 : -1),
                                       plus(options, {{"window", "16"}}));
            CPPUNIT_ASSERT_EQUAL_MESSAGE(name, link.message.size(), result.message.size());
            assert_right(result, link.message, 0.8, 1);
        }
    }
}

TEST(a_periodic_code_does_not_lock_to_a_mask_that_is_out_of_step)
{
    // The cycle is longer than the decoder lags, so the first search sees too little of some
    // shifts.
    const code_ptr code(checked(tanner_code_periodic, size_t{255}, uint64_t{1}));
    const settings options = {{"puncture", "101111111111111"}};
    const transmission link(code.get(), 30000, 30, 9, options);
    for (long late = 2000; late < 9000; late += 331) {
        const soft input(link.received.begin() + late, link.received.end());
        for (const part &each : decode(code.get(), input, plus(options, {{"window", "16"}})).parts)
            if (each.start > 15000 && each.start < 20000)
                CPPUNIT_ASSERT_MESSAGE(std::to_string(late), each.ok && each.corrected == 0);
    }
}

TEST(a_recording_shorter_than_the_window_is_found_too)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 1500, 7, 4);
    const auto result = decode(code.get(), slipped(link.received, 0, 2));
    CPPUNIT_ASSERT_EQUAL(TANNER_DONE, result.outcome);
    CPPUNIT_ASSERT_EQUAL(link.message.size(), result.message.size());
    assert_right(result, link.message, 0, 1);
}

LONG_TEST(a_slip_decodes_alike_however_the_input_is_cut)
{
    for (const char *name : {"cc-395-2/5", "cc-203-1/2-rational"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 40000, 2, 5);
        assert_reproducible(code.get(), slipped(link.received, 70001, 1), {{"iterations", "50"}});
    }
}

TEST(fades_and_idle_messages_change_nothing_in_a_stream_that_is_aligned)
{
    std::mt19937 random(6);
    for (const char *name : codes) {
        const auto code = open_code(name);
        const double rate = double(tanner_code_k(code.get())) / double(tanner_code_n(code.get()));
        const size_t length = 180000;
        for (const bool idle : {false, true}) {
            const bits sent = encode(code.get(), idle ? bits(length) : random_bits(length, random));
            const size_t part = sent.size() / 12;
            soft input;
            for (const double ebn0 :
                 {4.0, 4.0, 0.8, 1.1, -30.0, -30.0, 4.0, -3.0, 0.0, 1.2, 99.0, 4.0, 4.0}) {
                const auto first = sent.begin() + long(input.size());
                const bits piece(first, first + long(std::min(part, sent.size() - input.size())));
                const soft more = ebn0 > 50 ? soft(part) : noisy(piece, ebn0, rate, random);
                input.insert(input.end(), more.begin(), more.end());
            }
            const auto result = decode(code.get(), input, {{"iterations", "40"}});
            CPPUNIT_ASSERT(result.failures() > 0);
            CPPUNIT_ASSERT(result.locks == std::vector<size_t>(idle ? 0 : 1) &&
                           result.locked != idle);
            CPPUNIT_ASSERT(decode(code.get(), input, {{"iterations", "40"}, {"sync", "off"}}) ==
                           result);
        }
    }
}

TEST(noise_does_not_lock_and_the_stream_that_follows_it_does)
{
    std::mt19937 random(7);
    for (const char *name : codes) {
        const auto code = open_code(name);
        soft input = noisy(random_bits(500001, random), 1.5, 0.5, random);
        std::fill_n(input.begin() + 100000, 20000, 0);
        const auto noise = decode(code.get(), input, {{"ending", "open"}});
        CPPUNIT_ASSERT(noise.locks.empty() && !noise.locked);

        const transmission link(code.get(), 500000 / tanner_code_n(code.get()), 2, 8);
        input.resize(150001);
        input.insert(input.end(), link.received.begin(), link.received.end());
        const auto result = decode(code.get(), input);
        CPPUNIT_ASSERT_EQUAL(size_t{1}, result.locks.size());
        assert_right(result, link.message, 0.55, 1);
    }
}

TEST(sync_adds_no_latency_and_states_its_limit)
{
    const auto code = open_code("cc-periodic-4097");
    CPPUNIT_ASSERT_EQUAL(tanner_decoder_latency(make_decoder(code.get(), {{"sync", "off"}}).get()),
                         tanner_decoder_latency(make_decoder(code.get()).get()));
    assert_no_decoder("cc-periodic-4097", {{"puncture", std::string(998, '1') + "0"}},
                      {"sync=off", "divides 8192"});
}
