// SPDX-License-Identifier: GPL-3.0-or-later
// What the tests of a frame's schedules share.
#ifndef TANNER_TESTS_DECODE_SCHEDULES_H
#define TANNER_TESTS_DECODE_SCHEDULES_H

#include "support/run.h"

#include <algorithm>

namespace support
{

using rows = std::vector<std::vector<uint32_t>>;

inline const std::string serial_schedules[] = {"shuffled",      "wbf-layered", "rbp",
                                               "node-wise-rbp", "eds",         "modified-eds"};

inline bool is_serial(const std::string &schedule)
{
    return std::count(std::begin(serial_schedules), std::end(serial_schedules), schedule) > 0;
}

// Each serial schedule with many picks and with one.
inline std::vector<tanner_cxx::settings> serial_forms()
{
    std::vector<tanner_cxx::settings> forms;
    for (const auto &schedule : serial_schedules)
        for (const char *picks : {"many", "one"})
            forms.push_back({{"schedule", schedule}, {"picks", picks}});
    return forms;
}

inline std::string name_of(const tanner_cxx::settings &options)
{
    std::string name;
    for (const auto &[option, value] : options)
        name.append(option).append("=").append(value).append(" ");
    return name;
}

inline tanner_cxx::code_ptr code_of(const rows &h, size_t columns)
{
    std::vector<uint32_t> row, column;
    for (uint32_t r = 0; r < h.size(); r++) {
        row.insert(row.end(), h[r].size(), r);
        column.insert(column.end(), h[r].begin(), h[r].end());
    }
    return tanner_cxx::code_ptr(tanner_cxx::checked(tanner_code_from_ones, h.size(), columns,
                                                    row.data(), column.data(), row.size()));
}

inline soft posteriors(const tanner_code *code, const soft &input, tanner_cxx::settings options)
{
    options.insert(
        {{"output", "posterior"}, {"span", "sent"}, {"precision", "float"}, {"early_stop", "off"}});
    return decode(code, input, options).values;
}

} // namespace support

#endif
