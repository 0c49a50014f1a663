// SPDX-License-Identifier: GPL-3.0-or-later
// The types in which other programs store LLRs, and a guess at a file's type from its bytes.
#ifndef TANNER_CXX_DRIVER_LLR_TYPES_H
#define TANNER_CXX_DRIVER_LLR_TYPES_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tanner_cxx
{

// The bytes in one value of a type, named as the flag --input names it; 1 for text.
size_t llr_size(const std::string &type);

// Appends whole values of float64, int16 or uint8 as LLRs. The integers have the steps of int8.
void widen_llrs(const std::string &type, std::string_view bytes, std::vector<float> &llrs);

// The first so many bytes of a file are enough for the next function.
constexpr size_t llr_sample_size = 4096;

// If the first bytes of a file are plainly not of `type`, says what they seem to be and what would
// work, as the rest of a sentence about the file.
std::optional<std::string> llr_type_mismatch(const std::string &type, std::string_view bytes);

// Whether int16 values vary, but nearly all lie far above where the decoder clips them.
bool is_clipped_int16(std::string_view bytes);

} // namespace tanner_cxx

#endif
