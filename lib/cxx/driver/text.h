// SPDX-License-Identifier: GPL-3.0-or-later
// Numbers and lists as text, the same in any locale.
#ifndef TANNER_CXX_DRIVER_TEXT_H
#define TANNER_CXX_DRIVER_TEXT_H

#include <cstdint>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace tanner_cxx
{

template <class... Parts>
std::string join(const Parts &...parts)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
}

// Throws the joined parts as a bad value.
template <class... Parts>
[[noreturn]] void refuse(const Parts &...parts)
{
    throw std::invalid_argument(join(parts...));
}

std::string with_decimals(double number, int decimals);

// Gives at least one piece, and trims the blanks around each.
std::vector<std::string> split(const std::string &text, char separator);

// Nothing unless all of the text is one finite number.
std::optional<double> to_number(const std::string &text);
// Digits, or a number such as 2e8 that is whole and not negative.
std::optional<uint64_t> to_whole(const std::string &text);

} // namespace tanner_cxx

#endif
