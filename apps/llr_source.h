// SPDX-License-Identifier: GPL-3.0-or-later
// The IN of decode, as the values that its decoder takes.
#ifndef TANNER_APPS_LLR_SOURCE_H
#define TANNER_APPS_LLR_SOURCE_H

#include "streams.h"

#include "cxx/core.h"
#include "cxx/driver/llr_text.h"

namespace tanner_command
{

// The option `input`, with the types that only the command reads.
const tanner_option &input_flag();

class llr_source
{
public:
    // Takes the type from the decoder's options, and puts in its place the one that next() gives.
    static std::string take_type(tanner_cxx::settings &options);

    // Unless the values are `scaled`, they are expected in LLR units or their usual steps.
    llr_source(input_stream &in, std::string type, bool scaled);

    // Reads once, and returns false at the end. Values may come with that too.
    bool next();
    const void *values() const { return d_llrs.data(); }
    size_t count() const { return d_count; }

    // Adds those values to `llrs`, for a decoder that takes only floats.
    void append_floats(std::vector<float> &llrs) const;

    // At the end, refuses a value that was cut short.
    void check_end() const;

private:
    void inspect(std::string_view bytes);

    input_stream &d_in;
    const std::string d_type;
    const bool d_scaled;
    tanner_cxx::llr_text d_text;
    std::vector<float> d_llrs;
    size_t d_count = 0;
    std::vector<char> d_bytes; // For the types that are converted.
    std::string d_partial;     // The first bytes of a value.
    std::string d_sample;
    bool d_is_inspected = false;
};

} // namespace tanner_command

#endif
