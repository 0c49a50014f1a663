// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/run.h"

extern "C" {
#include "base/memory.h"
#include "code/analysis/low_weight.h"
}

#include <algorithm>
#include <numeric>

using namespace support;
using namespace tanner_cxx;

namespace
{

// Each low-weight codeword in turn gets LLRs that hardly tell it from the codeword sent: they
// favour the latter by `lead` in all.
soft plant(const tanner_code *code, const bits &sent, float lead)
{
    tanner_low_weight_words *const found =
        tanner_code_low_weight_words(code, TANNER_LOW_WEIGHT_EFFORT, nullptr);
    soft input = clean(sent, 6);
    std::mt19937 random(7);
    for (size_t turn = 0; turn < 5 * found->count; turn++) {
        const tanner_codeword &word = found->words[turn % found->count];
        soft correlation(word.count);
        for (float &value : correlation)
            value = random() % 4 ? -1.5F : 4.5F;
        const float excess = std::accumulate(correlation.begin(), correlation.end(), -lead);
        for (size_t i = 0; i < word.count; i++) {
            const size_t index = (711 * turn + word.bits[i].shift) * 6 + word.bits[i].column;
            input.at(index) *= (correlation[i] - excess / float(word.count)) / 6;
        }
    }
    tanner_free(found);
    return input;
}

size_t unnoticed_errors(const decoded &result, const bits &message)
{
    size_t errors = 0;
    for (const part &p : result.parts)
        for (size_t i = p.start; p.ok && i < p.start + p.count; i++)
            errors += result.message[i] != message[i];
    return errors;
}

} // namespace

TEST(a_planted_wrong_pattern_is_flipped_back)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 54000, 0, 1);
    const soft misleading = plant(code.get(), link.sent, 4),
               wrong = plant(code.get(), link.sent, -4);
    const settings flip = {{"flip_patterns", "on"}};
    const settings choices[] = {{},
                                {{"window", "5"}},
                                {{"precision", "float"}},
                                {{"early_stop", "off"}},
                                {{"schedule", "eds"}, {"picks", "one"}},
                                {{"schedule", "modified-eds"}}};
    for (const auto &options : choices) {
        const decoded plain = decode(code.get(), misleading, options);
        const decoded mended = decode(code.get(), misleading, plus(options, flip));
        CPPUNIT_ASSERT_GREATER(size_t{40}, unnoticed_errors(plain, link.message));
        CPPUNIT_ASSERT_EQUAL(size_t{0}, unnoticed_errors(mended, link.message));
        CPPUNIT_ASSERT_EQUAL(plain.failures(), mended.failures());
        // Where the wrong word is the closer one, it stays.
        CPPUNIT_ASSERT_GREATEREQUAL(
            count_errors(decode(code.get(), wrong, options).message, link.message),
            count_errors(decode(code.get(), wrong, plus(options, flip)).message, link.message));
    }
    assert_reproducible(code.get(), misleading, plus(choices[0], flip));
}

LONG_TEST(perturb_mends_trapped_parts)
{
    const auto code = open_code("cc-203-1/2");
    const std::tuple<settings, size_t, double> cases[] = {
        {{}, 1500000, 1.15},
        {{{"precision", "float"}}, 300000, 1.0},
        {{{"schedule", "modified-eds"}, {"picks", "one"}, {"window", "50"}}, 100000, 1.05},
        {{{"schedule", "eds"}}, 200000, 1.0}};
    for (const auto &[options, instants, ebn0] : cases) {
        const transmission link(code.get(), instants, ebn0, 2);
        const decoded plain = decode(code.get(), link.received, options);
        const decoded tried = decode(code.get(), link.received, plus(options, {{"perturb", "on"}}));
        CPPUNIT_ASSERT_LESS(plain.failures(), tried.failures());
        CPPUNIT_ASSERT_LESS(count_errors(plain.message, link.message),
                            count_errors(tried.message, link.message));
    }
}

TEST(perturb_is_seeded_and_bounded_and_puts_back_what_it_cannot_mend)
{
    const auto code = open_code("cc-203-1/2");
    const transmission link(code.get(), 400000, 1.1, 3);
    const settings perturb = {{"perturb", "on"}};
    const decoded first = decode(code.get(), link.received, perturb);
    CPPUNIT_ASSERT(first == decode(code.get(), link.received, perturb));
    CPPUNIT_ASSERT(
        !(first == decode(code.get(), link.received, plus(perturb, {{"perturb_seed", "1"}}))));

    const transmission good(code.get(), 20000, 4, 4);
    soft outage = good.received;
    std::reverse(outage.begin() + 6 * 3000, outage.begin() + 6 * 4000);
    const settings schedules[] = {
        {{"schedule", "layered"}}, {{"schedule", "eds"}, {"picks", "one"}}, {{"schedule", "eds"}}};
    for (const settings &schedule : schedules) {
        const settings options = plus(schedule, {{"iterations", "20"}, {"output", "posterior"}});
        const decoded plain = decode(code.get(), outage, options);
        const decoded tried = decode(code.get(), outage, plus(options, perturb));
        CPPUNIT_ASSERT(plain.message == tried.message && plain.values == tried.values);
        uint32_t extra = 0;
        for (size_t i = 0; i < plain.parts.size(); i++)
            extra += tried.parts[i].iterations - plain.parts[i].iterations;
        // Five tries on the 1,000 instants and their margins.
        const size_t segment = plain.parts[0].count / 3;
        CPPUNIT_ASSERT(extra > 0 && extra * segment < 5 * 20 * 2500);
    }
}

TEST(the_stages_are_refused_where_they_could_do_nothing)
{
    assert_no_decoder("cc-203-1/2", {{"perturb_tries", "3"}}, {"perturb is off"});
    assert_no_decoder("cc-periodic-1025", {{"schedule", "eds"}, {"perturb", "on"}},
                      {"time-varying"});
    assert_no_decoder("cc-395-2/5", {{"flip_patterns", "on"}, {"window", "2"}, {"ending", "open"}},
                      {"window=2", "window=5 or more"});
    CPPUNIT_ASSERT(
        make_decoder(open_code("cc-395-2/5").get(), {{"flip_patterns", "on"}, {"window", "5"}}));
}
