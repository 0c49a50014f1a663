// SPDX-License-Identifier: GPL-3.0-or-later
// The rules with messages of one bit, against plain code that follows the papers.
#include "support/run.h"

#include <algorithm>
#include <cmath>
#include <numeric>

using namespace support;
using tanner_cxx::code_ptr;
using tanner_cxx::make_decoder;
using tanner_cxx::open_code;
using tanner_cxx::settings;

namespace
{

struct plain_graph {
    std::vector<uint32_t> row, column;
    std::vector<std::vector<size_t>> of_check, of_bit;

    explicit plain_graph(const tanner_code *code)
        : row(tanner_code_ones(code)), column(row.size()), of_check(tanner_code_checks(code)),
          of_bit(tanner_code_columns(code))
    {
        tanner_code_list_ones(code, row.data(), column.data(), nullptr);
        for (size_t e = 0; e < row.size(); e++) {
            of_check[row[e]].push_back(e);
            of_bit[column[e]].push_back(e);
        }
    }

    bits syndrome(const bits &word) const
    {
        bits sums(of_check.size());
        for (size_t e = 0; e < row.size(); e++)
            sums[row[e]] ^= word[column[e]];
        return sums;
    }

    bool holds(const bits &word) const { return syndrome(word) == bits(of_check.size()); }
};

bits signs(const float *input, size_t count)
{
    bits word(count);
    std::transform(input, input + count, word.begin(), [](float value) { return value > 0; });
    return word;
}

void report(decoded &all, const tanner_code *code, const bits &word, const bits &received, bool ok,
            uint32_t iterations)
{
    all.parts.push_back({all.message.size(), tanner_code_k(code), ok, iterations,
                         uint32_t(count_errors(word, received))});
    for (size_t i = 0; i < tanner_code_k(code); i++)
        all.message.push_back(word[tanner_code_info_columns(code)[i]]);
}

// Sizes that stand for their levels of soft input, and the middle of each level.
const std::map<float, double> soft_levels = {
    {0.75F, 0.875}, {2, 1.875}, {4, 4}, {6.5F, 6.625}, {11.75F, 12.1875}};

soft in_levels(soft values)
{
    for (auto &value : values) {
        const auto level = soft_levels.lower_bound(std::min(0.8F * std::abs(value), 11.75F));
        value = std::copysign(level->first, value);
    }
    return values;
}

// Each bit adds LLRs and sends their sign. Gallager's rule A is the same with fixed weights.
void plain_majority(decoded &all, const tanner_code *code, const plain_graph &h, const float *input,
                    const std::string &rule, uint32_t most)
{
    const auto checks = double(h.of_check.size()), degree = double(h.row.size()) / checks;
    const bits received = signs(input, h.of_bit.size());
    bits said(h.row.size()), word = received;
    for (size_t e = 0; e < said.size(); e++)
        said[e] = received[h.column[e]];
    double hard = 0;
    uint32_t done = 0;
    do {
        bits parity(h.of_check.size());
        for (size_t e = 0; e < said.size(); e++)
            parity[h.row[e]] ^= said[e];
        const double broken =
            (std::accumulate(parity.begin(), parity.end(), 0) + 0.5) / (checks + 1);
        const double bias = std::pow(std::max(1 - 2 * broken, 1 / (checks + 1)), 1 / degree);
        const double reply = 2 * std::atanh(std::pow(bias, degree - 1));
        hard = done == 0 ? 2 * std::atanh(bias) : hard;
        for (size_t b = 0; b < word.size(); b++) {
            const auto &edges = h.of_bit[b];
            const double own = rule == "gallager-a" ? std::max(double(edges.size()) - 2, 1.0)
                               : rule == "soft"     ? soft_levels.at(std::abs(input[b])) / reply
                                                    : hard / reply;
            const auto against = [&](size_t e) {
                return (parity[h.row[e]] ^ said[e]) == received[b] ? -1 : 1;
            };
            int sum = 0;
            for (const size_t e : edges)
                sum += against(e);
            word[b] = received[b] ^ ((edges.size() == 1 ? 2 * sum : sum) > own);
            for (const size_t e : edges)
                said[e] = received[b] ^ (sum - against(e) > own);
        }
    } while (++done < most && !h.holds(word));
    report(all, code, word, received, h.holds(word), done);
}

settings options_of(const std::string &rule)
{
    return rule.size() <= 4 ? settings{{"rule", "binary"}, {"levels", rule}}
                            : settings{{"rule", rule}};
}

const std::vector<std::string> every_rule = {
    "2", "3", "4", "soft", "gallager-a", "gallager-b", "weighted-bit-flip"};

// Circulants of size `z` at random, with columns of the given degrees.
code_ptr random_code(size_t z, size_t rows, const std::vector<size_t> &degrees, size_t repeats)
{
    std::mt19937 random(z);
    std::vector<uint32_t> order(rows), row, column;
    std::iota(order.begin(), order.end(), 0);
    const size_t columns = degrees.size() * repeats;
    for (size_t c = 0; c < columns; c++) {
        std::shuffle(order.begin(), order.end(), random);
        for (size_t i = 0; i < degrees[c % degrees.size()]; i++) {
            for (size_t r = 0, shift = random() % z; r < z; r++) {
                row.push_back(order[i] * z + r);
                column.push_back(c * z + (r + shift) % z);
            }
        }
    }
    return code_ptr(tanner_cxx::checked(tanner_code_from_ones, rows * z, columns * z, row.data(),
                                        column.data(), row.size()));
}

void assert_equals_plain_majority(const tanner_code *code, size_t frames, double ebn0_db)
{
    const plain_graph h(code);
    const soft input = in_levels(transmission(code, frames, ebn0_db, 1).received);
    for (const std::string rule : {"2", "soft", "gallager-a", "gallager-b"}) {
        decoded expected;
        for (size_t f = 0; f < frames; f++)
            plain_majority(expected, code, h, &input[f * tanner_code_n(code)], rule, 6);
        settings options = options_of(rule);
        options["iterations"] = "6";
        CPPUNIT_ASSERT(expected.corrected() > 0);
        const std::string what = rule + " on " + tanner_code_name(code) + " with ";
        for_each_isa([&](const std::string &isa) {
            CPPUNIT_ASSERT_MESSAGE((what + isa), decode(code, input, options) == expected);
        });
    }
}

double error_rate(const tanner_code *code, double ebn0_db, size_t frames, const settings &options)
{
    const transmission link(code, frames, ebn0_db, 3);
    return double(decode(code, link.received, options).failures()) / double(frames);
}

} // namespace

