// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"
#include "support/support.h"

#include "cxx/modem.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

namespace
{

using namespace tanner_cxx;
using support::soft;

// Random points with shuffled labels, far from unit energy.
constellation_ptr scattered(size_t count, size_t samples, std::mt19937 &random)
{
    soft points(2 * samples * count);
    for (float &value : points)
        value = std::normal_distribution<float>(0, 30)(random);
    std::vector<int> labels(count);
    std::iota(labels.begin(), labels.end(), 0);
    std::shuffle(labels.begin(), labels.end(), random);
    constellation_ptr made(
        checked(tanner_constellation_create, points.data(), count, samples, labels.data()));
    CPPUNIT_ASSERT_EQUAL(points[0],
                         tanner_constellation_points(made.get())[2 * samples * labels[0]]);
    return made;
}

std::vector<constellation_ptr> all_kinds(std::mt19937 &random)
{
    std::vector<constellation_ptr> kinds;
    for (size_t i = 0; const char *name = tanner_constellation_name(i); i++)
        kinds.push_back(open_constellation(name));
    for (const auto &[count, samples] : {std::pair{2, 1}, {16, 1}, {128, 1}, {8, 3}})
        kinds.push_back(scattered(count, samples, random));
    return kinds;
}

soft receive(const tanner_constellation *c, size_t count, tanner_level level, std::mt19937 &random)
{
    const auto bits = support::random_bits(count * tanner_constellation_bits(c), random);
    soft symbols(2 * count * tanner_constellation_samples(c));
    checked(tanner_map, c, bits.data(), count, symbols.data());
    std::normal_distribution<double> noise(0, std::sqrt(level.noise_power / 2));
    for (float &value : symbols)
        value = static_cast<float>(value * level.gain + noise(random));
    return symbols;
}

soft demap(const tanner_constellation *c, const std::string &method, const soft &symbols,
           tanner_level level, const float *fading = nullptr, const float *priors = nullptr)
{
    const size_t count = symbols.size() / 2 / tanner_constellation_samples(c);
    soft values(count * tanner_constellation_bits(c));
    tanner_demap(make_demapper(c, method).get(), symbols.data(), count, level, fading, priors,
                 values.data());
    return values;
}

// The definition, for one bit of one symbol.
double direct_sum(const tanner_constellation *c, const float *symbol, size_t bit,
                  tanner_level level, const float *priors, bool is_exact)
{
    const size_t bits = tanner_constellation_bits(c), width = 2 * tanner_constellation_samples(c);
    const float *point = tanner_constellation_points(c);
    double sides[2] = {-HUGE_VAL, -HUGE_VAL};
    for (size_t label = 0; label < size_t{1} << bits; label++, point += width) {
        double metric = 0;
        for (size_t i = 0; i < width; i++)
            metric -= std::pow(symbol[i] - level.gain * point[i], 2) / level.noise_power;
        for (size_t other = 0; priors && other < bits; other++)
            if (other != bit && (label >> (bits - 1 - other) & 1))
                metric += priors[other];
        double &side = sides[label >> (bits - 1 - bit) & 1];
        side = std::max(side, metric) +
               (is_exact ? std::log1p(std::exp(-std::abs(side - metric))) : 0);
    }
    return sides[1] - sides[0];
}

void compare_with_direct_sum(const tanner_constellation *c, double snr_db, bool has_extras,
                             std::mt19937 &random)
{
    constexpr size_t count = 71;
    const size_t bits = tanner_constellation_bits(c), width = 2 * tanner_constellation_samples(c);
    const double gain = has_extras ? 0.03 : 1;
    const tanner_level level{gain, gain * gain * tanner_constellation_energy(c) /
                                       std::pow(10, snr_db / 10)};
    const soft symbols = receive(c, count, level, random);
    soft fading(count, 1), priors(count * bits);
    for (float &value : fading)
        value = has_extras ? std::uniform_real_distribution<float>(0.01, 1)(random) : 1;
    for (float &value : priors)
        value = std::normal_distribution<float>(0, 8)(random);
    for (const std::string method : {"exact", "max-log"}) {
        const soft found = demap(c, method, symbols, level, has_extras ? fading.data() : nullptr,
                                 has_extras ? priors.data() : nullptr);
        for (size_t i = 0; i < found.size(); i++) {
            const size_t s = i / bits;
            const double wanted =
                direct_sum(c, &symbols[s * width], i % bits, {gain, level.noise_power / fading[s]},
                           has_extras ? &priors[s * bits] : nullptr, method == "exact");
            // Above 2000, a float's own steps come near 1e-3.
            CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(tanner_constellation_kind(c), wanted, found[i],
                                                 std::max(1e-3, 5e-7 * std::abs(wanted)));
        }
    }
}

std::complex<float> point_of(const std::string &name, size_t label)
{
    const auto c = open_constellation(name);
    const float *points = tanner_constellation_points(c.get());
    return {points[2 * label], points[2 * label + 1]};
}

void assert_point(const std::string &name, size_t label, float re, float im, float energy)
{
    const auto wanted = std::complex(re, im) / std::sqrt(energy);
    CPPUNIT_ASSERT_MESSAGE(name, std::abs(point_of(name, label) - wanted) < 1e-6);
}

} // namespace

