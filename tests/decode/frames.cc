// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/run.h"

#include <algorithm>
#include <cmath>
#include <numeric>

using namespace support;
using tanner_cxx::code_ptr;
using tanner_cxx::open_code;
using tanner_cxx::settings;

namespace
{

struct matrix {
    size_t rows = 0, columns = 0;
    std::vector<uint32_t> row, column;

    matrix(size_t row_count, size_t column_count) : rows(row_count), columns(column_count) {}

    explicit matrix(const tanner_code *code)
        : rows(tanner_code_checks(code)), columns(tanner_code_columns(code)),
          row(tanner_code_ones(code)), column(row.size())
    {
        tanner_code_list_ones(code, row.data(), column.data(), nullptr);
    }

    void add(size_t r, size_t c)
    {
        row.push_back(r);
        column.push_back(c);
    }

    code_ptr code() const
    {
        return code_ptr(tanner_cxx::checked(tanner_code_from_ones, rows, columns, row.data(),
                                            column.data(), row.size()));
    }
};

// Three ones in each column, with no structure.
code_ptr random_code(size_t rows, size_t columns, std::mt19937 &random)
{
    matrix h(rows, columns);
    std::vector<uint32_t> order(rows);
    std::iota(order.begin(), order.end(), 0);
    for (size_t c = 0; c < columns; c++) {
        std::shuffle(order.begin(), order.end(), random);
        for (size_t i = 0; i < 3; i++)
            h.add(order[i], c);
    }
    return h.code();
}

// Min-sum one row after another, in floats. Whole numbers keep it exact.
bits plain_min_sum(const tanner_code *code, const float *input, bool flooding, int iterations)
{
    const matrix h(code);
    std::vector<float> posterior(h.columns), message(h.row.size());
    for (size_t i = 0; i < tanner_code_n(code); i++)
        posterior[tanner_code_sent_columns(code)[i]] = -input[i];
    for (int iteration = 0; iteration < iterations; iteration++) {
        const std::vector<float> snapshot = posterior;
        for (size_t first = 0, end = 0; first < h.row.size(); first = end) {
            std::vector<float> in;
            for (; end < h.row.size() && h.row[end] == h.row[first]; end++)
                in.push_back((flooding ? snapshot : posterior)[h.column[end]] - message[end]);
            for (size_t e = 0; e < in.size(); e++) {
                float fresh = 1000;
                for (size_t other = 0; other < in.size(); other++)
                    if (other != e)
                        fresh =
                            std::copysign(std::min(std::abs(fresh), std::abs(in[other])),
                                          std::signbit(fresh) == (in[other] < 0) ? 1.0F : -1.0F);
                posterior[h.column[first + e]] += fresh - message[first + e];
                message[first + e] = fresh;
            }
        }
    }
    bits decided;
    for (size_t i = 0; i < tanner_code_k(code); i++)
        decided.push_back(posterior[tanner_code_info_columns(code)[i]] < 0);
    return decided;
}

void assert_equals_plain_min_sum(const tanner_code *code, const char *schedule, size_t frames)
{
    transmission link(code, frames, 1, 1);
    for (auto &value : link.received)
        value = std::round(2 * value);
    const auto result = decode(code, link.received,
                               {{"rule", "min-sum"},
                                {"precision", "float"},
                                {"clamp", "1000"},
                                {"schedule", schedule},
                                {"iterations", "3"},
                                {"early_stop", "off"}});
    bits expected;
    for (size_t f = 0; f < frames; f++) {
        const bits one = plain_min_sum(code, &link.received[f * tanner_code_n(code)],
                                       std::string(schedule) == "flooding", 3);
        expected.insert(expected.end(), one.begin(), one.end());
    }
    CPPUNIT_ASSERT_MESSAGE(tanner_code_name(code), result.message == expected);
    CPPUNIT_ASSERT(expected != link.message);
}

// One of each way to fill the lanes, with summed circulants, unsent columns and DVB's gap.
const char *const samples[] = {"wifi-648-1/2", "wifi-1296-5/6", "wifi-1944-2/3", "nr-bg2-z3",
                               "nr-bg1-z64",   "ccsds-tc-128",  "ccsds-c2",      "dvbs2-short-3/4"};

} // namespace

TEST(both_schedules_equal_a_plain_decoder)
{
    std::mt19937 random(1);
    const auto unstructured = random_code(100, 200, random);
    for (const char *schedule : {"layered", "flooding"})
        assert_equals_plain_min_sum(unstructured.get(), schedule, 150);
    for (const char *name : {"wifi-648-1/2", "wifi-1296-5/6", "wifi-1944-2/3", "wimax-576-3/4A"})
        assert_equals_plain_min_sum(open_code(name).get(), "layered", 5);
    for (const char *name : samples)
        assert_equals_plain_min_sum(open_code(name).get(), "flooding", name[0] == 'd' ? 1 : 30);
}

TEST(results_depend_on_neither_instruction_set_nor_cuts_nor_other_frames)
{
    std::mt19937 random(2);
    std::vector<code_ptr> codes;
    codes.push_back(random_code(60, 120, random));
    for (const char *name : samples)
        codes.push_back(open_code(name));
    for (const auto &code : codes) {
        const size_t n = tanner_code_n(code.get()), frames = 1 + 20000 / n;
        const transmission link(code.get(), frames, 2, 3);
        for (const char *schedule : {"layered", "flooding"}) {
            const settings options = {{"schedule", schedule}, {"iterations", "8"}};
            assert_reproducible(code.get(), link.received, options);

            const auto together = decode(code.get(), link.received, options);
            const auto alone = decode(
                code.get(), soft(link.received.end() - long(n), link.received.end()), options);
            CPPUNIT_ASSERT(std::equal(alone.message.rbegin(), alone.message.rend(),
                                      together.message.rbegin()));
            CPPUNIT_ASSERT_EQUAL(alone.parts[0].iterations, together.parts.back().iterations);
        }
    }
}

