// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/link.h"

#include <cppunit/TestAssert.h>

#include <cmath>

namespace support
{

bits random_bits(size_t count, std::mt19937 &random)
{
    bits message(count);
    for (auto &bit : message)
        bit = random() & 1;
    return message;
}

bits encode(const tanner_code *code, const bits &message, const tanner_cxx::settings &options)
{
    const auto encoder = tanner_cxx::make_encoder(code, options);
    bits sent;
    auto keep = [&](const uint8_t *out, size_t count) {
        sent.insert(sent.end(), out, out + count);
    };
    tanner_bit_sink *const sink = tanner_cxx::sink<decltype(keep)>;
    tanner_cxx::checked(tanner_encoder_push, encoder.get(), message.data(), message.size(), sink,
                        &keep);
    CPPUNIT_ASSERT(tanner_encoder_finish(encoder.get(), sink, &keep, nullptr) != TANNER_FAILED);
    return sent;
}

soft clean(const bits &sent, float magnitude)
{
    soft values(sent.size());
    for (size_t i = 0; i < sent.size(); i++)
        values[i] = sent[i] ? magnitude : -magnitude;
    return values;
}

soft noisy(const bits &sent, double ebn0_db, double rate, std::mt19937 &random)
{
    const auto mean = static_cast<float>(4 * rate * std::pow(10, ebn0_db / 10));
    std::normal_distribution<float> noise(0, std::sqrt(2 * mean));
    soft values = clean(sent, mean);
    for (auto &value : values)
        value += noise(random);
    return values;
}

size_t count_errors(const bits &a, const bits &b)
{
    CPPUNIT_ASSERT_EQUAL(a.size(), b.size());
    size_t errors = 0;
    for (size_t i = 0; i < a.size(); i++)
        errors += a[i] != b[i];
    return errors;
}

} // namespace support
