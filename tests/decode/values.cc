// SPDX-License-Identifier: GPL-3.0-or-later
// The kinds of value that go in and come out, and realigning.
#include "support/run.h"

extern "C" {
#include "base/snr.h"
}

#include <algorithm>
#include <cmath>

using namespace support;
using namespace tanner_cxx;

static soft times(soft values, float gain, size_t from = 0)
{
    for (size_t i = from; i < values.size(); i++)
        values[i] *= gain;
    return values;
}

TEST(gain_and_noise_are_measured_past_erasures_and_impulses)
{
    std::mt19937 random(1);
    for (const double ebn0 : {0.0, 3.0, 20.0}) {
        for (const float gain : {1e-6F, 1.0F, 1e6F}) {
            soft input = times(noisy(random_bits(200000, random), ebn0, 0.5, random), gain);
            for (size_t i = 0; i + 3 < input.size(); i += 1000)
                std::tie(input[i], input[i + 1], input[i + 2]) = std::tuple{0.0F, NAN, -INFINITY};
            input[777] *= 1e6F;
            const auto found = tanner_snr_measure(input.data(), input.size(), 0);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(ebn0, 10 * std::log10(found.snr), 0.25);
            CPPUNIT_ASSERT_DOUBLES_EQUAL(1, found.scale * gain, 0.05);
        }
    }
    CPPUNIT_ASSERT_EQUAL(1.0, tanner_snr_measure(soft(9).data(), 9, 1).scale);
}

LONG_TEST(auto_scale_at_any_gain_beats_true_values_a_tenth_of_a_db_lower)
{
    for (const auto &[name, units, ebn0] : {std::tuple{"wifi-648-1/2", 3000, 1.5},
                                            {"nr-bg2-z52", 1000, 0.2},
                                            {"wifi-648-5/6", 3000, 3.3},
                                            {"cc-203-1/2", 100000, 1.15}}) {
        const auto code = open_code(name);
        const transmission link(code.get(), units, ebn0, 2),
            worse(code.get(), units, ebn0 - 0.1, 2);
        const size_t allowed =
            count_errors(decode(code.get(), worse.received).message, link.message);
        CPPUNIT_ASSERT_GREATER(size_t{1000}, allowed);
        for (const float gain : {0.001F, 1000.0F}) {
            // With a step of 30 dB in the middle of a frame.
            const soft input = times(times(link.received, gain), gain < 1 ? 30 : 1 / 30.0F,
                                     link.received.size() / 2 + 100);
            const auto result = decode(code.get(), input, {{"scale", "auto"}});
            CPPUNIT_ASSERT_LESS(allowed, count_errors(result.message, link.message));
        }
    }
}

TEST(auto_scale_does_not_depend_on_cuts_and_holds_no_frame_back)
{
    for (const char *name : both_kinds) {
        for (const char *mask : {"", "1111111111011"}) {
            const auto code = open_code(name);
            const transmission link(code.get(), 30000 / tanner_code_k(code.get()), 2, 3,
                                    {{"puncture", mask}});
            assert_reproducible(code.get(), times(link.received, 0.01F),
                                {{"scale", "auto"}, {"puncture", mask}});
        }
    }
    const auto code = open_code("wifi-648-1/2");
    const transmission link(code.get(), 1, 3, 4);
    const auto decoder = make_decoder(code.get(), {{"scale", "auto"}});
    decoded all;
    all.push(decoder.get(), times(link.received, 1e-3F).data(), 648);
    tanner_decoder_flush(decoder.get(), decoded::keep, &all);
    CPPUNIT_ASSERT(all.message == link.message);
}

TEST(hard_bits_are_corrected_and_other_bytes_reported)
{
    for (const char *name : both_kinds) {
        const auto code = open_code(name);
        transmission link(code.get(), 30000 / tanner_code_k(code.get()), 0, 5);
        size_t flipped = 0;
        for (size_t i = 7; i < link.sent.size(); i += 29, flipped++)
            link.sent[i] ^= 1;
        const auto decoder = make_decoder(code.get(), {{"input", "bits"}});
        for (const tanner_outcome expected : {TANNER_FAILED, TANNER_DONE}) {
            link.sent[100] ^= 2;
            decoded all;
            all.push(decoder.get(), link.sent.data(), link.sent.size());
            CPPUNIT_ASSERT_EQUAL(expected, all.finish(decoder.get()));
            CPPUNIT_ASSERT(all.message == link.message);
            CPPUNIT_ASSERT_EQUAL(flipped, all.corrected());
        }
        assert_no_decoder(name, {{"input", "bits"}, {"scale", "auto"}}, {"nothing to measure"});
        assert_no_decoder(name, {{"span", "sent"}}, {"output=posterior"});
    }
}

