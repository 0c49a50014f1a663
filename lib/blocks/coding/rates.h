// SPDX-License-Identifier: GPL-3.0-or-later
// The rates of codes and puncture masks as exact fractions.
#ifndef TANNER_BLOCKS_CODING_RATES_H
#define TANNER_BLOCKS_CODING_RATES_H

#include "cxx/core.h"

#include <gnuradio/logger.h>
#include <gnuradio/tanner/code.h>
#include <gnuradio/tanner/options.h>

namespace gr::tanner
{

// One period of a puncture mask: `sent` bits of `length`.
struct mask_period {
    uint64_t sent, length;
};

inline mask_period period_of(const tanner_pattern *pattern)
{
    const size_t length = tanner_pattern_length(pattern);
    return {tanner_pattern_index(pattern, length), length};
}

inline std::string mask_in(const option_map &options)
{
    const auto mask = options.find("puncture");
    return mask == options.end() ? "" : mask->second;
}

inline mask_period period_of(const option_map &options)
{
    const std::string mask = mask_in(options);
    return mask.empty() ? mask_period{1, 1} : period_of(tanner_cxx::make_pattern(mask).get());
}

// Tells one code from another in a tag. Codes that differ in their columns can share a name.
inline std::string label_of(const code &named)
{
    const tanner_code *const core = named.get();
    char digits[65];
    tanner_code_fingerprint(core, digits);
    std::string content = digits;
    content.append(reinterpret_cast<const char *>(tanner_code_info_columns(core)),
                   tanner_code_k(core) * sizeof(uint32_t));
    content.append(reinterpret_cast<const char *>(tanner_code_sent_columns(core)),
                   tanner_code_n(core) * sizeof(uint32_t));
    return fmt::format("{} #{:08x}", tanner_code_name(core),
                       static_cast<uint32_t>(std::hash<std::string>()(content)));
}

inline code code_labelled(const std::string &label)
{
    code named(label.substr(0, label.rfind(" #")));
    if (label_of(named) != label)
        throw std::invalid_argument("it is not what its name opens; give it to set_code() first");
    return named;
}

inline void warn_of_mask(const code &code, const std::string &mask)
{
    if (tanner_error err{}; tanner_mask_check(code.get(), mask.c_str(), &err) == TANNER_WARNING)
        logger("tanner").warn("{:s}", err.message);
}

inline tanner_cxx::encoder_ptr make_checked_encoder(const code &code, const option_map &options)
{
    auto encoder = tanner_cxx::make_encoder(code.get(), options);
    if (options.count("puncture"))
        warn_of_mask(code, options.at("puncture"));
    return encoder;
}

// Message bits and bits sent, in proportion.
struct code_rate {
    uint64_t message, sent;
};

inline code_rate rate_of(const code &code, const option_map &options)
{
    const mask_period mask = period_of(options);
    return {tanner_code_k(code.get()) * mask.length, tanner_code_n(code.get()) * mask.sent};
}

} // namespace gr::tanner

#endif