TEST(the_demapper_equals_a_direct_sum_with_and_without_priors)
{
    std::mt19937 random(1);
    for (const auto &c : all_kinds(random))
        for (const double snr_db : {-10, 8, 26})
            for (const bool has_extras : {false, true})
                compare_with_direct_sum(c.get(), snr_db, has_extras, random);
}

TEST(every_instruction_set_and_every_cut_gives_the_same_floats)
{
    std::mt19937 random(2);
    for (const auto &kind : all_kinds(random)) {
        const tanner_constellation *c = kind.get();
        const tanner_level level{1, 0.1 * tanner_constellation_energy(c)};
        const soft symbols = receive(c, 200, level, random);
        const soft start(symbols.begin(),
                         symbols.begin() + 6 * long(tanner_constellation_samples(c)));
        for (const char *method : {"exact", "max-log"}) {
            const soft wanted = demap(c, method, symbols, level);
            support::for_each_isa([&](const std::string &isa) {
                const soft few = demap(c, method, start, level);
                CPPUNIT_ASSERT_MESSAGE(isa, demap(c, method, symbols, level) == wanted);
                CPPUNIT_ASSERT_MESSAGE(isa, std::equal(few.begin(), few.end(), wanted.begin()));
            });
        }
    }
}

TEST(llrs_are_finite_whatever_comes_in)
{
    const soft odd = {0, 1e-40F, -0.3F, 1e20F, -3e38F, INFINITY, -INFINITY, NAN};
    soft symbols, extras;
    for (size_t i = 0; i < 12 * 64; i++)
        extras.push_back(odd[i * 5 / 3 % 8]);
    for (size_t i = 0; i < 64; i++)
        symbols.insert(symbols.end(), {odd[i / 8], odd[i % 8]});
    for (const char *name : {"bpsk", "qpsk", "16qam", "8psk", "nr-256qam"})
        for (const char *method : {"exact", "max-log"})
            for (const double noise : {0.0, 1e-300, 1e-9, 1.0, 1e300, HUGE_VAL, double(NAN)})
                for (const double gain : {0.0, 1e-30, 1.0, 1e30})
                    for (const float *extra :
                         std::initializer_list<const float *>{nullptr, &extras[0]}) {
                        const soft found = demap(open_constellation(name).get(), method, symbols,
                                                 {gain, noise}, extra, extra);
                        for (const float value : found)
                            CPPUNIT_ASSERT(std::abs(value) <= TANNER_LARGEST_LLR);
                        CPPUNIT_ASSERT(extra || found.back() == 0);
                    }
}

TEST(without_noise_or_far_away_the_signs_are_right)
{
    for (const char *name : {"qpsk", "16qam", "dvbs2-32apsk-3/4"}) {
        const auto c = open_constellation(name);
        const size_t bits = tanner_constellation_bits(c.get());
        const float *points = tanner_constellation_points(c.get());
        const soft found = demap(c.get(), "exact", soft(points, points + (2 << bits)), {1, 0});
        for (size_t i = 0; i < found.size(); i++)
            CPPUNIT_ASSERT_EQUAL((i / bits >> (bits - 1 - i % bits) & 1) ? 1e6F : -1e6F, found[i]);
    }
    const soft far = demap(open_constellation("16qam").get(), "exact", {1e30F, -1e9F}, {1, 1});
    CPPUNIT_ASSERT(far[0] > 100 && far[1] < -100 && far[2] < -100 && far[3] < -100);
}

