// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/support.h"

#include <tanner/radio.h>
#include <tanner/survey.h>

#include <complex>
#include <cstring>

using namespace tanner_cxx;

namespace
{

using waveform = std::vector<std::complex<float>>;

waveform bursts(size_t count, double samples_per_symbol, const char *modulation = "qpsk")
{
    const auto code = open_code(TANNER_RADIO_USUAL_CODE);
    const std::unique_ptr<tanner_radio_transmitter, deleter<tanner_radio_transmitter_destroy>>
        transmitter(
            checked(tanner_radio_transmitter_create, code.get(), modulation, samples_per_symbol));
    waveform sent;
    auto keep = [&](const tanner_radio_samples *piece) {
        const auto *first = reinterpret_cast<const std::complex<float> *>(piece->samples);
        sent.insert(sent.end(), first, first + piece->count);
    };
    tanner_radio_sample_sink *const take = sink<decltype(keep)>;
    std::mt19937 random(1);
    for (std::vector<uint8_t> data(239); sent.size() < count;) {
        std::generate(data.begin(), data.end(), random);
        checked(tanner_radio_transmitter_push, transmitter.get(), data.data(), data.size(), nullptr,
                take, &keep);
    }
    return sent;
}

std::complex<float> tone(double frequency, size_t index)
{
    return std::complex<float>(std::polar(1.0, 2 * M_PI * frequency * static_cast<double>(index)));
}

// Shifts the samples, and adds noise, DC and a carrier at 0.38 of the sample rate.
waveform heard(waveform samples, double offset, float sigma, float carrier = 0)
{
    std::mt19937 random(2);
    std::normal_distribution<float> normal;
    for (size_t i = 0; i < samples.size(); i++) {
        const std::complex<float> noise{normal(random), normal(random)};
        samples[i] =
            samples[i] * tone(offset, i) + sigma * (noise + 0.3F) + carrier * tone(0.38, i);
    }
    return samples;
}

// For a receiver at the defaults.
struct examined : tanner_finding {
    explicit examined(const waveform &samples, size_t piece = 5000) : tanner_finding{}
    {
        const std::unique_ptr<tanner_survey, deleter<tanner_survey_destroy>> survey(
            checked(tanner_survey_create, 4, 0, 0.5, 1e6));
        for (size_t first = 0; first < samples.size(); first += piece)
            tanner_survey_push(survey.get(), reinterpret_cast<const float *>(&samples[first]),
                               std::min(piece, samples.size() - first));
        static_cast<tanner_finding &>(*this) = *tanner_survey_examine(survey.get());
        line = text;
    }
    void expect(tanner_seen wanted, const char *words) const
    {
        CPPUNIT_ASSERT_EQUAL_MESSAGE(line, wanted, seen);
        CPPUNIT_ASSERT_MESSAGE(line, line.find(words) != std::string::npos);
    }
    std::string line;
};

template <class Value>
std::string format_of(const waveform &samples, double gain, double centre = 0)
{
    std::vector<Value> values;
    for (const auto sample : samples)
        for (const double value : {sample.real(), sample.imag()})
            values.push_back(static_cast<Value>(std::clamp<double>(
                std::is_integral_v<Value> ? std::rint(value * gain + centre) : value * gain,
                std::numeric_limits<Value>::lowest(), std::numeric_limits<Value>::max())));
    const char *name = tanner_survey_sample_format(reinterpret_cast<uint8_t *>(values.data()),
                                                   values.size() * sizeof(Value));
    return name ? name : "none";
}

} // namespace

TEST(input_without_a_signal_is_named)
{
    examined(waveform(100)).expect(TANNER_SEEN_TOO_LITTLE, "only 100 samples");
    examined(waveform(50000, {0.3F, -0.1F})).expect(TANNER_SEEN_NO_POWER, "no power");
    examined(waveform(50000, {NAN, 0})).expect(TANNER_SEEN_BAD_SAMPLES, "50% are NaN");
    for (const size_t count : {4096, 20000, 400000}) {
        const examined noise(heard(waveform(count), 0, 0.01F));
        noise.expect(TANNER_SEEN_NOISE, "only noise, at -37 dB");
        CPPUNIT_ASSERT_EQUAL(0.0, noise.clipped);
    }
    for (const float sigma : {0.0F, 0.5F})
        examined(heard(waveform(60000), 0, sigma, 0.2F)).expect(TANNER_SEEN_CARRIER, "380.0 kHz");
    examined(heard(waveform(60000, 0.5F), 0, 0.01F)).expect(TANNER_SEEN_CARRIER, "DC");
}