TEST(every_builtin_decodes_through_noise_in_every_way)
{
    size_t turn = 0;
    for (size_t i = 0; const char *name = tanner_builtin_name(i); i++) {
        const auto code = open_code(name);
        if (tanner_code_is_convolutional(code.get()))
            continue;
        const transmission link(code.get(), 1, tanner_code_k(code.get()) < 300 ? 7 : 5.5, i);
        for (const char *precision : {"int8", "float"}) {
            for (const char *schedule : {"layered", "flooding"}) {
                const auto result = decode(code.get(), link.received,
                                           {{"precision", precision}, {"schedule", schedule}});
                CPPUNIT_ASSERT_MESSAGE(name, result.message == link.message && result.parts[0].ok);
                turn += result.corrected() > 0;
            }
        }
    }
    CPPUNIT_ASSERT_GREATER(size_t{1200}, turn);
}

// Such a frame is a codeword, so its distance from the input is what the decoder corrected.
TEST(a_frame_called_good_satisfies_h)
{
    for (const char *name : {"wifi-648-1/2", "ccsds-tc-128", "wimax-576-5/6"}) {
        const auto code = open_code(name);
        const size_t n = tanner_code_n(code.get());
        const transmission link(code.get(), 300, 2.5, 4);
        const auto result = decode(code.get(), link.received, {{"iterations", "4"}});
        const bits codewords = encode(code.get(), result.message);
        for (size_t f = 0; f < result.parts.size(); f++) {
            uint32_t distance = 0;
            for (size_t i = f * n; i < (f + 1) * n; i++)
                distance += codewords[i] != (link.received[i] > 0);
            CPPUNIT_ASSERT(!result.parts[f].ok || distance == result.parts[f].corrected);
        }
        CPPUNIT_ASSERT(result.failures() > 0 && result.failures() < 300);
    }
}

TEST(only_the_last_check_violated_is_seen)
{
    for (const size_t checks : {1, 31, 32, 33, 63, 64, 65, 129}) {
        // Pairs of equal bits, as two circulants and, with one more column, without structure.
        for (const size_t spare_columns : {0, 1}) {
            matrix h(checks, 2 * checks + spare_columns);
            for (size_t r = 0; r < checks; r++) {
                h.add(r, r);
                h.add(r, checks + r);
            }
            const auto code = h.code();
            const transmission link(code.get(), 1, 0, checks);
            soft input = clean(link.sent, 3);
            // The offset swallows the messages, so nothing is corrected.
            const settings deaf = {{"rule", "offset-min-sum"}, {"offset", "4"}};
            for_each_isa([&](const std::string &) {
                for (const char *precision : {"int8", "float"}) {
                    settings options = deaf;
                    options["precision"] = precision;
                    CPPUNIT_ASSERT(decode(code.get(), input, options).parts[0].ok);
                    input[2 * checks - 1] *= -1;
                    CPPUNIT_ASSERT(!decode(code.get(), input, options).parts[0].ok);
                    input[2 * checks - 1] *= -1;
                }
            });
        }
    }
}

TEST(nodes_of_any_degree_work)
{
    // Row 0 is empty and row 1 fixes column 1. Column 0 is in no check, and row 2 has 99 bits.
    matrix h(3, 101);
    h.add(1, 1);
    for (size_t c = 2; c < 101; c++)
        h.add(2, c);
    const auto code = h.code();
    const transmission link(code.get(), 1, 0, 5);
    soft input = clean(link.sent, 9);
    input[1] = 2;
    input[100] *= -0.1F;
    for (auto options : all_rules()) {
        for (const char *schedule : {"layered", "flooding"}) {
            options["schedule"] = schedule;
            const auto result = decode(code.get(), input, options);
            CPPUNIT_ASSERT(result.message == link.message && result.parts[0].ok);
            CPPUNIT_ASSERT_EQUAL(size_t{2}, result.corrected());
        }
    }
}

TEST(frames_stay_in_order_behind_one_that_never_settles)
{
    std::mt19937 random(6);
    const auto code = random_code(60, 120, random);
    const transmission link(code.get(), 3000, 0, 7);
    soft input = clean(link.sent, 5);
    std::fill_n(input.begin(), 120, 0);
    const auto result = decode(code.get(), input, {{"iterations", "500"}});
    CPPUNIT_ASSERT(!result.parts[0].ok && result.failures() == 1);
    CPPUNIT_ASSERT(
        std::equal(link.message.begin() + long(result.parts[0].count), link.message.end(),
                   result.message.begin() + long(result.parts[0].count), result.message.end()));
}

TEST(the_message_may_stand_in_the_parity_of_dvb)
{
    const auto standard = open_code("dvbs2-short-8/9");
    std::vector<uint32_t> info(tanner_code_k(standard.get()));
    std::iota(info.begin(), info.end(), 0);
    // Any column in which the codeword of message bit 0 has a 1 can stand in for that bit.
    bits first(info.size());
    first[0] = 1;
    const bits word = encode(standard.get(), first);
    info[0] = std::find(word.begin() + 1, word.end(), 1) - word.begin();
    std::sort(info.begin(), info.end());
    const code_ptr code(
        tanner_cxx::checked(tanner_code_with_info, standard.get(), info.data(), info.size()));
    const transmission link(code.get(), 8, 5, 8);
    CPPUNIT_ASSERT(decode(code.get(), link.received).message == link.message);
}
