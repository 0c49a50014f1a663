// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"
#include "support/support.h"

#include <cmath>

namespace
{

using namespace tanner_cxx;
using support::assert_refused;

struct setting {
    const char *name;
    tanner_axis axis;
    double value;
};

constexpr setting each_kind[] = {{"awgn", TANNER_AXIS_EBN0, 2},
                                 {"rayleigh", TANNER_AXIS_ESN0, 3},
                                 {"bsc", TANNER_AXIS_EBN0, 4},
                                 {"bsc", TANNER_AXIS_PROBABILITY, 0.07},
                                 {"erasure", TANNER_AXIS_PROBABILITY, 0.3}};

channel_ptr make_channel(const char *name, double rate = 0.5)
{
    return channel_ptr(checked(tanner_channel_create, name, rate));
}

tanner_point point_of(const setting &at, double rate = 0.5)
{
    return *checked(tanner_channel_set, make_channel(at.name, rate).get(), at.axis, at.value);
}

support::bits message(size_t count)
{
    std::mt19937 random(1);
    return support::random_bits(count, random);
}

support::soft send(const setting &at, const support::bits &bits, size_t piece = SIZE_MAX,
                   uint64_t seed = 0, uint64_t stream = 0)
{
    const auto channel = make_channel(at.name);
    checked(tanner_channel_set, channel.get(), at.axis, at.value);
    tanner_channel_seed(channel.get(), seed, stream);
    support::soft soft(bits.size());
    for (size_t i = 0; i < bits.size(); i += std::min(piece, bits.size()))
        tanner_channel_send(channel.get(), &bits[i], std::min(piece, bits.size() - i), &soft[i]);
    return soft;
}

double limit(const char *name, double rate, tanner_axis axis)
{
    return tanner_channel_limit(make_channel(name, rate).get(), axis);
}

} // namespace

// A true LLR of magnitude L is wrong with the chance 1 / (1 + e^L), whatever the channel.
TEST(channels_give_true_llrs_with_the_error_rate_of_theory)
{
    const auto bits = message(1 << 20);
    const auto count = static_cast<double>(bits.size());
    for (const setting &at : each_kind) {
        const auto soft = send(at, bits);
        double errors = 0, foretold = 0;
        for (size_t i = 0; i < bits.size(); i++) {
            errors += (soft[i] > 0) != bits[i];
            foretold += 1 / (1 + std::exp(std::abs(soft[i])));
        }
        const double expected = point_of(at).channel_ber * count, slack = 4 * std::sqrt(expected);
        CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(at.name, expected, errors, slack);
        CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(at.name, expected, foretold, slack);
    }
}

TEST(points_match_the_textbook)
{
    const tanner_point awgn = point_of({"awgn", TANNER_AXIS_EBN0, 9.5879});
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1e-5, awgn.uncoded_ber, 1e-8);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(9.5879 - 3.0103, awgn.esn0_db, 1e-4);
    CPPUNIT_ASSERT(std::isnan(awgn.probability));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(3.0103, point_of({"awgn", TANNER_AXIS_ESN0, 0}).ebn0_db, 1e-4);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.02327, point_of({"rayleigh", TANNER_AXIS_EBN0, 10}).uncoded_ber,
                                 1e-5);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.07865, point_of({"bsc", TANNER_AXIS_ESN0, 0}).probability, 1e-5);
}

TEST(capacity_limits_match_the_textbook)
{
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.187, limit("awgn", 0.5, TANNER_AXIS_EBN0), 1e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-2.823, limit("awgn", 0.5, TANNER_AXIS_ESN0), 1e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-0.495, limit("awgn", 1.0 / 3, TANNER_AXIS_EBN0), 1e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(3.198, limit("awgn", 0.9, TANNER_AXIS_EBN0), 2e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(-1.59, limit("awgn", 1e-4, TANNER_AXIS_EBN0), 1e-2);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.83, limit("rayleigh", 0.5, TANNER_AXIS_EBN0), 1e-2);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.110028, limit("bsc", 0.5, TANNER_AXIS_PROBABILITY), 1e-6);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1.772, limit("bsc", 0.5, TANNER_AXIS_EBN0), 1e-3);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.25, limit("erasure", 0.75, TANNER_AXIS_PROBABILITY), 1e-9);
    CPPUNIT_ASSERT(std::isnan(limit("awgn", 1, TANNER_AXIS_EBN0)));
    CPPUNIT_ASSERT(std::isnan(limit("awgn", 0.5, TANNER_AXIS_PROBABILITY)));
    CPPUNIT_ASSERT(std::isnan(limit("erasure", 0.5, TANNER_AXIS_EBN0)));
}