TEST(soft_output_goes_with_threads_padding_and_puncturing)
{
    std::mt19937 random(6);
    for (const char *name : {"wifi-648-1/2", "nr-bg2-z52", "cc-203-1/2-rational"}) {
        const auto code = open_code(name);
        const bits message = random_bits(300001, random);
        const settings ends = {{"padding", "marked"}, {"puncture", "111111111110"}};
        const bits whole = encode(code.get(), message, {{"padding", "marked"}});
        const soft input = noisy(encode(code.get(), message, ends), 7, 0.5, random);
        for (const char *threads : {"1", "3"}) {
            const auto with = [&](settings options) {
                options.insert(ends.begin(), ends.end());
                options["threads"] = threads;
                return run(make_decoder(code.get(), options).get(), input, &random).values;
            };
            const soft own = with({{"output", "posterior"}});
            CPPUNIT_ASSERT_EQUAL(message.size(), own.size());
            for (size_t i = 0; i < own.size(); i++)
                CPPUNIT_ASSERT_EQUAL(bool(message[i]), own[i] > 0);

            const soft all = with({{"output", "posterior"}, {"span", "sent"}});
            const soft extrinsic = with({{"output", "extrinsic"}, {"span", "sent"}});
            CPPUNIT_ASSERT_EQUAL(whole.size() -
                                     tanner_code_tail(code.get()) * tanner_code_n(code.get()),
                                 all.size());
            for (size_t i = 0; i < all.size(); i++) {
                const float received =
                    i % 12 == 11 ? 0 : std::clamp(input[i - i / 12], -11.75F, 11.75F);
                CPPUNIT_ASSERT_EQUAL(bool(whole[i]), all[i] > 0);
                CPPUNIT_ASSERT_DOUBLES_EQUAL(received, all[i] - extrinsic[i], 0.25);
            }
        }
    }
}

TEST(realigning_keeps_the_number_of_frames_and_instants)
{
    for (const char *name : both_kinds) {
        for (const long lost : {-1, 0, 1}) {
            const auto code = open_code(name);
            const size_t k = tanner_code_k(code.get()), half = 6480;
            const settings options = {{"puncture", "1111111111011"}};
            std::mt19937 random(7);
            const bits message = random_bits(2 * half, random);
            bits sent;
            auto put = [&](const uint8_t *more, size_t count) {
                sent.insert(sent.end(), more, more + count);
            };
            tanner_bit_sink *const sink = tanner_cxx::sink<decltype(put)>;
            const auto encoder = make_encoder(code.get(), options);
            tanner_encoder_push(encoder.get(), message.data(), half, sink, &put, nullptr);
            CPPUNIT_ASSERT_EQUAL(TANNER_DONE,
                                 tanner_encoder_realign(encoder.get(), sink, &put, nullptr));
            const size_t start = sent.size();
            CPPUNIT_ASSERT_EQUAL(uint64_t{start}, tanner_encoder_output_index(encoder.get(), half));
            tanner_encoder_push(encoder.get(), &message[half], half, sink, &put, nullptr);
            tanner_encoder_finish(encoder.get(), sink, &put, nullptr);

            const soft input = clean(sent, 4);
            const auto decoder = make_decoder(code.get(), options);
            decoded all;
            all.push(decoder.get(), input.data(), start - lost);
            CPPUNIT_ASSERT_EQUAL(
                lost ? TANNER_WARNING : TANNER_DONE,
                tanner_decoder_realign(decoder.get(), decoded::keep, &all, nullptr));
            CPPUNIT_ASSERT_EQUAL(uint64_t{half / k * k},
                                 tanner_decoder_output_index(decoder.get(), start - lost));
            all.push(decoder.get(), &input[start], input.size() - start);
            CPPUNIT_ASSERT_EQUAL(TANNER_DONE, all.finish(decoder.get()));
            CPPUNIT_ASSERT(all.message == message);
        }
    }
}
