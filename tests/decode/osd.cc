// SPDX-License-Identifier: GPL-3.0-or-later
// The ordered-statistics search against brute force, and its test of distance against counting.
#include "support/run.h"

extern "C" {
#include "decode/osd/osd.h"
}

#include <algorithm>
#include <cmath>

using namespace support;

namespace
{

// A random code of 100 columns in which the first `k` hold the message, with one redundant check.
struct tiny_code {
    static constexpr size_t columns = 100, words = 2;

    tiny_code(size_t k, size_t order, std::mt19937 &random) : checks((columns - k + 1) * words)
    {
        for (size_t row = 0; row < columns - k; row++) {
            checks[row * words] = random() % (1U << k);
            checks[row * words + (k + row) / 64] |= uint64_t{1} << (k + row) % 64;
        }
        std::copy_n(checks.begin(), words, checks.end() - words);
        for (uint64_t message = 0; message < 1U << k; message++) {
            bits word(columns);
            for (size_t i = 0; i < columns; i++)
                word[i] = i < k ? message >> i & 1
                                : __builtin_parityll(checks[(i - k) * words] & message);
            codewords.push_back(word);
        }
        osd = tanner_osd_create(checks.data(), columns - k + 1, columns, order, -HUGE_VAL, &pool,
                                nullptr);
    }
    tiny_code(const tiny_code &) = delete;
    tiny_code &operator=(const tiny_code &) = delete;
    ~tiny_code() { tanner_pool_free(&pool); }

    bits best() const
    {
        bits word(columns);
        tanner_osd_word(osd, word.data());
        return word;
    }

    bits likeliest(const soft &llrs) const
    {
        const auto distance = [&](const bits &word) {
            double sum = 0;
            for (size_t i = 0; i < columns; i++)
                sum += word[i] == (llrs[i] > 0) ? 0 : std::abs(llrs[i]);
            return sum;
        };
        return *std::min_element(codewords.begin(), codewords.end(),
                                 [&](auto &a, auto &b) { return distance(a) < distance(b); });
    }

    std::vector<uint64_t> checks;
    std::vector<bits> codewords;
    tanner_pool pool{};
    tanner_osd *osd;
};

soft gaussian_values(size_t count, std::mt19937 &random)
{
    soft values(count);
    std::normal_distribution<float> noise;
    std::generate(values.begin(), values.end(), [&] { return noise(random); });
    return values;
}

} // namespace

TEST(an_order_as_large_as_the_dimension_finds_the_likeliest_codeword)
{
    std::mt19937 random(1);
    for (size_t k = 1; k <= TANNER_OSD_LARGEST_ORDER; k++) {
        const tiny_code code(k, k, random);
        for (int trial = 0; trial < 200; trial++) {
            soft llrs = gaussian_values(code.columns, random);
            if (trial % 2)
                llrs[random() % k] *= INFINITY;
            tanner_osd_begin(code.osd, llrs.data());
            CPPUNIT_ASSERT(code.best() == code.likeliest(llrs));
        }
    }
}

TEST(a_retry_follows_its_own_decisions_and_keeps_the_nearer_codeword)
{
    std::mt19937 random(2);
    const tiny_code code(8, 0, random);
    size_t improved = 0;
    for (int trial = 0; trial < 50; trial++) {
        const soft llrs = gaussian_values(code.columns, random);
        const bits wanted = code.likeliest(llrs);
        tanner_osd_begin(code.osd, llrs.data());
        improved += code.best() != wanted;
        soft hint = gaussian_values(code.columns, random);
        for (size_t i = 0; i < hint.size(); i++)
            hint[i] = wanted[i] ? std::abs(hint[i]) : -std::abs(hint[i]);
        tanner_osd_retry(code.osd, hint.data());
        tanner_osd_retry(code.osd, gaussian_values(code.columns, random).data());
        CPPUNIT_ASSERT(code.best() == wanted);
    }
    CPPUNIT_ASSERT_GREATER(size_t(25), improved);
}

TEST(erasures_that_leave_a_choice_and_impossible_known_bits_have_no_chance)
{
    std::mt19937 random(3);
    const tiny_code code(4, 2, random);
    soft llrs(code.columns, -1);
    tanner_osd_begin(code.osd, llrs.data());
    CPPUNIT_ASSERT_DOUBLES_EQUAL((4 - 100) * std::log(2), tanner_osd_chances(code.osd).any, 1e-6);
    for (size_t i = 0; i < llrs.size(); i++)
        llrs[i] = code.codewords[5][i] ? 0 : -1;
    tanner_osd_begin(code.osd, llrs.data());
    CPPUNIT_ASSERT(std::isinf(tanner_osd_chances(code.osd).any));
    llrs.assign(code.columns, -INFINITY);
    llrs.back() = INFINITY;
    tanner_osd_begin(code.osd, llrs.data());
    CPPUNIT_ASSERT(std::isinf(tanner_osd_chances(code.osd).any));
}

TEST(the_chance_of_a_distance_agrees_with_counting_subsets)
{
    std::mt19937 random(4);
    soft spread = gaussian_values(18, random);
    for (float &value : spread)
        value = std::abs(value) * 1e4F;
    for (const soft &magnitudes : {spread, soft(18, 2.5F)}) {
        std::vector<double> sums = {0};
        for (const float magnitude : magnitudes)
            for (size_t i = 0, count = sums.size(); i < count; i++)
                sums.push_back(sums[i] + magnitude);
        std::sort(sums.begin(), sums.end());
        for (const size_t rank : {30, 300, 3000}) {
            const auto within = std::upper_bound(sums.begin(), sums.end(), sums[rank]);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(
                std::log(double(within - sums.begin()) / double(sums.size())),
                tanner_chances_within(magnitudes.data(), magnitudes.size(), sums[rank]).any, 0.4);
        }
    }
}

TEST(osd_gives_one_result_on_every_instruction_set_however_the_input_is_cut)
{
    const auto code = tanner_cxx::open_code("ccsds-tc-128");
    const transmission link(code.get(), 60, 2, 5);
    CPPUNIT_ASSERT_LESS(decode(code.get(), link.received).failures(),
                        decode(code.get(), link.received, {{"osd", "2"}}).failures());
    assert_reproducible(code.get(), link.received, {{"osd", "2"}});
}
