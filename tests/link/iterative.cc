// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/run.h"
#include "support/support.h"

#include "cxx/iterative.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

namespace
{

using namespace tanner_cxx;
using support::bits;
using support::soft;

struct word {
    bits message;
    bool ok;
    uint32_t iterations, corrected;

    bool operator==(const word &other) const
    {
        return std::tie(message, ok, iterations, corrected) ==
               std::tie(other.message, other.ok, other.iterations, other.corrected);
    }
};
using words = std::vector<word>;

template <class Report>
void keep(void *found, const Report *report)
{
    static_cast<words *>(found)->push_back({{report->bits, report->bits + report->count},
                                            report->ok,
                                            report->iterations,
                                            report->corrected});
}

template <class Front>
words run_loop(tanner_loop *loop, size_t frames, Front front)
{
    words found;
    tanner_loop_run(loop, frames, sink<Front, size_t, const float *, float *>, &front,
                    keep<tanner_loop_report>, &found);
    return found;
}

words decode_plainly(const tanner_code *code, const soft &values, const settings &options)
{
    words found;
    const auto decoder = make_decoder(code, options);
    tanner_decoder_push(decoder.get(), values.data(), values.size(), keep<tanner_report>, &found);
    tanner_decoder_finish(decoder.get(), keep<tanner_report>, &found, nullptr);
    return found;
}

code_ptr unstructured_code()
{
    std::mt19937 random(1);
    std::vector<uint32_t> rows, columns, order(60);
    std::iota(order.begin(), order.end(), 0);
    for (uint32_t column = 0; column < 120; column++) {
        std::shuffle(order.begin(), order.end(), random);
        rows.insert(rows.end(), order.begin(), order.begin() + 3);
        columns.insert(columns.end(), 3, column);
    }
    return code_ptr(checked(tanner_code_from_ones, 60, 120, rows.data(), columns.data(), 360));
}

soft gaussian(size_t count, float mean, float spread, std::mt19937 &random)
{
    soft values(count);
    for (float &value : values)
        value = std::normal_distribution<float>(mean, spread)(random);
    return values;
}

// (6.13) to (6.16) of Lechner's thesis, in doubles. A signature is learnt from the public spreader.
std::vector<double> detect_plainly(size_t n, size_t spreading, size_t users, size_t passes,
                                   const soft &chips, const soft &gains, const soft &priors,
                                   double noise_power)
{
    const size_t count = chips.size();
    std::vector<size_t> bit(users * count);
    std::vector<double> weight(users * count), said(users * count), sums(users * n);
    for (size_t user = 0; user < users; user++) {
        const auto spreader = make_spreader(n, spreading, user, 5);
        soft zeros(count), probed(count);
        checked(tanner_spread, spreader.get(), bits(n).data(), zeros.data());
        for (size_t i = 0; i < n; i++) {
            bits one(n);
            one[i] = 1;
            checked(tanner_spread, spreader.get(), one.data(), probed.data());
            for (size_t t = 0; t < count; t++) {
                if (probed[t] != zeros[t]) {
                    bit[t * users + user] = user * n + i;
                    weight[t * users + user] = probed[t] * gains[t * users + user];
                }
            }
        }
    }
    while (passes-- > 0) {
        std::vector<double> mean(said.size());
        for (size_t e = 0; e < said.size(); e++)
            mean[e] = std::tanh((priors[bit[e]] + sums[bit[e]] - said[e]) / 2);
        std::fill(sums.begin(), sums.end(), 0);
        for (size_t e = 0; e < said.size(); e++) {
            double rest = chips[e / users], variance = noise_power;
            for (size_t other = e - e % users; other < e - e % users + users; other++) {
                rest -= other == e ? 0 : weight[other] * mean[other];
                variance +=
                    other == e ? 0 : std::pow(weight[other], 2) * (1 - std::pow(mean[other], 2));
            }
            sums[bit[e]] += said[e] = 2 * weight[e] * rest / variance;
        }
    }
    return sums;
}

words receive(tanner_receiver *receiver, const soft &samples, size_t width, size_t piece)
{
    words found;
    for (size_t done = 0, count = samples.size() / width; done < count; done += piece)
        tanner_receiver_push(receiver, &samples[done * width], nullptr,
                             std::min(piece, count - done), keep<tanner_loop_report>, &found);
    CPPUNIT_ASSERT_EQUAL(
        TANNER_DONE, tanner_receiver_finish(receiver, keep<tanner_loop_report>, &found, nullptr));
    return found;
}

bits joined(const words &found)
{
    bits all;
    for (const word &each : found)
        all.insert(all.end(), each.message.begin(), each.message.end());
    return all;
}

} // namespace