TEST(the_estimate_finds_gain_and_noise)
{
    std::mt19937 random(3);
    for (const auto &[name, lowest_db] : {std::pair{"bpsk", -3},
                                          {"qpsk", 1},
                                          {"dvbs2-8psk", 5},
                                          {"16qam", 8},
                                          {"dvbs2-32apsk-3/4", 12},
                                          {"256qam", 22}}) {
        const auto c = open_constellation(name);
        const auto demapper = make_demapper(c.get(), "max-log");
        for (const double gain : {1e-3, 1e3})
            for (const int snr_db : {lowest_db, lowest_db + 8, 50}) {
                const tanner_level level{gain, gain * gain / std::pow(10, snr_db / 10.0)};
                soft symbols = receive(c.get(), 8192, level, random);
                std::fill_n(symbols.begin(), 1000, 0);
                symbols[5000] = NAN;
                const auto found = tanner_demapper_estimate(demapper.get(), symbols.data(), 8192);
                CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(name, 1, found.gain / gain, 0.04);
                CPPUNIT_ASSERT_DOUBLES_EQUAL_MESSAGE(name, 1, found.noise_power / level.noise_power,
                                                     0.15);
            }
        CPPUNIT_ASSERT_EQUAL(0.0, tanner_demapper_estimate(demapper.get(), soft(8).data(), 4).gain);
    }
}

TEST(a_stream_is_estimated_from_the_last_window_of_its_burst)
{
    std::mt19937 random(8);
    const auto c = scattered(8, 3, random);
    const auto demapper = make_demapper(c.get(), "max-log");
    const soft symbols = receive(c.get(), 450, {2, 100}, random);
    const level_estimator_ptr estimator(checked(tanner_level_estimator_create, c.get(), 100));
    std::vector<size_t> ends;
    auto check = [&](const float *given, size_t count, tanner_level level) {
        const size_t first = ends.empty() ? 0 : ends.back(), end = ends.emplace_back(first + count);
        const size_t used = std::min<size_t>(100, end > 400 ? end - 400 : end);
        const auto wanted =
            tanner_demapper_estimate(demapper.get(), &symbols[6 * (end - used)], used);
        CPPUNIT_ASSERT(std::equal(given, given + 6 * count, &symbols[6 * first]));
        CPPUNIT_ASSERT(level.gain == wanted.gain && level.noise_power == wanted.noise_power);
    };
    size_t pushed = 0;
    for (const size_t end : {1, 40, 141, 150, 400, 450}) {
        tanner_level_estimator_push(estimator.get(), &symbols[6 * pushed], end - pushed,
                                    sink<decltype(check)>, &check);
        pushed = end;
        CPPUNIT_ASSERT_EQUAL(end - (ends.empty() ? 0 : ends.back()),
                             tanner_level_estimator_waiting(estimator.get()));
        if (end % 10 == 0)
            (end < 400 ? tanner_level_estimator_flush : tanner_level_estimator_finish)(
                estimator.get(), sink<decltype(check)>, &check);
    }
    CPPUNIT_ASSERT(ends == std::vector<size_t>({40, 140, 150, 250, 350, 400, 450}));
    for (const size_t window : {63, 8193})
        support::assert_refused([&] { checked(tanner_level_estimator_create, c.get(), window); },
                                {"window", "64 to 8192"});
}

