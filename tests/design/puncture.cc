// SPDX-License-Identifier: GPL-3.0-or-later
#include "designing.h"

#include <algorithm>
#include <cmath>
#include <set>

using namespace support;
using tanner_cxx::open_code;

namespace
{

// Table 4.1 word for word: all orders are worked out anew for each candidate.
struct reference {
    static constexpr int never = 1000;
    std::vector<std::vector<uint32_t>> rows;
    std::vector<std::vector<size_t>> checks;
    std::vector<int> order;

    explicit reference(const tanner_code *code)
        : rows(support::rows_of(code)), checks(tanner_code_n(code)), order(checks.size())
    {
        for (size_t row = 0; row < rows.size(); row++)
            for (const uint32_t bit : rows[row])
                checks[bit].push_back(row);
    }

    std::vector<size_t> surviving(uint32_t bit, int k) const
    {
        std::vector<size_t> found;
        for (const size_t c : checks[bit])
            if (std::all_of(rows[c].begin(), rows[c].end(),
                            [&](uint32_t b) { return b == bit || order[b] < k; }))
                found.push_back(c);
        return found;
    }

    void puncture(const std::vector<uint32_t> &bits)
    {
        std::fill(order.begin(), order.end(), 0);
        for (const uint32_t bit : bits)
            order[bit] = never;
        for (int k = 1; k < 12; k++)
            for (const uint32_t bit : bits)
                if (order[bit] == never && !surviving(bit, k).empty())
                    order[bit] = k;
    }

    std::set<uint32_t> others(uint32_t bit, const std::vector<size_t> &among) const
    {
        std::set<uint32_t> found;
        for (const size_t c : among)
            found.insert(rows[c].begin(), rows[c].end());
        found.erase(bit);
        return found;
    }

    double mean_surviving(const std::set<uint32_t> &bits, int k) const
    {
        double sum = 0, count = 0;
        for (const uint32_t bit : bits) {
            count += order[bit] == k;
            sum += order[bit] == k ? static_cast<double>(surviving(bit, std::max(k, 1)).size()) : 0;
        }
        return count > 0 ? sum / count : 0;
    }

    // Empty where the last of the bits breaks the constraint.
    std::vector<double> key(const std::vector<uint32_t> &bits, int limit)
    {
        puncture(bits);
        const uint32_t bit = bits.back();
        const auto neighbours = others(bit, checks[bit]);
        if (std::any_of(neighbours.begin(), neighbours.end(),
                        [&](uint32_t b) { return order[b] > limit; }))
            return {};
        std::vector<double> steps, held(order[bit]);
        for (int m = 1; m <= limit; m++)
            steps.push_back(mean_surviving(neighbours, m));
        const auto own = surviving(bit, order[bit]);
        double degrees = 0;
        for (const size_t c : own) {
            degrees += static_cast<double>(rows[c].size());
            for (const uint32_t b : rows[c])
                if (b != bit)
                    held[order[b]]++;
        }
        if (order[bit] == 1)
            held[0] = mean_surviving(others(bit, own), 0);
        steps.insert(steps.end(), {-1.0 * order[bit], static_cast<double>(own.size()), -degrees});
        steps.insert(steps.end(), held.begin(), held.end());
        return steps;
    }

    std::vector<double> best_key(std::vector<uint32_t> bits, int limit)
    {
        std::vector<double> best;
        bits.push_back(0);
        for (; bits.back() < order.size(); bits.back()++)
            if (std::count(bits.begin(), bits.end(), bits.back()) == 1)
                best = std::max(best, key(bits, limit));
        return best;
    }
};

designed pattern(const tanner_code *code, const char *method, const char *rate = "3/4")
{
    return {"puncture", {{"method", method}, {"rate", rate}}, code};
}

double errors_with(const tanner_code *code, const designed &found, double ebn0_db, uint64_t frames)
{
    std::string mask(static_cast<size_t>(found["length"]), '1');
    for (const double position : found.list("order"))
        mask.at(static_cast<size_t>(position)) = '0';
    return static_cast<double>(
        support::count_errors_at(code, ebn0_db, frames, {{"puncture", mask}}).frame_errors);
}

} // namespace

TEST(recovery_makes_the_picks_of_table_4_1)
{
    const designed block("block",
                         {{"length", "120"}, {"lambda", "2:0.2,3:0.5,5:0.3"}, {"rate", "1/2"}});
    const designed found = pattern(block.made.get(), "recovery", "0.8");
    reference plain(block.made.get());
    std::vector<uint32_t> bits;
    int limit = 0;
    for (const double pick : found.list("order")) {
        while (plain.best_key(bits, limit).empty())
            limit++;
        const auto best = plain.best_key(bits, limit);
        bits.push_back(static_cast<uint32_t>(pick));
        CPPUNIT_ASSERT(plain.key(bits, limit) == best);
    }
    CPPUNIT_ASSERT(bits.size() == 45 && limit >= 2);

    std::string orders;
    const auto count = [&](int k) { return std::count(plain.order.begin(), plain.order.end(), k); };
    for (int k = 1; count(k) > 0; k++)
        orders += (k > 1 ? "," : "") + std::to_string(k) + ':' + std::to_string(count(k));
    CPPUNIT_ASSERT_EQUAL(orders, found.text("recovery_orders"));
}

