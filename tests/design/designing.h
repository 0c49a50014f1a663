// SPDX-License-Identifier: GPL-3.0-or-later
// What the tests of thresholds, degrees, block codes and patterns share.
#ifndef TANNER_TESTS_DESIGNING_H
#define TANNER_TESTS_DESIGNING_H

#include "support/support.h"

#include "cxx/design.h"

#include <vector>

namespace support
{

// One finished run.
class designed
{
public:
    designed(const std::string &task, const tanner_cxx::settings &options,
             const tanner_code *code = nullptr)
        : d_design(tanner_cxx::make_design(task, options))
    {
        tanner_error err{};
        const tanner_outcome outcome =
            tanner_design_run(d_design.get(), code, nullptr, nullptr, &err);
        if (outcome == TANNER_FAILED)
            tanner_cxx::raise(err);
        warning = outcome == TANNER_WARNING ? err.message : "";
        made.reset(tanner_design_take_code(d_design.get()));
    }

    double operator[](const char *key) const { return tanner_design_number(d_design.get(), key); }

    std::string text(const char *key) const
    {
        const char *found = tanner_design_text(d_design.get(), key);
        return found ? found : "";
    }

    std::vector<double> list(const char *key) const
    {
        size_t count = 0;
        const double *values = tanner_design_list(d_design.get(), key, &count);
        return {values, values + count};
    }

    std::string warning;
    tanner_cxx::code_ptr made;

private:
    tanner_cxx::design_ptr d_design;
};

// Asserts that a task refuses these options, with each of `words` in its message.
inline void refused(const char *task, const tanner_cxx::settings &options,
                    std::initializer_list<std::string> words, const tanner_code *code = nullptr)
{
    assert_refused([&] { designed(task, options, code); }, words);
}

// The columns of each row of a block code.
inline std::vector<std::vector<uint32_t>> rows_of(const tanner_code *code)
{
    std::vector<uint32_t> row(tanner_code_ones(code)), column(row.size());
    tanner_code_list_ones(code, row.data(), column.data(), nullptr);
    std::vector<std::vector<uint32_t>> rows(tanner_code_checks(code));
    for (size_t i = 0; i < row.size(); i++)
        rows[row[i]].push_back(column[i]);
    return rows;
}

inline tanner_counts count_errors_at(const tanner_code *code, double ebn0_db, uint64_t frames,
                                     const tanner_cxx::settings &options = {})
{
    using namespace tanner_cxx;
    const simulator_ptr simulator(
        checked(tanner_simulator_create, code, "awgn", make_options(options).get()));
    checked(tanner_channel_set, tanner_simulator_channel(simulator.get()), TANNER_AXIS_EBN0,
            ebn0_db);
    return *tanner_simulator_run(simulator.get(), 77, 0, frames, nullptr, nullptr);
}

} // namespace support

#endif
