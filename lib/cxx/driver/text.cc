// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/text.h"

#include <charconv>
#include <cmath>
#include <iomanip>

namespace tanner_cxx
{

namespace
{

std::string trim(const std::string &text)
{
    constexpr const char *blanks = " \t\r";
    const size_t first = text.find_first_not_of(blanks);
    return first == std::string::npos
               ? ""
               : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

} // namespace

std::string with_decimals(double number, int decimals)
{
    return join(std::fixed, std::setprecision(decimals), number);
}

std::vector<std::string> split(const std::string &text, char separator)
{
    std::vector<std::string> pieces;
    for (size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
        end = text.find(separator, start);
        pieces.push_back(trim(text.substr(start, end - start)));
    }
    return pieces;
}

std::optional<double> to_number(const std::string &text)
{
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double number = 0;
    if (stream >> number && stream.eof() && std::isfinite(number))
        return number;
    return std::nullopt;
}

std::optional<uint64_t> to_whole(const std::string &text)
{
    uint64_t whole = 0;
    const char *const end = text.data() + text.size();
    if (const auto read = std::from_chars(text.data(), end, whole);
        read.ec == std::errc() && read.ptr == end)
        return whole;
    const auto number = to_number(text);
    if (number && *number >= 0 && *number < 0x1p64 && *number == std::floor(*number))
        return static_cast<uint64_t>(*number);
    return std::nullopt;
}

} // namespace tanner_cxx
