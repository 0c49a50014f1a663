// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/llr_types.h"

#include <tanner/decode.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <set>

namespace tanner_cxx
{

namespace
{

// Fewer bytes may look like anything.
constexpr size_t least_sample = 64;
constexpr int offset_of_uint8 = 128;

// Every `step`th value from `first` on.
template <class Value>
std::vector<Value> values_in(std::string_view bytes, size_t first = 0, size_t step = 1)
{
    std::vector<Value> values;
    for (size_t at = first * sizeof(Value); at + sizeof(Value) <= bytes.size();
         at += step * sizeof(Value))
        std::memcpy(&values.emplace_back(), bytes.data() + at, sizeof(Value));
    return values;
}

template <class Values, class Test>
double share_of(const Values &values, Test test)
{
    return static_cast<double>(std::count_if(values.begin(), values.end(), test)) /
           static_cast<double>(std::max<size_t>(values.size(), 1));
}

bool is_usual(double llr)
{
    return std::abs(llr) > 1e-4 && std::abs(llr) < 1e4;
}

// No scale makes an LLR of it. Huge values are no such sign, since they may mark known bits.
bool is_tiny(double llr)
{
    return llr != 0 && std::abs(llr) < 1e-15;
}

template <class Real>
bool holds_usual(const std::vector<Real> &values)
{
    const double usual = share_of(values, is_usual);
    return usual >= 0.25 && usual + share_of(values, [](Real x) { return x == 0; }) >= 0.97;
}

bool is_text(std::string_view bytes)
{
    constexpr std::string_view of_numbers = "0123456789", between = " \t\r\n,;";
    const auto among = [&](std::string_view set) {
        return share_of(bytes, [&](char c) { return set.find(c) != std::string_view::npos; });
    };
    return share_of(bytes, [](char c) { return c >= ' ' && c <= '~'; }) + among("\t\r\n") > 0.99 &&
           among(of_numbers) > 0.1 && among(between) > 0.02;
}

// The upper half of a float64 passes for a float32, so only the lower half tells them apart. That
// holds any bits, or none below those of a float32 that was widened.
bool is_float64(std::string_view bytes)
{
    const auto is_short = [](uint32_t half) { return half << 3 == 0; };
    const auto lower = values_in<float>(bytes, 0, 2);
    const bool is_widened = share_of(values_in<uint32_t>(bytes, 0, 2), is_short) == 1 &&
                            share_of(values_in<uint32_t>(bytes, 1, 2), is_short) < 1;
    return holds_usual(values_in<double>(bytes)) &&
           (is_widened || share_of(lower, is_usual) < 0.5) &&
           share_of(values_in<float>(bytes, 1, 2), is_usual) >= 0.25;
}

// Bytes that are all near 64 or -64 would pass for floats in either order.
std::optional<std::string> kind_of_float32(std::string_view bytes)
{
    std::string reversed(bytes.substr(0, bytes.size() / sizeof(float) * sizeof(float)));
    std::reverse(reversed.begin(), reversed.end());
    const bool is_native = holds_usual(values_in<float>(bytes));
    if (is_native == holds_usual(values_in<float>(reversed)))
        return std::nullopt;
    return is_native ? "float" : "swapped";
}

double mean_magnitude(const std::vector<int8_t> &values)
{
    double sum = 0;
    for (const int8_t value : values)
        sum += std::abs(value);
    return sum / static_cast<double>(std::max<size_t>(values.size(), 1));
}

// Its high bytes are small beside its low ones.
bool is_int16(std::string_view bytes)
{
    const auto low = values_in<int8_t>(bytes, 0, 2), high = values_in<int8_t>(bytes, 1, 2);
    const auto pairs = values_in<int16_t>(bytes);
    const auto is_one_byte = [](int16_t x) { return x >= INT8_MIN && x <= INT8_MAX; };
    const bool has_both_signs = share_of(high, [](int8_t x) { return x < 0; }) > 0.1 &&
                                share_of(high, [](int8_t x) { return x >= 0; }) > 0.1;
    return has_both_signs &&
           (share_of(pairs, is_one_byte) > 0.99 || 3 * mean_magnitude(high) < mean_magnitude(low));
}

// Bytes read with the wrong offset lie far from the erasure and spread out towards the limits,
// where true ones that saturate would pile up.
bool has_wrong_offset(std::string_view bytes, uint8_t erasure)
{
    std::vector<int> magnitudes;
    for (const char c : bytes)
        magnitudes.push_back(std::abs(static_cast<int8_t>(c ^ erasure)));
    return share_of(magnitudes, [](int x) { return x >= 64; }) > 0.9 &&
           share_of(magnitudes, [](int x) { return x >= INT8_MAX; }) < 0.25 &&
           std::set(magnitudes.begin(), magnitudes.end()).size() > 2;
}

// Returns `type` unless another is plain.
std::string likely_type(const std::string &type, std::string_view bytes)
{
    if (is_text(bytes))
        return "text";
    if (type == "float64" && holds_usual(values_in<double>(bytes)) && !kind_of_float32(bytes))
        return type;
    if (is_float64(bytes))
        return "float64";
    if (const auto kind = kind_of_float32(bytes))
        return *kind;
    const bool is_real = type == "float" || type == "float64";
    const double tiny = type == "float" ? share_of(values_in<float>(bytes), is_tiny)
                                        : share_of(values_in<double>(bytes), is_tiny);
    if (type == "int16" || (is_real && tiny < 0.1))
        return type;
    if (is_int16(bytes))
        return "int16";
    if (type == "uint8")
        return has_wrong_offset(bytes, offset_of_uint8) ? "int8" : type;
    return has_wrong_offset(bytes, 0) ? "uint8" : "int8";
}

} // namespace

size_t llr_size(const std::string &type)
{
    return type == "float64" ? 8 : type == "float" ? 4 : type == "int16" ? 2 : 1;
}

void widen_llrs(const std::string &type, std::string_view bytes, std::vector<float> &llrs)
{
    constexpr float step = 1.0F / TANNER_INT8_INPUT_STEPS;
    if (type == "float64") {
        for (const double value : values_in<double>(bytes))
            llrs.push_back(static_cast<float>(
                std::isfinite(value) ? std::clamp<double>(value, -FLT_MAX, FLT_MAX) : value));
    } else if (type == "int16") {
        for (const int16_t value : values_in<int16_t>(bytes))
            llrs.push_back(step * static_cast<float>(value));
    } else {
        for (const char value : bytes)
            llrs.push_back(step *
                           static_cast<float>(static_cast<uint8_t>(value) - offset_of_uint8));
    }
}

std::optional<std::string> llr_type_mismatch(const std::string &type, std::string_view bytes)
{
    if (bytes.substr(0, 6) == "\x93NUMPY")
        return "is a NumPy file, whose header would pass for values; write it with tofile()";
    if (bytes.substr(0, 7) == "MATLAB ")
        return "is a MATLAB file; write the values with fwrite(), or as text";
    if (bytes.size() < least_sample || type == "text" || type == "bits")
        return std::nullopt;
    const std::string likely = likely_type(type, bytes);
    if (likely == type)
        return std::nullopt;
    if (likely == "swapped")
        return "seems to hold float32 in the other byte order; swap its bytes";
    const auto named = [](const std::string &name) { return name == "float" ? "float32" : name; };
    return "seems to hold " + named(likely) + ", not " + named(type) + "; say --input " + likely;
}

bool is_clipped_int16(std::string_view bytes)
{
    constexpr int far_above = 50 * TANNER_INT8_INPUT_STEPS;
    const auto values = values_in<int16_t>(bytes);
    return share_of(values, [](int16_t x) { return std::abs(x) > far_above; }) > 0.5 &&
           std::set(values.begin(), values.end()).size() > 4;
}

} // namespace tanner_cxx
