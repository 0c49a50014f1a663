// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/run.h"

extern "C" {
#include "decode/tables.h"
}

#include <algorithm>
#include <tuple>

namespace support
{

void decoded::keep(void *self, const tanner_report *report)
{
    auto &all = *static_cast<decoded *>(self);
    if (report->new_lock)
        all.locks.push_back(all.message.size());
    all.locked = report->locked;
    all.edge_updates += report->edge_updates;
    all.parts.push_back(
        {all.message.size(), report->count, report->ok, report->iterations, report->corrected});
    all.message.insert(all.message.end(), report->bits, report->bits + report->count);
    all.values.insert(all.values.end(), report->soft, report->soft + report->soft_count);
}

void decoded::push(tanner_decoder *decoder, const void *input, size_t count)
{
    tanner_decoder_push(decoder, input, count, keep, this);
}

void decoded::update(tanner_decoder *decoder, const tanner_cxx::settings &options)
{
    tanner_cxx::checked(tanner_decoder_update, decoder, tanner_cxx::make_options(options).get(),
                        keep, this);
}

tanner_outcome decoded::finish(tanner_decoder *decoder)
{
    tanner_error err{};
    outcome = tanner_decoder_finish(decoder, keep, this, &err);
    complaint = err.message;
    return outcome;
}

size_t decoded::failures() const
{
    return std::count_if(parts.begin(), parts.end(), [](const part &p) { return !p.ok; });
}

size_t decoded::corrected() const
{
    size_t total = 0;
    for (const auto &p : parts)
        total += p.corrected;
    return total;
}

bool decoded::operator==(const decoded &other) const
{
    const auto fields = [](const part &p) {
        return std::tie(p.count, p.ok, p.iterations, p.corrected);
    };
    return message == other.message &&
           std::equal(parts.begin(), parts.end(), other.parts.begin(), other.parts.end(),
                      [&](const part &a, const part &b) { return fields(a) == fields(b); });
}

decoded run(tanner_decoder *decoder, const soft &input, std::mt19937 *cutter)
{
    decoded all;
    for (size_t at = 0; at < input.size();) {
        const size_t most =
            cutter ? 1 + (*cutter)() % (size_t{1} << (*cutter)() % 14) : input.size();
        const size_t count = std::min(most, input.size() - at);
        all.push(decoder, input.data() + at, count);
        if (cutter && (*cutter)() % 16 == 0)
            tanner_decoder_flush(decoder, decoded::keep, &all);
        at += count;
    }
    all.finish(decoder);
    return all;
}

decoded decode(const tanner_code *code, const soft &input, const tanner_cxx::settings &options)
{
    return run(tanner_cxx::make_decoder(code, options).get(), input);
}

tanner_cxx::settings plus(const tanner_cxx::settings &options, tanner_cxx::settings more)
{
    more.insert(options.begin(), options.end());
    return more;
}

void assert_no_decoder(const char *code, const tanner_cxx::settings &options,
                       std::initializer_list<std::string> words)
{
    assert_refused([&] { tanner_cxx::make_decoder(tanner_cxx::open_code(code).get(), options); },
                   words);
}

transmission::transmission(const tanner_code *code, size_t units, double ebn0_db, unsigned seed,
                           const tanner_cxx::settings &options)
{
    std::mt19937 random(seed);
    message = random_bits(units * tanner_code_k(code), random);
    sent = encode(code, message, options);
    const double rate = double(tanner_code_k(code)) / double(tanner_code_n(code));
    received = noisy(sent, ebn0_db, rate, random);
}

std::vector<tanner_cxx::settings> all_rules()
{
    std::vector<tanner_cxx::settings> all;
    for (const tanner_rule *rule = tanner_rules; rule->name; rule++)
        for (const char *precision : {"int8", "float"})
            if (tanner_rule_is_soft(rule))
                all.push_back({{"rule", rule->name}, {"precision", precision}});
    return all;
}

void assert_reproducible(const tanner_code *code, const soft &input,
                         const tanner_cxx::settings &options)
{
    const decoded expected = decode(code, input, options);
    std::mt19937 cutter(input.size());
    for_each_isa([&](const std::string &isa) {
        const auto decoder = tanner_cxx::make_decoder(code, options);
        run(decoder.get(), soft(input.rbegin(), input.rbegin() + long(input.size() / 8)));
        CPPUNIT_ASSERT_MESSAGE(isa + " on " + tanner_code_name(code),
                               run(decoder.get(), input, &cutter) == expected);
    });
}

double linear_box_plus(double a, double b)
{
    const auto f = [](double x) {
        return x < 1 ? 0.6825 - 0.375 * x : (x < 2.625 ? 0.5 - 0.1875 * x : 0);
    };
    return std::max(0.0, std::min(a, b) + f(a + b) - f(std::abs(a - b)));
}

} // namespace support