TEST(labels_are_those_of_the_standards)
{
    const float wifi_64[] = {-7, -5, -1, -3, 7, 5, 1, 3};
    for (size_t label = 0; label < 64; label++)
        assert_point("wifi-64qam", label, wifi_64[label / 8], wifi_64[label % 8], 42);
    for (size_t label = 0; label < 1024; label++) {
        const auto s = [&](int bit) { return (label >> (9 - bit) & 1) ? -1.0F : 1.0F; };
        assert_point("nr-1024qam", label, s(0) * (16 - s(2) * (8 - s(4) * (4 - s(6) * (2 - s(8))))),
                     s(1) * (16 - s(3) * (8 - s(5) * (4 - s(7) * (2 - s(9))))), 682);
    }
    for (size_t label = 0; label < 256; label++) {
        const auto s = [&](int bit) { return (label >> (7 - bit) & 1) ? -1.0F : 1.0F; };
        assert_point("nr-256qam", label, s(0) * (8 - s(2) * (4 - s(4) * (2 - s(6)))),
                     s(1) * (8 - s(3) * (4 - s(5) * (2 - s(7)))), 170);
        assert_point("NR-16QAM", label >> 4, s(0) * (2 - s(2)), s(1) * (2 - s(3)), 10);
        assert_point("nr-bpsk", label >> 7, s(0), s(0), 2);
        assert_point("bpsk", label >> 7, -s(0), 0, 1);
        assert_point("qpsk", label >> 6, -s(0), -s(1), 2);
    }
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            assert_point("16qam-sp", (i + j) % 2 * 8 + i % 2 * 4 + (i / 2 + j / 2) % 2 * 2 + i / 2,
                         float(2 * i - 3), float(2 * j - 3), 10);
}

TEST(plain_names_have_gray_labels_and_begin_with_the_sign)
{
    for (const auto &[name, count] : {std::pair{"8psk", 8U}, {"16qam", 16U}, {"256qam", 256U}}) {
        std::vector<std::complex<float>> points;
        for (size_t label = 0; label < count; label++)
            points.push_back(point_of(name, label));
        const float least = std::abs(points[0] - points[1]);
        for (unsigned a = 0; a < count; a++) {
            CPPUNIT_ASSERT_EQUAL(a >= count / 2, points[a].real() > 0);
            for (unsigned b = 0; b < a; b++)
                CPPUNIT_ASSERT(std::abs(points[a] - points[b]) > 1.01 * least ||
                               __builtin_popcount(a ^ b) == 1);
        }
    }
}

TEST(interleavers_permute_and_come_back)
{
    const auto order_of = [](const interleaver_ptr &made) {
        const uint32_t *order = tanner_interleaver_order(made.get());
        return std::vector(order, order + tanner_interleaver_length(made.get()));
    };
    CPPUNIT_ASSERT(order_of(make_interleaver("block", 6, 2)) ==
                   (std::vector<uint32_t>{0, 3, 1, 4, 2, 5}));
    // Both ends of a link rely on this order, so it may never change.
    CPPUNIT_ASSERT(order_of(make_interleaver("random", 8, 0, 1)) ==
                   (std::vector<uint32_t>{7, 2, 5, 1, 6, 0, 4, 3}));
    CPPUNIT_ASSERT(order_of(make_interleaver("random", 99, 0, 1)) !=
                   order_of(make_interleaver("random", 99, 0, uint64_t{1} << 32 | 1)));

    std::mt19937 random(4);
    const auto mixer = make_interleaver("random", 1001);
    const auto bits = support::random_bits(1001, random);
    support::bits sent(1001);
    soft back(1001);
    tanner_interleave(mixer.get(), bits.data(), sent.data());
    tanner_deinterleave(mixer.get(), support::clean(sent, 1).data(), back.data());
    CPPUNIT_ASSERT(sent != bits && back == support::clean(bits, 1));
}

TEST(bad_requests_are_refused_with_what_would_work)
{
    const auto create = [](soft points, const std::vector<int> &labels) {
        checked(tanner_constellation_create, points.data(), labels.size(), 1, labels.data());
    };
    support::assert_refused([] { open_constellation("17qam"); }, {"17qam", "wifi-256qam"});
    support::assert_refused([&] { create(soft(6, 1), {0, 1, 2}); }, {"3 points", "power of two"});
    support::assert_refused([&] { create(soft(4, 1), {1, 1}); }, {"label 1", "once"});
    support::assert_refused([&] { create(soft(4, NAN), {0, 1}); }, {"nan"});
    support::assert_refused([&] { create(soft(4), {0, 1}); }, {"are 0"});
    support::assert_refused([] { make_demapper(open_constellation("bpsk").get(), "x"); },
                            {"max-log"});
    support::assert_refused([] { make_interleaver("block", 10, 3); }, {"divides"});
    support::assert_refused([] { make_interleaver("block", 10, 2, 5); }, {"seed"});
    support::assert_refused([] { make_interleaver("dvbs2-8psk", 648); }, {"64800"});
    support::assert_refused([] { make_interleaver("random", 0); }, {"length"});
}