TEST(majority_rules_equal_plain_code)
{
    assert_equals_plain_majority(open_code("wifi-648-1/2").get(), 20, 7);
    assert_equals_plain_majority(open_code("wimax-2304-5/6").get(), 18, 6.5);
    assert_equals_plain_majority(open_code("dvbs2-short-8/9").get(), 9, 7.5);
    assert_equals_plain_majority(random_code(1, 60, {4, 3}, 60).get(), 600, 6);
    for (const size_t z : {1, 2, 3, 7})
        assert_equals_plain_majority(random_code(z, 140, {4, 1, 3, 5, 2, 4, 9, 4}, 35).get(), 70,
                                     6);
    assert_equals_plain_majority(random_code(1, 400, {4, 4, 4, 4, 3, 3, 3, 3, 3, 3, 3, 3,  3,  3,
                                                      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 0, 17, 33, 127},
                                             25)
                                     .get(),
                                 10, 8);
}

TEST(the_bit_at_the_end_of_a_staircase_is_corrected_and_filled_in)
{
    const auto code = open_code("dvbs2-short-1/2");
    const transmission link(code.get(), 10, 0, 1);
    for (const float wrong : {-1.0F, 0.0F}) {
        soft input = clean(link.sent, 4);
        for (size_t end = 16200; end <= input.size(); end += 16200) {
            input[end - 1] *= wrong;
            input[end - 9000] = 0; // The first parity bit, whose check has the gap.
        }
        for (const auto &rule : every_rule) {
            const decoded result = decode(code.get(), input, options_of(rule));
            CPPUNIT_ASSERT_MESSAGE(rule, result.message == link.message && result.failures() == 0);
            CPPUNIT_ASSERT_EQUAL(size_t(wrong < 0 ? 10 : 0), result.corrected());
        }
    }
}