// That holds only if the messages are kept, and a new value replaces the old one.
TEST(rounds_with_the_same_values_equal_the_plain_decoder)
{
    std::mt19937 random(2);
    std::vector<code_ptr> codes;
    for (const char *name : {"wifi-648-1/2", "nr-bg2-z10", "dvbs2-short-1/2"})
        codes.push_back(open_code(name));
    codes.push_back(unstructured_code());
    for (const auto &code : codes) {
        const size_t n = tanner_code_n(code.get()), k = tanner_code_k(code.get());
        const size_t frames = n > 10000 ? 2 : 70;
        const soft values =
            support::noisy(support::encode(code.get(), support::random_bits(frames * k, random)),
                           1.8, double(k) / double(n), random);
        for (settings options : std::vector<settings>{{},
                                                      {{"rule", "offset-min-sum"}},
                                                      {{"schedule", "flooding"}},
                                                      {{"early_stop", "off"}},
                                                      {{"precision", "float"}}}) {
            options["iterations"] = "12";
            const words plain = decode_plainly(code.get(), values,
                                               support::plus({{"schedule", "layered"}}, options));
            options["iterations"] = "3";
            const words looped = run_loop(make_loop(code.get(), 1, 4, options).get(), frames,
                                          [&](size_t frame, const float *, float *out) {
                                              std::copy_n(&values[frame * n], n, out);
                                          });
            CPPUNIT_ASSERT_EQUAL(frames, looped.size());
            // Floats round, which a frame that fails makes much of.
            for (size_t f = 0; f < frames; f++)
                if (!options.count("precision") || plain[f].ok)
                    CPPUNIT_ASSERT_MESSAGE(tanner_code_name(code.get()), plain[f] == looped[f]);
        }
    }
}

TEST(priors_are_the_extrinsic_values_of_the_decoder)
{
    std::mt19937 random(3);
    for (const char *name : {"nr-bg2-z10", "dvbs2-short-1/2"}) {
        const auto code = open_code(name);
        const soft values = gaussian(tanner_code_n(code.get()), -1, 2, random);
        soft expected, given;
        auto take = [&](const tanner_report *r) {
            expected.assign(r->soft, r->soft + r->soft_count);
        };
        const auto decoder = make_decoder(
            code.get(), {{"iterations", "2"}, {"output", "extrinsic"}, {"span", "sent"}});
        const auto to = sink<decltype(take), const tanner_report *>;
        tanner_decoder_push(decoder.get(), values.data(), values.size(), to, &take);
        tanner_decoder_finish(decoder.get(), to, &take, nullptr);
        run_loop(make_loop(code.get(), 1, 2, {{"iterations", "2"}}).get(), 1,
                 [&](size_t, const float *priors, float *out) {
                     if (priors)
                         given.assign(priors, priors + values.size());
                     std::copy(values.begin(), values.end(), out);
                 });
        CPPUNIT_ASSERT_EQUAL(values.size(), given.size());
        CPPUNIT_ASSERT(given == expected);
    }
}

