// SPDX-License-Identifier: GPL-3.0-or-later
// Through slips, fades, late joins and threads, a stream without noise is right wherever it is ok,
// unless its code and mask were refused or warned of.
#include "code/matrices.h"
#include "safety/trials.h"
#include "support/run.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>

using namespace support;
using namespace tanner_cxx;

namespace
{

std::string random_monomials(std::mt19937 &random)
{
    const size_t rows = between(2, 4, random), width = rows + between(1, 4, random),
                 memory = between(5, 300, random);
    std::string text;
    for (size_t i = 0; i < rows * width; i++)
        text += "D^" + std::to_string(between(0, memory, random)) + ((i + 1) % width ? " " : "\n");
    return text;
}

code_ptr random_code(std::mt19937 &random)
{
    const char *const names[] = {"cc-203-1/2", "cc-395-2/5", "cc-203-1/2-rational",
                                 "cc-tanner-1/2"};
    const size_t kind = random() % 6, rows = between(1, 3, random);
    if (kind == 0)
        return open_code(names[random() % std::size(names)]);
    if (kind < 3)
        return code_ptr(checked(tanner_code_periodic, between(4, kind == 1 ? 150 : 500, random),
                                uint64_t{random()}));
    if (kind < 5)
        return parse_code(random_monomials(random), "monomials");
    return parse_code(matrices::random_polynomials(rows, rows + between(1, 3, random),
                                                   between(1, 300, random), random),
                      "polynomials");
}

// Its length is often the code's n, and it is often written several times over.
std::string random_mask(size_t n, std::mt19937 &random)
{
    std::string period(random() % 2 ? n : between(3, 16, random), '1'), mask;
    for (size_t zeros = between(1, 1 + period.size() / 6, random); zeros > 0; zeros--)
        period[random() % period.size()] = '0';
    for (size_t copies = between(0, 3, random); copies > 0; copies--)
        mask += period;
    return mask;
}

// The values after which the code and the mask repeat.
size_t cycle_of(const tanner_code *code, const std::string &mask)
{
    const size_t span = tanner_code_n(code) * tanner_code_period(code);
    if (mask.empty())
        return span;
    const size_t period = (mask + mask).find(mask, 1);
    return std::lcm(span, period) / period *
           std::count(mask.begin(), mask.begin() + long(period), '1');
}

struct mishaps {
    mishaps(soft &input, std::mt19937 &random)
        : late(random() % 2 ? between(1, 3000, random) : 0), slip(long(random() % 7) - 3),
          fade(random() % 2 ? between(1, 4000, random) : 0)
    {
        const size_t fifth = input.size() / 5;
        std::fill_n(input.begin() + long(between(fifth, 2 * fifth, random)), fade,
                    random() % 2 ? 0.0F : NAN);
        const auto at = input.begin() + long(between(2 * fifth, 3 * fifth, random));
        if (slip > 0)
            input.erase(at, at + slip);
        else
            input.insert(at, size_t(-slip), *at);
        input.erase(input.begin(), input.begin() + long(late));
    }

    size_t late;
    long slip; // Values lost, or gained.
    size_t fade;
};

// The output may stand at `shifts` other offsets in the message, one after the other. Returns
// whether it is right at the end.
bool assert_right_where_ok(const decoded &result, const bits &message, size_t shifts)
{
    long offset = 0;
    bool ends_right = false;
    for (const part &each : result.parts) {
        const auto first = result.message.begin() + long(each.start),
                   end = first + long(each.count);
        const long at = long(each.start) + offset;
        ends_right = each.ok;
        if (!each.ok || (at >= 0 && at + each.count <= message.size() &&
                         std::equal(first, end, message.begin() + at)))
            continue;
        const auto found = std::search(message.begin(), message.end(), first, end);
        const std::string where = " at bit " + std::to_string(each.start);
        CPPUNIT_ASSERT_MESSAGE("wrong bits are ok" + where, found != message.end());
        CPPUNIT_ASSERT_MESSAGE("bits were lost or added" + where, shifts-- > 0);
        offset = found - message.begin() - long(each.start);
    }
    return ends_right;
}

struct tally {
    unsigned refused = 0, warned = 0, recovered = 0, lost = 0;
};

void try_stream(std::mt19937 &random, tally &seen, std::string &description)
{
    code_ptr code;
    settings ends, options;
    decoder_ptr decoder;
    try {
        code = random_code(random);
        ends = {{"puncture", random_mask(tanner_code_n(code.get()), random)}};
        options = plus(ends, {{"threads", std::to_string(between(1, 2, random))},
                              {"window", "16"},
                              {"iterations", "30"}});
        decoder = make_decoder(code.get(), options);
    } catch (const std::invalid_argument &) {
        seen.refused++;
        return;
    }
    if (tanner_error warning; tanner_decoder_warning(decoder.get(), &warning)) {
        seen.warned++;
        return;
    }
    const size_t instants = 200 * std::max<size_t>(tanner_code_memory(code.get()), 100);
    const bits message = random_bits(instants * tanner_code_k(code.get()), random);
    soft input = clean(encode(code.get(), message, ends), 8);
    const mishaps befell(input, random);
    description = std::string(tanner_code_name(code.get())) + ", mask " + ends["puncture"] +
                  ", threads " + options["threads"] + ", late " + std::to_string(befell.late) +
                  ", slip " + std::to_string(befell.slip) + ", fade " + std::to_string(befell.fade);

    const decoded result = run(decoder.get(), input);
    if (tanner_error warning; tanner_decoder_warning(decoder.get(), &warning)) {
        seen.warned++;
        return;
    }
    // Nothing can tell a slip of half a cycle or more from one that goes the other way. A late
    // join may decode with its mask out of step, and then only the slip brings the true alignment.
    const bool is_ambiguous =
        2 * size_t(std::abs(befell.slip)) >= cycle_of(code.get(), ends["puncture"]);
    const bool ends_right =
        assert_right_where_ok(result, message, befell.late > 0 ? 2 : is_ambiguous);
    (ends_right ? seen.recovered : seen.lost)++;
}

} // namespace

LONG_TEST(a_stream_is_right_wherever_it_is_ok_through_slips_fades_late_joins_and_threads)
{
    tally seen;
    std::string faults;
    // In the first trials, a segment beside a slip or a late start decodes by chance.
    std::vector<unsigned> seeds = {5695, 5859, 5878, 6845, 12870};
    for (unsigned seed = 0; seed < trials(); seed++)
        seeds.push_back(seed);
    for (const unsigned trial : seeds) {
        std::mt19937 random(trial);
        std::string description;
        try {
            try_stream(random, seen, description);
        } catch (const std::exception &error) {
            faults += "trial " + std::to_string(trial) + " on " + description + ": " +
                      error.what() + '\n';
        }
    }
    std::cout << seen.refused << " refused, " << seen.warned << " warned of, " << seen.recovered
              << " right at the end, " << seen.lost << " failing there\n";
    CPPUNIT_ASSERT_MESSAGE(faults, faults.empty());
    CPPUNIT_ASSERT_GREATER(trials() / 3, seen.recovered);
}