TEST(bit_flipping_equals_plain_code)
{
    const auto code = random_code(1, 150, {4, 3, 5}, 100);
    const plain_graph h(code.get());
    const soft input = in_levels(transmission(code.get(), 40, 6, 1).received);
    const decoded result =
        decode(code.get(), input, {{"rule", "weighted-bit-flip"}, {"alpha", "0.75"}});
    for (size_t f = 0; f < 40; f++) {
        const float *const y = &input[f * 300];
        bits word = signs(y, 300);
        for (int flips = 0; flips < 100 && !h.holds(word); flips++) {
            const bits broken = h.syndrome(word);
            std::vector<float> scores(300);
            for (size_t b = 0; b < 300; b++) {
                scores[b] = -0.75F * std::abs(y[b]);
                for (const size_t e : h.of_bit[b]) {
                    float weight = 31.75F;
                    for (const size_t other : h.of_check[h.row[e]])
                        weight =
                            other == e ? weight : std::min(weight, std::abs(y[h.column[other]]));
                    scores[b] += broken[h.row[e]] ? weight : -weight;
                }
            }
            word[std::max_element(scores.begin(), scores.end()) - scores.begin()] ^= 1;
        }
        CPPUNIT_ASSERT_EQUAL(h.holds(word), result.parts[f].ok);
        if (h.holds(word))
            CPPUNIT_ASSERT_EQUAL(count_errors(word, signs(y, 300)),
                                 size_t(result.parts[f].corrected));
    }
    CPPUNIT_ASSERT(result.failures() < 20 && result.corrected() > 100);
}

TEST(results_depend_on_the_frame_alone_and_not_on_the_instruction_set)
{
    for (const auto &code :
         {open_code("nr-bg2-z15"), open_code("wifi-648-3/4"), random_code(1, 100, {4}, 200)}) {
        soft input = transmission(code.get(), 104, 6, 2).received;
        for (size_t i = 0; i < input.size() / 3; i += 37)
            input[i] = i % 2 ? NAN : input[i] * INFINITY;
        for (const auto &rule : every_rule) {
            settings options = options_of(rule);
            options["iterations"] = "8";
            options["known_bits"] = "on";
            assert_reproducible(code.get(), input, options);
            const decoded alone = decode(code.get(), input, options);
            options["threads"] = "2";
            CPPUNIT_ASSERT_MESSAGE(rule, decode(code.get(), input, options) == alone);
        }
    }
}

TEST(bits_that_are_not_sent_are_filled_in)
{
    for (const char *name :
         {"nr-bg1-z48", "nr-bg2-z2", "ccsds-ar4ja-1024-1/2", "ccsds-ar4ja-1024-4/5"}) {
        const auto code = open_code(name);
        const transmission link(code.get(), 20, 0, 1);
        for (const auto &rule : every_rule) {
            const decoded result = decode(code.get(), clean(link.sent, 4), options_of(rule));
            CPPUNIT_ASSERT_MESSAGE(rule + " on " + name,
                                   result.message == link.message && result.failures() == 0);
            CPPUNIT_ASSERT_EQUAL(
                size_t(20),
                decode(code.get(), soft(link.sent.size()), options_of(rule)).failures());
        }
    }
}

TEST(errors_beside_bits_that_are_not_sent_are_corrected)
{
    const auto code = open_code("nr-bg1-z48");
    const transmission link(code.get(), 20, 10, 1);
    const decoded result = decode(code.get(), link.received, {{"rule", "binary"}});
    CPPUNIT_ASSERT(result.message == link.message && result.corrected() > 200);
}

