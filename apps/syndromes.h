// SPDX-License-Identifier: GPL-3.0-or-later
// The file of tanner decode --syndrome.
#ifndef TANNER_APPS_SYNDROMES_H
#define TANNER_APPS_SYNDROMES_H

#include "streams.h"

#include "cxx/core.h"

namespace tanner_command
{

class syndrome_file
{
public:
    syndrome_file(const std::string &path, const tanner_code *code);

    // A decoder that takes its syndromes from here, and must not outlive this.
    tanner_cxx::decoder_ptr make_decoder(const tanner_cxx::settings &options);
    // Why a syndrome could not be read, since the decoder's source must not throw.
    const std::exception_ptr &failure() const { return d_failure; }
    // Throws that, and refuses syndromes that are left over.
    void finish();

private:
    static const uint8_t *next(void *file) noexcept;

    const tanner_code *d_code;
    input_stream d_in;
    std::vector<uint8_t> d_syndrome;
    uint64_t d_frames = 0;
    std::exception_ptr d_failure;
};

} // namespace tanner_command

#endif
