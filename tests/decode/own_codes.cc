// SPDX-License-Identifier: GPL-3.0-or-later
// What is promised of the cc-tanner codes. tools/reproduce measures their low error rates.
#include "support/run.h"

#include <algorithm>
#include <cmath>

using namespace support;

namespace
{

struct member {
    const char *name;
    double ebn0_db; // 0.66 dB from capacity, or for a short code about 1 dB.
    size_t latency;
};

const member family[] = {{"cc-tanner-1/3", 0.16, 147456},     {"cc-tanner-1/2", 0.85, 147456},
                         {"cc-tanner-2/3", 1.72, 153600},     {"cc-tanner-4/5", 2.7, 147456},
                         {"cc-tanner-short-1/3", 0.45, 4608}, {"cc-tanner-short-1/2", 1.1, 4608},
                         {"cc-tanner-short-2/3", 2, 4608},    {"cc-tanner-short-4/5", 3, 4608}};
const tanner_cxx::settings open_end = {{"ending", "open"}};

size_t errors_within(const bits &sent, const bits &decoded, size_t first, size_t end)
{
    return count_errors(bits(&sent[first], &sent[end]), bits(&decoded[first], &decoded[end]));
}

} // namespace

TEST(each_decodes_near_capacity_after_a_late_join)
{
    for (const auto &[name, ebn0_db, latency] : family) {
        const auto code = tanner_cxx::open_code(name);
        const size_t k = tanner_code_k(code.get()), n = tanner_code_n(code.get());
        const size_t missed = 2000, block = (tanner_code_memory(code.get()) + 1) * k;
        const transmission link(code.get(), missed + 3 * std::max<size_t>(latency, 30000) / k,
                                ebn0_db, 1, open_end);
        const auto result =
            decode(code.get(), soft(link.received.begin() + long(missed * n), link.received.end()),
                   open_end);
        const bits expected(link.message.begin() + long(missed * k), link.message.end());
        CPPUNIT_ASSERT_EQUAL(expected.size(), result.message.size());
        CPPUNIT_ASSERT_EQUAL_MESSAGE(
            name, size_t(0),
            errors_within(expected, result.message, 4 * block, expected.size() - 4 * block));
    }
}

TEST(the_latency_is_as_promised)
{
    for (const auto &each : family) {
        const auto code = tanner_cxx::open_code(each.name);
        CPPUNIT_ASSERT_LESSEQUAL(
            each.latency, tanner_decoder_latency(tanner_cxx::make_decoder(code.get(), {}).get()));
    }
}

TEST(a_fade_spoils_little_more_than_its_own_length)
{
    for (const auto &each : family) {
        const auto code = tanner_cxx::open_code(each.name);
        const size_t k = tanner_code_k(code.get()), n = tanner_code_n(code.get());
        const size_t latency = std::max<size_t>(each.latency, 30000);
        const size_t start = latency / k, end = start + 2 * latency / k,
                     margin = 4 * (tanner_code_memory(code.get()) + 1);
        const double ebn0_db = each.ebn0_db + 0.25;
        // Of the LLRs that the channel's noise gives alone.
        const double deviation = std::sqrt(8 * std::pow(10, ebn0_db / 10) * double(k) / double(n));
        for (const bool silent : {true, false}) {
            transmission link(code.get(), end + 2 * latency / k, ebn0_db, 2);
            std::mt19937 random(3);
            std::normal_distribution<float> noise(0, float(deviation));
            std::generate(&link.received[start * n], &link.received[end * n],
                          [&] { return silent ? 0 : noise(random); });
            const auto result = decode(code.get(), link.received);
            CPPUNIT_ASSERT_EQUAL_MESSAGE(each.name, link.message.size(), result.message.size());
            CPPUNIT_ASSERT_MESSAGE(each.name, result.failures() > 0);
            CPPUNIT_ASSERT_EQUAL_MESSAGE(
                each.name, size_t(0),
                errors_within(link.message, result.message, 0, (start - margin) * k));
            CPPUNIT_ASSERT_EQUAL_MESSAGE(each.name, size_t(0),
                                         errors_within(link.message, result.message,
                                                       (end + margin) * k,
                                                       link.message.size() - 1));
        }
    }
}

TEST(an_inverted_stream_is_noticed)
{
    for (const auto &each : family) {
        const auto code = tanner_cxx::open_code(each.name);
        transmission link(code.get(), 3000, 8, 4, open_end);
        for (auto &value : link.received)
            value = -value;
        const auto result = decode(code.get(), link.received,
                                   {{"ending", "open"}, {"sync", "off"}, {"iterations", "20"}});
        CPPUNIT_ASSERT_EQUAL_MESSAGE(each.name, result.parts.size(), result.failures());
    }
}
