// SPDX-License-Identifier: GPL-3.0-or-later
#include "code/matrices.h"

extern "C" {
#include "base/memory.h"
#include "code/analysis/distance/spectrum.h"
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

using weight_counts = std::map<size_t, uint64_t>;

// Runs the search of any code for some milliseconds, and checks the first words that it finds.
static weight_counts search_for(const code_ptr &code, uint64_t milliseconds, bool *exact = nullptr)
{
    const tanner_search_limits limits = {milliseconds * TANNER_STEPS_PER_SECOND / 1000, 0, 0,
                                         nullptr, nullptr};
    tanner_weight_spectrum found;
    const std::unique_ptr<tanner_weight_spectrum, void (*)(tanner_weight_spectrum *)> owner(
        &found, tanner_weight_spectrum_free);
    checked(tanner_weight_spectrum_search, &found, code.get(), &limits);
    const size_t width = tanner_code_columns(code.get());
    weight_counts weights;
    for (size_t w = 0; w < found.count; w++) {
        weights[found.words[w].weight] += found.words[w].copies;
        if (w >= 10)
            continue;
        bits word(width);
        for (size_t i = 0; i < found.words[w].count; i++) {
            const size_t column = tanner_lifted_column(&found.graph, found.words[w].ones[i]);
            word.resize(std::max(word.size(), (column / width + 1) * width));
            word[column] = 1;
        }
        CPPUNIT_ASSERT(satisfies(code.get(), word));
    }
    if (exact)
        *exact = found.exact;
    return weights;
}

// Encodes every message, each from the last by adding one row of the generator.
static weight_counts brute_force(const code_ptr &code)
{
    const size_t k = tanner_code_k(code.get());
    std::vector<uint64_t> rows(k);
    for (size_t i = 0; i < k; i++) {
        bits message(k);
        message[i] = 1;
        for (const uint8_t bit : encode(code.get(), message))
            rows[i] = rows[i] << 1 | bit;
    }
    std::array<uint64_t, 65> counts{};
    for (uint64_t step = 1, word = 0; step >> k == 0; step++)
        counts[__builtin_popcountll(word ^= rows[__builtin_ctzll(step)])]++;
    weight_counts weights;
    for (size_t weight = 0; weight < counts.size(); weight++)
        if (counts[weight] && (weights.empty() || weight <= weights.begin()->first + 4))
            weights[weight] = counts[weight];
    return weights;
}

TEST(the_search_of_tiny_codes_agrees_with_brute_force)
{
    std::mt19937 random(5);
    const uint32_t unsent[] = {0, 1, 2, 3, 4};
    const auto ring = [](size_t instants) {
        return code_ptr(checked(tanner_code_tail_biting,
                                parse_code("1+D+D^3 1+D^2+D^4 1+D\nexpand: no\n", "ring").get(),
                                instants));
    };
    std::vector<code_ptr> codes;
    for (const size_t width : {20, 30, 44}) {
        codes.push_back(from_rows(random_rows(width / 2, width, 0.3, random)));
        codes.emplace_back(
            checked(tanner_code_with_punctured, codes.back().get(), unsent, size_t{2}));
    }
    // Circulants that are sent whole, not at all, and in part.
    codes.push_back(ring(11));
    codes.push_back(ring(6));
    codes.emplace_back(checked(tanner_code_with_punctured, ring(5).get(), unsent, size_t{5}));
    codes.emplace_back(checked(tanner_code_with_punctured, ring(8).get(), unsent, size_t{3}));
    size_t searched = 0;
    for (const code_ptr &code : codes) {
        bool exact = false;
        const weight_counts found = search_for(code, 40, &exact), all = brute_force(code);
        searched += !exact;
        CPPUNIT_ASSERT_EQUAL(tanner_code_k(code.get()) <= 20, exact);
        CPPUNIT_ASSERT(exact ? found == all : *found.begin() == *all.begin());
        for (const auto &[weight, count] : found)
            CPPUNIT_ASSERT_LESSEQUAL(all.at(weight), count);
    }
    CPPUNIT_ASSERT_EQUAL(size_t{3}, searched);
}

TEST(the_search_finds_the_known_distances)
{
    const auto lowest = [](const char *name, uint64_t milliseconds) {
        const auto [weight, count] = *search_for(open_code(name), milliseconds).begin();
        return std::to_string(weight) + ":" + std::to_string(count);
    };
    CPPUNIT_ASSERT_EQUAL(std::string("14:16"), lowest("ccsds-tc-128", 20));
    CPPUNIT_ASSERT_EQUAL(std::string("15:27"), lowest("wifi-648-1/2", 20));
    CPPUNIT_ASSERT_EQUAL(std::string("24:9"), lowest("cc-203-1/2", 20));
    // This word ends the staircase, so none of its shifts is a codeword.
    CPPUNIT_ASSERT_EQUAL(std::string("8:1"), lowest("dvbs2-short-8/9", 200));
    CPPUNIT_ASSERT_EQUAL(std::string("8:1"), lowest("cc-periodic-1025", 100));
    CPPUNIT_ASSERT(search_for(parse_code("1+D+D^2 1+D^2\nexpand: no\n", "(7, 5)"), 10) ==
                   (weight_counts{{5, 1}, {6, 2}, {7, 4}, {8, 8}, {9, 16}}));
}

TEST(a_screening_ends_at_the_first_weight_that_is_too_low)
{
    size_t calls = 0;
    const auto count = [](void *user, double) { return ++*static_cast<size_t *>(user) < 10; };
    const tanner_search_limits limits = {1000 * TANNER_STEPS_PER_SECOND, 0, 20, count, &calls};
    tanner_lowest_weight lowest{};
    checked(tanner_code_lowest_weight, open_code("wifi-648-5/6").get(), &limits, &lowest);
    CPPUNIT_ASSERT(lowest.weight > 0 && lowest.weight < 20 && calls == 0);
}
