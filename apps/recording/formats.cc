// SPDX-License-Identifier: GPL-3.0-or-later
#include "formats.h"

#include "cxx/driver/text.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <limits>
#include <map>

namespace tanner_command
{

namespace
{

// An unsigned format has its zero between its two middle values, as an RTL-SDR does.
template <class Value>
struct scale_of {
    static constexpr auto most = static_cast<double>(std::numeric_limits<Value>::max());
    static constexpr double centre = std::is_unsigned_v<Value> ? most / 2 : 0;
    static constexpr double unit = std::is_integral_v<Value> ? most - centre : 1;
};

template <class Value>
void values_to_floats(const void *values, size_t count, float *floats)
{
    using scale = scale_of<Value>;
    // Rounded up to a power of two, which keeps the lowest value within full scale.
    constexpr double range = std::is_unsigned_v<Value>   ? scale::unit + 0.5
                             : std::is_integral_v<Value> ? scale::unit + 1
                                                         : 1;
    for (size_t i = 0; i < count; i++) {
        Value value;
        std::memcpy(&value, static_cast<const char *>(values) + i * sizeof value, sizeof value);
        floats[i] = (static_cast<float>(value) - static_cast<float>(scale::centre)) *
                    static_cast<float>(1 / range);
    }
}

template <class Value>
void floats_to_values(const float *floats, size_t count, void *values)
{
    using scale = scale_of<Value>;
    for (size_t i = 0; i < count; i++) {
        auto value = static_cast<Value>(0);
        if constexpr (std::is_integral_v<Value>) {
            const double exact = std::clamp(floats[i], -1.0F, 1.0F) * scale::unit + scale::centre;
            value = static_cast<Value>(exact + std::copysign(0.5, exact));
        } else {
            value = floats[i];
        }
        std::memcpy(static_cast<char *>(values) + i * sizeof value, &value, sizeof value);
    }
}

template <class Value>
constexpr sample_format format_of(const char *name, const char *sigmf_name)
{
    return {name, sigmf_name, sizeof(Value), values_to_floats<Value>, floats_to_values<Value>};
}

constexpr sample_format sample_formats[] = {
    format_of<float>("cf32", "cf32_le"),   format_of<int16_t>("cs16", "ci16_le"),
    format_of<int8_t>("cs8", "ci8"),       format_of<uint8_t>("cu8", "cu8"),
    format_of<double>("cf64", "cf64_le"),  format_of<int32_t>("cs32", "ci32_le"),
    format_of<uint16_t>("cu16", "cu16_le")};

// In lower case, and with other programs' names for a format turned into ours.
std::string usual_spelling(std::string name)
{
    static const std::map<std::string, std::string> others = {
        {"fc32", "cf32"}, {"cfile", "cf32"}, {"sc16", "cs16"}, {"ci16", "cs16"},
        {"sc8", "cs8"},   {"ci8", "cs8"},    {"uc8", "cu8"},   {"fc64", "cf64"}};
    for (char &letter : name)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return others.count(name) ? others.at(name) : name;
}

} // namespace

const sample_format *find_sample_format(const std::string &name)
{
    for (const auto &format : sample_formats)
        if (name == format.name || name == format.sigmf_name)
            return &format;
    return nullptr;
}

std::string iq_format_names()
{
    std::string names;
    for (const auto &format : sample_formats)
        names.append(format.name).append(", ");
    return names + "wav, sigmf";
}

recording_name name_recording(const std::string &path, const std::optional<std::string> &format)
{
    const std::string dotted = std::filesystem::path(path).extension();
    const std::string ending = usual_spelling(dotted.substr(dotted.empty() ? 0 : 1));
    const std::string chosen = format ? usual_spelling(*format) : ending;
    recording_name name{container::raw, find_sample_format(chosen), path, ""};
    if (format && !name.format && chosen != "wav" && chosen != "sigmf")
        tanner_cxx::refuse("--iq-format: found '", *format, "'; use one of ", iq_format_names());

    const bool is_pair = ending == "sigmf-data" || ending == "sigmf-meta";
    if (chosen == "wav") {
        name.kind = container::wav;
    } else if (ending == "sigmf") {
        name.kind = container::sigmf_archive;
    } else if (is_pair || chosen == "sigmf") {
        if (path == "-")
            tanner_cxx::refuse("SigMF does not go through a pipe; name a file, or use cf32");
        const std::string base = path.substr(0, path.size() - (is_pair ? dotted.size() : 0));
        name = {container::sigmf, name.format, base + ".sigmf-data", base + ".sigmf-meta"};
    }
    return name;
}

} // namespace tanner_command
