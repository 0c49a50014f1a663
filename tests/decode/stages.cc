// SPDX-License-Identifier: GPL-3.0-or-later
// The stop test and the second stage of the frame decoders, with a stage that knows the message.
#include "support/run.h"

extern "C" {
#include "decode/block/stage.h"
#include "decode/engine.h"
}

#include <algorithm>

using namespace support;

namespace
{

// Every frame carries the same codeword, with noise of its own.
constexpr size_t frames = 40;
const auto code = tanner_cxx::open_code("wifi-648-1/2");
const transmission original(code.get(), 1, 20, 1);

struct genie : tanner_frame_stage {
    soft received_llrs = soft(tanner_code_columns(code.get())), posterior_llrs = received_llrs;
};

tanner_frame_stage wanted;

tanner_frame_stage *make_genie(const tanner_code *, const tanner_settings *, tanner_error *)
{
    auto *const stage = new genie{wanted};
    stage->received = stage->received_llrs.data();
    stage->posteriors = stage->posterior_llrs.data();
    stage->destroy = [](tanner_frame_stage *self) { delete static_cast<genie *>(self); };
    return stage;
}

bool is_the_message(tanner_frame_stage *, const uint8_t *message, bool)
{
    return std::equal(original.message.begin(), original.message.end(), message);
}

soft noisy(float sigma)
{
    std::mt19937 random(2);
    std::normal_distribution<float> noise(0, sigma);
    soft llrs;
    for (size_t i = 0; i < frames * original.sent.size(); i++)
        llrs.push_back((2.0F * float(original.sent[i % original.sent.size()]) - 1 + noise(random)) *
                       2 / (sigma * sigma));
    return llrs;
}

decoded decode_with(const tanner_frame_stage &stage, const soft &llrs,
                    const tanner_cxx::settings &options)
{
    wanted = stage;
    tanner_settings settings;
    const tanner_cxx::options_ptr settled(tanner_cxx::checked(
        tanner_settings_resolve, &settings, code.get(), tanner_cxx::make_options(options).get()));
    settings.make_stage = make_genie;
    tanner_engine *const engine = tanner_cxx::checked(tanner_engine_create, code.get(), &settings,
                                                      tanner_kernels_select(nullptr));
    decoded result;
    engine->offered = frames;
    engine->push(engine, llrs.data(), frames, {decoded::keep, &result});
    tanner_engine_finish(engine, {decoded::keep, &result});
    tanner_engine_destroy(engine);
    CPPUNIT_ASSERT_EQUAL(frames, result.parts.size());
    return result;
}

const tanner_cxx::settings soft_decoders[] = {
    {}, {{"schedule", "flooding"}, {"precision", "float"}}, {{"schedule", "eds"}}};

} // namespace

TEST(a_stop_test_overrules_the_checks_under_every_kind_of_rule)
{
    tanner_frame_stage stage{};
    stage.accepts = [](tanner_frame_stage *, const uint8_t *, bool) { return false; };
    const soft llrs = noisy(0.3F);
    for (const tanner_rule *rule = tanner_rules; rule->name; rule++) {
        CPPUNIT_ASSERT_EQUAL(size_t(0), decode_with({}, llrs, {{"rule", rule->name}}).failures());
        CPPUNIT_ASSERT_EQUAL(frames, decode_with(stage, llrs, {{"rule", rule->name}}).failures());
    }
}

TEST(a_stop_test_can_end_a_frame_before_its_checks_hold)
{
    tanner_frame_stage stage{};
    stage.accepts = is_the_message;
    stage.every_iteration = true;
    for (const auto &options : soft_decoders) {
        const decoded plain = decode_with({}, noisy(0.7F), options),
                      early = decode_with(stage, noisy(0.7F), options);
        CPPUNIT_ASSERT(early.message == plain.message && early.failures() == 0);
        size_t saved = 0;
        for (size_t f = 0; f < frames; f++) {
            CPPUNIT_ASSERT_LESSEQUAL(plain.parts[f].iterations, early.parts[f].iterations);
            saved += plain.parts[f].iterations - early.parts[f].iterations;
        }
        CPPUNIT_ASSERT_GREATER(size_t(0), saved);
    }
}

TEST(a_second_stage_gets_the_failed_frames_and_their_llrs)
{
    static std::vector<std::pair<soft, soft>> seen;
    tanner_frame_stage stage{};
    stage.repair = [](tanner_frame_stage *self, uint8_t *message, uint32_t *corrected) {
        seen.emplace_back(static_cast<genie *>(self)->received_llrs,
                          static_cast<genie *>(self)->posterior_llrs);
        std::copy(original.message.begin(), original.message.end(), message);
        *corrected = 1000;
        return true;
    };
    const soft llrs = noisy(0.9F);
    const size_t n = original.sent.size();
    for (auto options : soft_decoders) {
        options.insert({"output", "posterior"});
        seen.clear();
        const decoded plain = decode_with({}, llrs, options),
                      mended = decode_with(stage, llrs, options);
        CPPUNIT_ASSERT(plain.failures() > 0 && plain.failures() < frames && mended.failures() == 0);
        CPPUNIT_ASSERT_EQUAL(plain.failures(), seen.size());
        for (size_t f = 0; f < frames; f++) {
            CPPUNIT_ASSERT(is_the_message(nullptr, &mended.message[mended.parts[f].start], true));
            CPPUNIT_ASSERT_EQUAL(plain.parts[f].ok, mended.parts[f].corrected != 1000);
            const auto match = std::find_if(seen.begin(), seen.end(), [&](const auto &given) {
                return std::equal(given.second.begin(), given.second.end(), &plain.values[f * n]);
            });
            CPPUNIT_ASSERT_EQUAL(plain.parts[f].ok, match == seen.end());
            for (size_t i = 0; match != seen.end() && i < n; i++)
                CPPUNIT_ASSERT_DOUBLES_EQUAL(std::clamp(llrs[f * n + i], -6.0F, 6.0F),
                                             std::clamp(match->first[i], -6.0F, 6.0F), 0.25);
        }
    }
    assert_refused([&] { decode_with(stage, llrs, {{"rule", "gallager-b"}}); }, {"no posteriors"});
}
