// SPDX-License-Identifier: GPL-3.0-or-later
#include "code/matrices.h"

extern "C" {
#include "base/memory.h"
#include "code/analysis/low_weight.h"
}

#include <map>
#include <set>

using namespace matrices;

// The number of codewords of each weight, after checking that all are distinct codewords.
static std::map<size_t, size_t> spectrum(const code_ptr &code)
{
    const auto terms = ones(code.get());
    const std::unique_ptr<tanner_low_weight_words, void (*)(void *)> found(
        checked(tanner_code_low_weight_words, code.get(), size_t{TANNER_LOW_WEIGHT_EFFORT}),
        tanner_free);

    std::map<size_t, size_t> weights;
    std::set<std::set<std::pair<uint32_t, uint32_t>>> distinct;
    for (const tanner_codeword *word = found->words; word < found->words + found->count; word++) {
        std::map<std::pair<uint32_t, uint32_t>, int> checks;
        std::set<std::pair<uint32_t, uint32_t>> bits;
        for (const tanner_term *bit = word->bits; bit < word->bits + word->count; bit++) {
            CPPUNIT_ASSERT(bits.insert({bit->shift, bit->column}).second);
            for (const auto &[row, column, delay] : terms)
                checks[{row, bit->shift + delay}] ^= column == bit->column;
        }
        for (const auto &check : checks)
            CPPUNIT_ASSERT_EQUAL(0, check.second);
        CPPUNIT_ASSERT(bits.begin()->first == 0 && distinct.insert(bits).second);
        weights[word->weight]++;
    }
    return weights;
}

TEST(the_low_weight_codewords_of_the_thesis_codes_are_found)
{
    using counts = std::map<size_t, size_t>;
    CPPUNIT_ASSERT(spectrum(open_code("cc-203-1/2")) == (counts{{24, 9}, {28, 6}}));
    CPPUNIT_ASSERT(spectrum(open_code("cc-395-2/5")) == (counts{{24, 5}}));
    CPPUNIT_ASSERT_EQUAL(size_t{24}, spectrum(open_code("cc-203-1/2-rational")).begin()->first);
}

// The (7, 5) code has 2^i error events of weight 5 + i, and a redundant row changes nothing.
TEST(the_search_finds_a_textbook_spectrum)
{
    for (const char *text :
         {"1+D+D^2 1+D^2\nexpand: no\n", "1+D+D^2 1+D^2\nD+D^2+D^3 D+D^3\nexpand: no\n"}) {
        auto weights = spectrum(parse_code(text, text));
        CPPUNIT_ASSERT_EQUAL(size_t{5}, weights.begin()->first);
        for (size_t i = 0; i < 4; i++)
            CPPUNIT_ASSERT_EQUAL(size_t{1} << i, weights[5 + i]);
    }
}

TEST(large_matrices_give_only_codewords)
{
    size_t words = 0;
    for (const char *name : {"cc-tanner-1/3", "cc-tanner-1/2", "cc-tanner-4/5"})
        words += spectrum(open_code(name)).size();
    CPPUNIT_ASSERT_GREATER(size_t{0}, words);
}