// Posteriors saturate under the first word, and the values then swing by their whole range.
TEST(saturated_posteriors_do_not_drift)
{
    std::mt19937 random(4);
    const auto code = open_code("wifi-648-1/2");
    const bits message = support::random_bits(324, random);
    const bits sent = support::encode(code.get(), message);
    for (const char *precision : {"int8", "float"}) {
        size_t round = 0;
        const auto loop =
            make_loop(code.get(), 1, 300,
                      {{"precision", precision}, {"early_stop", "off"}, {"iterations", "1"}});
        const words found = run_loop(loop.get(), 1, [&](size_t, const float *priors, float *out) {
            for (size_t i = 0; round > 5 && i < sent.size(); i++)
                CPPUNIT_ASSERT(priors[i] * (sent[i] ? 1 : -1) > 5);
            const soft values = support::clean(sent, round++ % 2 ? INFINITY : 4);
            std::copy(values.begin(), values.end(), out);
        });
        CPPUNIT_ASSERT(found[0] == (word{message, true, 300, 0}));
    }
}

TEST(each_user_has_a_status_and_the_loop_waits_for_all)
{
    std::mt19937 random(5);
    const auto code = open_code("wifi-648-1/2");
    const size_t users = 21, n = 648;
    const bits message = support::random_bits(users * 324, random);
    const soft values = support::clean(support::encode(code.get(), message), 3);
    for (const size_t silent_rounds : {3, 9}) {
        size_t round = 0;
        const words found = run_loop(make_loop(code.get(), users, 6, {{"iterations", "2"}}).get(),
                                     1, [&](size_t, const float *, float *out) {
                                         std::copy(values.begin(), values.end(), out);
                                         if (round++ < silent_rounds)
                                             std::fill_n(out + 17 * n, n, 0);
                                     });
        for (size_t user = 0; user < users; user++) {
            CPPUNIT_ASSERT_EQUAL(user != 17 || silent_rounds == 3, found[user].ok);
            CPPUNIT_ASSERT_EQUAL(silent_rounds == 3 ? 7U : 12U, found[user].iterations);
        }
        CPPUNIT_ASSERT_EQUAL(silent_rounds == 3, joined(found) == message);
    }
}

TEST(the_detector_follows_the_equations_on_every_instruction_set)
{
    std::mt19937 random(6);
    const size_t n = 301, spreading = 3, users = 5;
    const soft chips = gaussian(n * spreading, 0, 1.5, random);
    const soft gains = gaussian(n * spreading * users, 0.5, 1, random);
    const soft priors = gaussian(n * users, 0, 2, random);
    for (const size_t passes : {1, 3}) {
        const auto expected =
            detect_plainly(n, spreading, users, passes, chips, gains, priors, 0.7);
        soft first;
        support::for_each_isa([&](const std::string &) {
            const auto detector = make_detector(n, spreading, users, 5);
            soft found(n * users), stepwise(n * users);
            tanner_detector_load(detector.get(), chips.data(), gains.data(), 0.7);
            tanner_detect(detector.get(), passes, priors.data(), found.data());
            for (size_t i = 0; i < found.size(); i++)
                CPPUNIT_ASSERT_DOUBLES_EQUAL(expected[i], found[i], 2e-3);
            tanner_detector_load(detector.get(), chips.data(), gains.data(), 0.7);
            for (size_t pass = 0; pass < passes; pass++)
                tanner_detect(detector.get(), 1, priors.data(), stepwise.data());
            first = first.empty() ? found : first;
            CPPUNIT_ASSERT(found == first && found == stepwise);
        });
    }
}

TEST(the_detector_stays_finite_whatever_comes_in)
{
    std::mt19937 random(7);
    const soft odd = {0, 1, -1, 1e-42F, 1e-20F, 1e20F, -3e38F, INFINITY, -INFINITY, NAN};
    const auto draw = [&](size_t count) {
        soft values(count);
        std::generate(values.begin(), values.end(), [&] { return odd[random() % odd.size()]; });
        return values;
    };
    const auto detector = make_detector(2000, 2, 3);
    for (const double noise_power : odd) {
        soft found(6000);
        tanner_detector_load(detector.get(), draw(4000).data(), draw(12000).data(), noise_power);
        tanner_detect(detector.get(), 3, draw(6000).data(), found.data());
        CPPUNIT_ASSERT(
            std::all_of(found.begin(), found.end(), [](float x) { return std::isfinite(x); }));
    }
}

