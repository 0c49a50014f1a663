// SPDX-License-Identifier: GPL-3.0-or-later
#include "baseline.h"

#include <itpp/comm/ldpc.h>

#include <algorithm>
#include <vector>

namespace
{

// IT++ aborts at degrees outside these, and reserves room for the largest at every node.
constexpr uint32_t least_check_degree = 2, most_degree = 199;
constexpr size_t most_columns = 100000;

bool degrees_fit(const std::vector<uint32_t> &owners, size_t nodes, uint32_t least)
{
    std::vector<uint32_t> degrees(nodes);
    for (const uint32_t node : owners)
        degrees[node]++;
    return std::all_of(degrees.begin(), degrees.end(),
                       [&](uint32_t degree) { return degree >= least && degree <= most_degree; });
}

class itpp_baseline : public tanner_command::baseline
{
public:
    itpp_baseline(const tanner_code *code, const itpp::LDPC_Parity &matrix, int iterations)
        : d_code(code), d_decoder(&matrix, nullptr, false), d_llr(itpp::zeros(matrix.get_nvar()))
    {
        d_decoder.set_exit_conditions(iterations, false, false);
    }

    // For IT++ a positive value means 0.
    int decode(const float *soft, uint8_t *bits) override
    {
        const uint32_t *sent = tanner_code_sent_columns(d_code);
        for (size_t i = 0, n = tanner_code_n(d_code); i < n; i++)
            d_llr[static_cast<int>(sent[i])] = -soft[i];
        const int iterations = d_decoder.bp_decode(d_units.to_qllr(d_llr), d_posterior);
        const uint32_t *info = tanner_code_info_columns(d_code);
        for (size_t i = 0, k = tanner_code_k(d_code); i < k; i++)
            bits[i] = d_posterior[static_cast<int>(info[i])] < 0;
        return std::abs(iterations);
    }

private:
    const tanner_code *d_code;
    itpp::LDPC_Code d_decoder;
    itpp::LLR_calc_unit d_units;
    itpp::vec d_llr;
    itpp::QLLRvec d_posterior;
};

} // namespace

tanner_command::baseline *tanner_make_baseline(const tanner_code *code, int iterations)
{
    const size_t checks = tanner_code_checks(code), width = tanner_code_columns(code);
    std::vector<uint32_t> rows(tanner_code_ones(code)), columns(rows.size());
    tanner_code_list_ones(code, rows.data(), columns.data(), nullptr);
    if (std::max(checks, width) > most_columns || !degrees_fit(rows, checks, least_check_degree) ||
        !degrees_fit(columns, width, 1))
        return nullptr;
    itpp::LDPC_Parity matrix(static_cast<int>(checks), static_cast<int>(width));
    for (size_t i = 0; i < rows.size(); i++)
        matrix.set(static_cast<int>(rows[i]), static_cast<int>(columns[i]), 1);
    return new itpp_baseline(code, matrix, iterations);
}