TEST(a_signals_offset_rate_and_snr_are_found_beside_a_carrier)
{
    for (const auto &[spacing, offset, snr_db] :
         {std::tuple{4.0, -0.21, 1.0}, {2.0, 0.01, 10.0}, {9.6, 0.02, 3.0}, {40.0, -0.4, 20.0}}) {
        const double noise = 0.16 * spacing / std::pow(10, snr_db / 10);
        const examined found(heard(bursts(250000, spacing), offset,
                                   static_cast<float>(std::sqrt(noise / 2)),
                                   spacing > 2 ? 0.4F : 0));
        found.expect(TANNER_SEEN_SIGNAL, "a signal at an offset of");
        CPPUNIT_ASSERT_DOUBLES_EQUAL(offset, found.frequency_offset, 0.03 / spacing);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(spacing, found.samples_per_symbol, 5e-4 * spacing);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(snr_db, found.snr_db, 1);
        CPPUNIT_ASSERT_EQUAL(std::abs(offset) * spacing > 0.5, found.is_elsewhere);
        CPPUNIT_ASSERT_EQUAL(spacing != 4, found.is_at_other_rate);
    }
}

TEST(one_burst_in_long_noise_is_found_however_the_input_is_cut)
{
    waveform samples(300000);
    for (const auto &part : {bursts(1, 4, "bpsk"), waveform(400000)})
        samples.insert(samples.end(), part.begin(), part.end());
    samples = heard(samples, 0.3, 0.2F);
    const examined found(samples);
    found.expect(TANNER_SEEN_SIGNAL, "250 thousand symbols");
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.3, found.frequency_offset, 0.01);
    CPPUNIT_ASSERT_EQUAL(found.line, examined(samples, 77777).line);
}

TEST(clipping_is_found_at_any_level)
{
    for (const float limit : {1.0F, 0.06F}) {
        auto samples = heard(waveform(50000), 0, limit);
        size_t clipped = 0;
        for (auto &sample : samples) {
            clipped += (std::abs(sample.real()) > limit) + (std::abs(sample.imag()) > limit);
            sample = {std::clamp(sample.real(), -limit, limit),
                      std::clamp(sample.imag(), -limit, limit)};
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(clipped / 1e5, examined(samples).clipped, 0.01);
    }
}

TEST(sample_formats_are_told_apart)
{
    for (const auto &samples : {heard(waveform(8000), 0, 0.3F), bursts(8000, 4)}) {
        for (const double gain : {1e-6, 1.0, 30000.0}) {
            CPPUNIT_ASSERT_EQUAL(std::string("cf32"), format_of<float>(samples, gain));
            CPPUNIT_ASSERT_EQUAL(std::string("cf64"), format_of<double>(samples, 1.1 * gain));
        }
        for (const double gain : {30, 2047, 32767})
            CPPUNIT_ASSERT_EQUAL(std::string("cs16"), format_of<int16_t>(samples, gain));
        for (const double gain : {10, 127, 600}) {
            CPPUNIT_ASSERT_EQUAL(std::string("cs8"), format_of<int8_t>(samples, gain));
            CPPUNIT_ASSERT_EQUAL(std::string("cu8"), format_of<uint8_t>(samples, gain, 127.5));
        }
    }
    CPPUNIT_ASSERT_EQUAL(std::string("none"), format_of<float>(waveform(8000), 1));
}

TEST(a_survey_refuses_what_a_receiver_would)
{
    support::assert_refused([] { checked(tanner_survey_create, 1, 0, 0.5, 0); }, {"1 samples"});
}