TEST(signatures_never_change)
{
    soft chips(8);
    checked(tanner_spread, make_spreader(2, 4, 1, 7).get(), bits{0, 1}.data(), chips.data());
    std::string signs;
    for (const float chip : chips)
        signs += chip == 0.5F ? '+' : chip == -0.5F ? '-' : '?';
    CPPUNIT_ASSERT_EQUAL(std::string("+--+++-+"), signs);
}

TEST(frames_may_end_inside_a_symbol_and_be_cut_anywhere)
{
    std::mt19937 random(8);
    const auto code = open_code("wifi-648-1/2");
    const auto points = open_constellation("dvbs2-32apsk-3/4");
    const auto order = make_interleaver("random", 648, 0, 3);
    const size_t frames = 23, count = (frames * 648 + 4) / 5;
    const bits message = support::random_bits(frames * 324, random);
    const bits sent = support::encode(code.get(), message);
    bits mixed(5 * count);
    for (size_t f = 0; f < frames; f++)
        tanner_interleave(order.get(), &sent[648 * f], &mixed[648 * f]);
    soft symbols(2 * count);
    checked(tanner_map, points.get(), mixed.data(), count, symbols.data());
    for (float &value : symbols)
        value += std::normal_distribution<float>(0, 0.2F)(random);

    const auto receiver =
        make_iterative_receiver(code.get(), order.get(), points.get(), "exact", 20);
    checked(tanner_receiver_set_noise_power, receiver.get(), 0.08);
    const words whole = receive(receiver.get(), symbols, 2, count);
    CPPUNIT_ASSERT(joined(whole) == message);
    for (const size_t piece : {1, 77})
        CPPUNIT_ASSERT(receive(receiver.get(), symbols, 2, piece) == whole);

    words found;
    tanner_error err{};
    for (const auto &[given, said] : {std::pair{120, "filled with erasures"}, {10, "dropped"}}) {
        tanner_receiver_push(receiver.get(), symbols.data(), nullptr, given,
                             keep<tanner_loop_report>, &found);
        CPPUNIT_ASSERT_EQUAL(
            TANNER_WARNING,
            tanner_receiver_finish(receiver.get(), keep<tanner_loop_report>, &found, &err));
        CPPUNIT_ASSERT(std::strstr(err.message, said));
        CPPUNIT_ASSERT(joined(found) == whole[0].message);
    }
}

TEST(what_the_loop_cannot_do_is_refused)
{
    const auto code = open_code("wifi-648-1/2");
    for (const auto &[name, value] : settings{{"schedule", "rbp"},
                                              {"rule", "gallager-b"},
                                              {"threads", "2"},
                                              {"scale", "auto"},
                                              {"puncture", "110"},
                                              {"output", "posterior"}})
        support::assert_refused(
            [&, option = settings{{name, value}}] { make_loop(code.get(), 1, 5, option); },
            {std::string(name).append("=").append(value)});
    support::assert_refused([] { make_loop(open_code("cc-203-1/2").get(), 1, 5); }, {"block code"});
    support::assert_refused([&] { make_loop(code.get(), 1, 0); }, {"rounds", "1 to 10000"});
    support::assert_refused(
        [&] {
            make_multiuser_receiver(code.get(), {129, 4, 2, 0}, 5);
        },
        {"users", "128"});
    support::assert_refused(
        [&] {
            make_multiuser_receiver(code.get(), {2, 0, 2, 0}, 5);
        },
        {"spreading"});
    support::assert_refused([] { make_spreader(100000, 1000, 0); }, {"at most 160"});
    support::assert_refused([] { make_detector(100000, 100, 100); }, {"chips"});
    support::assert_refused(
        [&] {
            make_iterative_receiver(code.get(), make_interleaver("random", 100).get(),
                                    open_constellation("qpsk").get(), "exact", 5);
        },
        {"100", "648"});
}
