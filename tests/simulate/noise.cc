// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

extern "C" {
#include "kernels/modem/noise.h"
}

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace
{

using words = std::array<uint32_t, 4>;
using draw_member = tanner_draw *tanner_noise_kernels::*;

const tanner_noise_kernels &kernels()
{
    return *tanner_noise(tanner_cxx::checked(tanner_kernels_select));
}

words words_at(tanner_random random, uint32_t step = 0)
{
    words drawn{};
    random.counter += step;
    tanner_random_next(&random, 1, drawn.data(), 1);
    return drawn;
}

std::vector<float> draws(draw_member draw, size_t times, tanner_random random = {1, 2, 3, 0})
{
    std::vector<float> values(times * TANNER_DRAW);
    for (size_t i = 0; i < times; i++)
        (kernels().*draw)(&random, &values[i * TANNER_DRAW]);
    return values;
}

// Within 4.5 standard deviations of a binomial count.
void assert_share(size_t count, size_t total, double chance)
{
    const double mean = static_cast<double>(total) * chance;
    CPPUNIT_ASSERT_DOUBLES_EQUAL(mean, static_cast<double>(count),
                                 4.5 * std::sqrt(mean * (1 - chance)));
}

// Checks the first draw of normal values against Box-Muller in doubles, and returns the largest
// radius in it.
double check_against_libm(const tanner_random &random)
{
    constexpr uint32_t steps = TANNER_DRAW / 4, pairs = TANNER_DRAW / 2;
    const auto values = draws(&tanner_noise_kernels::normal, 1, random);
    double largest = 0;
    for (uint32_t i = 0; i < pairs; i++) {
        const words drawn = words_at(random, i % steps);
        const uint32_t high = drawn[i / steps], low = drawn[2 + i / steps];
        const double u = ((high & 0x7FFFFFFF) * 8192.0 + (low & 0x1FFF) + 0.5) * 0x1p-44;
        const double radius = std::sqrt(-2 * std::log(u));
        const double angle = ((low >> 13 & 0x3FFFF) + 0.5) * 0x1p-18 * M_PI / 2;
        // Near u = 1, the rounding of u to a float is all that is left of the radius.
        const double slack = 3e-6 + 1e-7 / radius;
        CPPUNIT_ASSERT_DOUBLES_EQUAL((high >> 31 ? -radius : radius) * std::cos(angle), values[i],
                                     slack);
        CPPUNIT_ASSERT_DOUBLES_EQUAL((low >> 31 ? -radius : radius) * std::sin(angle),
                                     values[pairs + i], slack);
        largest = std::max(largest, radius);
    }
    return largest;
}

// Threefry is a cipher, so running it backwards finds the counter that gives any chosen words.
tanner_random counter_that_gives(words x)
{
    constexpr int turns[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                 {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    constexpr uint32_t key[5] = {0, 0, 0, 0, 0x1BD11BDA};
    for (int round = 12; round >= 0; round--) {
        if (round % 4 == 3) {
            const int turn = round / 4 + 1;
            for (int i = 0; i < 4; i++)
                x[i] -= key[(turn + i) % 5];
            x[3] -= turn;
        }
        for (size_t pair = 0; pair < 2; pair++) {
            uint32_t &sum = x[2 * pair], &mixed = x[(2 * pair + 1 + 2 * (round % 2)) % 4];
            mixed = tanner_rotate(mixed ^ sum, 32 - turns[round % 8][pair]);
            sum -= mixed;
        }
    }
    return {0, 0, uint64_t{x[3]} << 32 | x[2], uint64_t{x[1]} << 32 | x[0]};
}

} // namespace

// The known answers that Salmon and others publish with Random123.
TEST(threefry_gives_the_published_words)
{
    CPPUNIT_ASSERT((words_at({}) == words{0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a}));
    CPPUNIT_ASSERT((words_at({UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}) ==
                    words{0xc4189358, 0x1c9cc83a, 0xd5881c67, 0x6a0a89e0}));
    CPPUNIT_ASSERT(
        (words_at({0x299f31d0a4093822, 0xec4e6c89082efa98, 0x0370734413198a2e,
                   0x85a308d3243f6a88}) == words{0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1}));
}

TEST(normal_values_equal_box_muller_in_doubles)
{
    for (uint64_t seed = 0; seed < 200; seed++)
        check_against_libm({seed, 0, 0, 0});
}

// No test could wait for these values, so it steers the generator to them.
TEST(the_tail_is_exact_out_to_7_9_sigma)
{
    for (int zeros = 0; zeros <= 44; zeros++) {
        const uint64_t u = ((uint64_t{1} << 44) - 1) >> zeros;
        const words wanted = {static_cast<uint32_t>(u >> 13), 0,
                              static_cast<uint32_t>(u & 0x1FFF) | 0x2468A000, 0};
        tanner_random random = counter_that_gives(wanted);
        CPPUNIT_ASSERT(words_at(random) == wanted);
        random.counter -= random.counter % (TANNER_DRAW / 4);
        const double radius = std::sqrt(-2 * std::log((static_cast<double>(u) + 0.5) * 0x1p-44));
        CPPUNIT_ASSERT(check_against_libm(random) >= radius);
        CPPUNIT_ASSERT(zeros < 44 || radius > 7.89);
    }
}

TEST(values_follow_their_distributions)
{
    const auto assert_tail = [](const std::vector<float> &values, double edge, double chance) {
        const auto beyond = [&](float value) { return value > edge; };
        assert_share(std::count_if(values.begin(), values.end(), beyond), values.size(), chance);
    };
    const auto normal = draws(&tanner_noise_kernels::normal, 8192);
    for (const double edge : {-4.0, -2.5, -1.0, 0.0, 0.01, 0.5, 1.0, 2.0, 3.0, 4.0})
        assert_tail(normal, edge, std::erfc(edge / std::sqrt(2)) / 2);
    const auto exponential = draws(&tanner_noise_kernels::exponential, 2048);
    for (const double edge : {1e-4, 0.1, 1.0, 4.0, 9.0})
        assert_tail(exponential, edge, std::exp(-edge));
    const auto uniform = draws(&tanner_noise_kernels::uniform, 2048);
    for (const double edge : {1e-4, 0.3, 0.9999})
        assert_tail(uniform, edge, 1 - edge);
}

TEST(neighbours_are_independent)
{
    const auto normal = draws(&tanner_noise_kernels::normal, 1024);
    std::vector<uint8_t> bits(size_t{64} * TANNER_BIT_DRAW);
    tanner_random random{};
    for (size_t i = 0; i < bits.size(); i += TANNER_BIT_DRAW)
        kernels().bits(&random, &bits[i]);
    assert_share(std::count(bits.begin(), bits.end(), 1), bits.size(), 0.5);
    CPPUNIT_ASSERT_EQUAL(uint8_t{1}, *std::max_element(bits.begin(), bits.end()));

    const double beyond_one = std::erfc(1 / std::sqrt(2)) / 2;
    for (size_t lag = 1; lag <= TANNER_BIT_DRAW; lag *= 2) {
        size_t both_large = 0, equal = 0;
        for (size_t i = lag; i < bits.size(); i++) {
            both_large += normal[i] > 1 && normal[i - lag] < -1;
            equal += bits[i] == bits[i - lag];
        }
        assert_share(both_large, bits.size() - lag, beyond_one * beyond_one);
        assert_share(equal, bits.size() - lag, 0.5);
    }
}

TEST(every_instruction_set_draws_the_same)
{
    std::vector<std::vector<float>> first;
    support::for_each_isa([&](const std::string &isa) {
        std::vector<uint8_t> bits(TANNER_BIT_DRAW);
        tanner_random random{};
        kernels().bits(&random, bits.data());
        const std::vector<std::vector<float>> all = {draws(&tanner_noise_kernels::normal, 64),
                                                     draws(&tanner_noise_kernels::exponential, 64),
                                                     draws(&tanner_noise_kernels::uniform, 64),
                                                     {bits.begin(), bits.end()}};
        if (first.empty())
            first = all;
        CPPUNIT_ASSERT_MESSAGE(isa, all == first);
    });
}
