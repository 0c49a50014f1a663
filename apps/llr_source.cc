// SPDX-License-Identifier: GPL-3.0-or-later
#include "llr_source.h"

#include "arguments.h"

#include "cxx/driver/llr_types.h"
#include "cxx/driver/text.h"

#include <strings.h>

#include <algorithm>
#include <cstring>

namespace tanner_command
{

using namespace tanner_cxx;

namespace
{

constexpr size_t values_in_read = 1 << 16;
constexpr const char *input_types[] = {"float", "int8",  "bits", "float64",
                                       "int16", "uint8", "text", nullptr};

bool is_converted(const std::string &type)
{
    return type != "float" && type != "int8" && type != "bits";
}

// As float32 these bytes would all be below 1e-37, and as int8 never negative, which no demodulator
// gives.
bool looks_like_bits(std::string_view bytes)
{
    constexpr size_t enough = 64;
    return bytes.size() >= enough && bytes.find('\1') != std::string_view::npos &&
           std::all_of(bytes.begin(), bytes.end(), [](char c) { return c == 0 || c == 1; });
}

} // namespace

const tanner_option &input_flag()
{
    static const tanner_option flag = {
        "input",
        TANNER_OPTION_CHOICE,
        for_decoders,
        "float",
        input_types,
        0,
        0,
        "The type of the values in IN. The integer types have 4 steps to the LLR unit, and 128 is "
        "the erasure of uint8. With bits, each byte is a hard decision, and text holds decimal "
        "numbers."};
    return flag;
}

std::string llr_source::take_type(settings &options)
{
    const std::string given = options.emplace("input", "float").first->second;
    for (const char *const *type = input_types; *type; type++) {
        if (strcasecmp(*type, given.c_str()) == 0) {
            options["input"] = is_converted(*type) ? "float" : *type;
            return *type;
        }
    }
    refuse("input: '", given,
           "' is not a choice; use float, float64, int8, int16, uint8, bits or text");
}

llr_source::llr_source(input_stream &in, std::string type, bool scaled)
    : d_in(in), d_type(std::move(type)), d_scaled(scaled), d_text(in.name()),
      d_llrs(values_in_read), d_bytes(is_converted(d_type) ? values_in_read * llr_size(d_type) : 0)
{
}

// A pipe may give its bytes in any pieces, so they are gathered first.
void llr_source::inspect(std::string_view bytes)
{
    if (d_sample.empty() && d_type != "bits" && looks_like_bits(bytes))
        refuse(d_in.name(), " holds bits, one to a byte; decode takes ",
               d_type == "float" ? "float32" : d_type,
               " soft values, such as 8 for a 1 and -8 for a 0, unless you say --input bits");
    d_sample += bytes.substr(0, llr_sample_size - d_sample.size());
    d_is_inspected = bytes.empty() || d_sample.size() == llr_sample_size;
    if (!d_is_inspected)
        return;
    if (const auto mismatch = llr_type_mismatch(d_type, d_sample))
        warn(d_in.name() + ' ' + *mismatch);
    else if (d_type == "int16" && !d_scaled && is_clipped_int16(d_sample))
        warn(d_in.name() + " holds values so large that they count as hard bits, since int16 has 4 "
                           "steps to the LLR unit; give a --scale, or --scale auto");
}

bool llr_source::next()
{
    const size_t size = llr_size(d_type), held = d_partial.size();
    char *const bytes = d_bytes.empty() ? reinterpret_cast<char *>(d_llrs.data()) : d_bytes.data();
    d_partial.copy(bytes, held);
    const size_t count = d_in.read(bytes + held, values_in_read * size - held);
    if (!d_is_inspected)
        inspect({bytes + held, count});
    const auto *const raw = reinterpret_cast<const uint8_t *>(bytes);
    if (d_type == "bits" && count > 0 && *std::max_element(raw, raw + count) > 1)
        refuse(d_in.name(),
               " holds bytes other than 0 and 1; --input bits takes one bit to a byte");

    d_count = (held + count) / size;
    d_partial.assign(bytes + d_count * size, (held + count) % size);
    if (d_bytes.empty())
        return count > 0;
    d_llrs.clear();
    if (d_type != "text")
        widen_llrs(d_type, {bytes, d_count * size}, d_llrs);
    else if (count > 0)
        d_text.push({bytes, count}, d_llrs);
    else
        d_text.finish(d_llrs);
    d_count = d_llrs.size();
    return count > 0;
}

void llr_source::append_floats(std::vector<float> &llrs) const
{
    // The LLR of a channel that gets 1 bit in 20 wrong.
    constexpr float hard_magnitude = 3;
    const auto *const steps = static_cast<const int8_t *>(values());
    const bool is_hard = d_type == "bits";
    if (!is_hard && d_type != "int8") {
        llrs.insert(llrs.end(), d_llrs.data(), d_llrs.data() + d_count);
        return;
    }
    for (size_t i = 0; i < d_count; i++)
        llrs.push_back(is_hard ? hard_magnitude * static_cast<float>(2 * steps[i] - 1)
                               : static_cast<float>(steps[i]) / TANNER_INT8_INPUT_STEPS);
}

void llr_source::check_end() const
{
    if (!d_partial.empty())
        refuse(d_in.name(), " ends ", d_partial.size(),
               " bytes into a soft value, each of which is ",
               d_type == "float" ? "a float32" : d_type, " of ", llr_size(d_type),
               " bytes; it was cut off, or --input must name another type");
}

} // namespace tanner_command