// One check of three bits: the punctured one is wrong if just one of the others is.
TEST(the_estimate_is_near_the_true_recovery_error)
{
    const auto code = tanner_cxx::parse_code("1 1 1 0 0 0\n0 0 0 1 1 1\n", "two checks");
    const designed found("puncture", {{"method", "spread"}, {"count", "1"}, {"ebn0", "3"}},
                         code.get());
    const double wrong = std::erfc(std::sqrt(0.8 * std::pow(10, 0.3))) / 2;
    CPPUNIT_ASSERT_EQUAL(std::string("1:1"), found.text("surviving_checks"));
    CPPUNIT_ASSERT_DOUBLES_EQUAL(2 * wrong * (1 - wrong),
                                 std::stod(found.text("recovery_error").substr(2)), 0.005);
}

LONG_TEST(recovery_beats_its_rivals_on_a_regular_code)
{
    const auto code = open_code(support::shared_file("outside/PEGReg252x504.a"));
    const auto errors = [&](const char *method, uint64_t frames) {
        return errors_with(code.get(), pattern(code.get(), method), 4.75, frames) /
               static_cast<double>(frames);
    };
    const double recovery = errors("recovery", 200000);
    CPPUNIT_ASSERT(recovery > 0 && 5 * recovery <= errors("spread", 50000) &&
                   20 * recovery <= errors("random", 20000));
}

LONG_TEST(best_is_not_beaten_on_an_irregular_code)
{
    const auto code = open_code("wifi-648-1/2");
    const double best = errors_with(code.get(), pattern(code.get(), "best"), 3.75, 30000);
    for (const char *method : {"recovery", "grouping", "spread", "random"})
        CPPUNIT_ASSERT(best <=
                       1.3 * errors_with(code.get(), pattern(code.get(), method), 3.75, 30000));
}

TEST(every_bit_can_be_recovered_beside_those_that_a_code_never_sends)
{
    const auto code = open_code("ccsds-ar4ja-1024-1/2");
    for (const char *method : {"recovery", "grouping", "protograph"}) {
        const designed found = pattern(code.get(), method, "0.6");
        CPPUNIT_ASSERT(found["count"] == 341 && found["unrecoverable"] == 0);
    }
}

TEST(a_stream_gets_a_periodic_mask_that_decodes)
{
    const auto code = open_code("cc-203-1/2");
    const designed found("puncture", {{"rate", "2/3"}, {"effort", "0.05"}}, code.get());
    const std::string mask = found.text("mask");
    CPPUNIT_ASSERT_EQUAL(mask.size(),
                         4 * static_cast<size_t>(std::count(mask.begin(), mask.end(), '0')));
    CPPUNIT_ASSERT(errors_with(code.get(), found, 2.7, 2000) <= 2);
}

TEST(impossible_patterns_are_refused)
{
    const auto code = open_code("wifi-648-1/2");
    refused("puncture", {}, {"count", "rate"}, code.get());
    refused("puncture", {{"count", "324"}}, {"at most 323"}, code.get());
    assert_refused([&] { pattern(code.get(), "best", "1/3"); }, {"324/648"});
    assert_refused([&] { pattern(code.get(), "grouping", "0.99"); }, {"finds only"});
    refused("puncture", {{"count", "1"}}, {"period"}, open_code("cc-203-1/2").get());
    CPPUNIT_ASSERT(pattern(code.get(), "random", "0.99").warning.find("never") !=
                   std::string::npos);
}

LONG_TEST(the_measured_errors_of_each_order_bear_out_the_estimate)
{
    const auto by_order = [](const std::string &text, int order) {
        return std::stod(text.substr((',' + text).find(',' + std::to_string(order) + ':') + 2));
    };
    for (const char *name : {"wifi-648-1/2", "cc-203-1/2"}) {
        const designed found(
            "puncture",
            {{"rate", "3/4"}, {"method", "grouping"}, {"measure", "2e5"}, {"iterations", "5"}},
            open_code(name).get());
        const std::string final = found.text("measured_final_error");
        for (const int order : {1, 2}) {
            const double measured = by_order(found.text("measured_recovery_error"), order);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(
                1, measured / by_order(found.text("recovery_error"), order), 0.12);
            CPPUNIT_ASSERT(by_order(final, 0) < by_order(final, order) &&
                           by_order(final, order) < measured);
        }
    }
    refused("puncture", {{"count", "4"}, {"iterations", "5"}}, {"iterations", "measure"},
            open_code("ft8").get());
}