TEST(noise_depends_on_seed_and_stream_but_not_on_cuts_or_instruction_set)
{
    const auto bits = message(5000);
    for (const setting &at : each_kind) {
        const auto whole = send(at, bits);
        CPPUNIT_ASSERT(whole != send(at, bits, SIZE_MAX, 1, 0));
        CPPUNIT_ASSERT(whole != send(at, bits, SIZE_MAX, 0, 1));
        support::for_each_isa([&](const std::string &isa) {
            for (const size_t piece : {1, 77, 1024, 1025})
                CPPUNIT_ASSERT_MESSAGE(isa, whole == send(at, bits, piece));
        });
    }
}

TEST(certain_channels_are_exact)
{
    const auto bits = message(3000);
    const auto spared = send({"bsc", TANNER_AXIS_PROBABILITY, 0}, bits);
    for (size_t i = 0; i < bits.size(); i++)
        CPPUNIT_ASSERT(std::isfinite(spared[i]) && (spared[i] > 0) == bits[i]);
    CPPUNIT_ASSERT(send({"erasure", TANNER_AXIS_PROBABILITY, 1}, bits) == support::clean(bits, 0));
}

TEST(bad_settings_name_what_would_work)
{
    assert_refused([] { make_channel("rice"); }, {"'rice'", "awgn, rayleigh, bsc, erasure"});
    assert_refused([] { make_channel("awgn", 0); }, {"rate", "above 0"});
    assert_refused([] { point_of({"awgn", TANNER_AXIS_EBN0, NAN}); }, {"ebn0", "-100 to 100"});
    assert_refused([] { point_of({"awgn", TANNER_AXIS_PROBABILITY, 0.1}); }, {"ebn0", "bsc"});
    assert_refused([] { point_of({"bsc", TANNER_AXIS_PROBABILITY, 0.6}); }, {"0.6", "0.5"});
    assert_refused([] { point_of({"erasure", TANNER_AXIS_EBN0, 1}); }, {"probability"});
}

// The dispersions are worked out again here, from the information that the channel's own LLRs
// carry.
TEST(at_the_finite_length_limit_the_normal_approximation_gives_the_rate)
{
    const double length = 512, deviations = 3.0902; // The normal tail has 1e-3 beyond them.
    for (const auto &[name, axis, value] : each_kind) {
        const auto channel = make_channel(name);
        checked(tanner_channel_set, channel.get(), axis,
                tanner_channel_finite_limit(channel.get(), axis, length, 1e-3));
        const std::vector<uint8_t> ones(200000, 1);
        std::vector<float> llrs(ones.size());
        tanner_channel_send(channel.get(), ones.data(), ones.size(), llrs.data());
        double mean = 0, squares = 0;
        for (const float llr : llrs) {
            const double information = 1 - std::log2(1 + std::exp(-double{llr}));
            mean += information / double(llrs.size());
            squares += information * information / double(llrs.size());
        }
        const double bonus = std::string(name) == "erasure" ? 0 : std::log2(length) / 2 / length;
        CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(
            name, 0.5, mean - deviations * std::sqrt((squares - mean * mean) / length) + bonus,
            0.005);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(tanner_channel_limit(channel.get(), axis),
                                     tanner_channel_finite_limit(channel.get(), axis, 1e12, 1e-3),
                                     1e-3);
        CPPUNIT_ASSERT(std::isnan(tanner_channel_finite_limit(channel.get(), axis, length, 1)));
    }
}