TEST(known_bits_are_never_overruled)
{
    const auto code = random_code(1, 100, {5}, 200);
    const transmission link(code.get(), 1, 0, 1);
    soft input = clean(link.sent, 11);
    float &first = input[tanner_code_info_columns(code.get())[0]];
    first = std::copysign(INFINITY, -first);
    for (const auto &rule : every_rule) {
        settings options = options_of(rule);
        CPPUNIT_ASSERT_MESSAGE(rule, decode(code.get(), input, options).message == link.message);
        options["known_bits"] = "on";
        CPPUNIT_ASSERT_MESSAGE(rule,
                               decode(code.get(), input, options).message[0] != link.message[0]);
    }
}

TEST(scale_and_early_stop_are_obeyed)
{
    const auto code = random_code(16, 20, {4}, 40);
    const transmission link(code.get(), 20, 5, 1);
    soft small = link.received;
    for (auto &value : small)
        value /= 8;
    const decoded usual = decode(code.get(), link.received, {{"rule", "binary"}});
    CPPUNIT_ASSERT(decode(code.get(), small, {{"rule", "binary"}, {"scale", "8"}}) == usual);
    CPPUNIT_ASSERT(!(decode(code.get(), small, {{"rule", "binary"}}) == usual));
    const decoded full =
        decode(code.get(), link.received, {{"rule", "binary"}, {"early_stop", "off"}});
    CPPUNIT_ASSERT(full.message == link.message && full.failures() == 0);
    for (size_t f = 0; f < 20; f++)
        CPPUNIT_ASSERT(usual.parts[f].iterations < 50 && full.parts[f].iterations == 50);
}

// The paper's thresholds for a (7, 112) code are 6.08 dB with hard input and 5.11 dB with four
// levels.
TEST(four_levels_gain_about_a_decibel)
{
    const auto code = random_code(128, 16, {7}, 256);
    CPPUNIT_ASSERT(error_rate(code.get(), 5.9, 16, options_of("2")) > 0.5);
    CPPUNIT_ASSERT(error_rate(code.get(), 6.4, 16, options_of("2")) < 0.2);
    CPPUNIT_ASSERT(error_rate(code.get(), 5.0, 16, options_of("4")) > 0.5);
    CPPUNIT_ASSERT(error_rate(code.get(), 5.35, 16, options_of("4")) < 0.2);
    CPPUNIT_ASSERT(error_rate(code.get(), 5.6, 16, options_of("3")) < 0.2);
}

TEST(options_that_do_not_apply_are_refused)
{
    const auto code = open_code("wifi-648-1/2");
    const auto refused = [&](const settings &options, std::initializer_list<std::string> words) {
        assert_refused([&] { make_decoder(code.get(), options); }, words);
    };
    refused({{"rule", "binary"}, {"schedule", "layered"}}, {"schedule=layered", "flooding"});
    refused({{"rule", "binary"}, {"precision", "float"}}, {"precision=float", "int8"});
    refused({{"rule", "gallager-a"}, {"output", "posterior"}}, {"output=posterior", "output=bits"});
    refused({{"rule", "binary"}, {"zeta", "2"}}, {"zeta=2", "levels=3"});
    refused({{"rule", "binary"}, {"levels", "3"}, {"zeta", "20"}}, {"zeta=20", "11.75"});
    refused({{"rule", "binary"}, {"levels", "4"}, {"input", "bits"}}, {"levels=4", "levels=2"});
    refused({{"rule", "binary"}, {"alpha", "1"}}, {"alpha=1"});
    refused({{"rule", "gallager-b"}, {"levels", "4"}}, {"levels=4"});
    refused({{"rule", "weighted-bit-flip"}, {"early_stop", "off"}}, {"early_stop", "leave it on"});
    assert_refused(
        [] {
            make_decoder(random_code(1, 130, {128, 3, 3, 3}, 40).get(), {{"rule", "binary"}});
        },
        {"128", "127"});
}
