// SPDX-License-Identifier: GPL-3.0-or-later
// Another decoder, as the benchmark sees it. Each lives in a module that only the benchmark loads.
#ifndef TANNER_APPS_BASELINE_H
#define TANNER_APPS_BASELINE_H

#include <tanner/code.h>

namespace tanner_command
{

class baseline
{
public:
    virtual ~baseline() = default;
    // Decodes one frame of n LLRs into k bits, and returns the iterations done.
    virtual int decode(const float *soft, uint8_t *bits) = 0;
    virtual bool gives_message() const { return true; }
};

} // namespace tanner_command

// For a block code, which must outlive the result. NULL if the decoder cannot hold it.
TANNER_API tanner_command::baseline *tanner_make_baseline(const tanner_code *code, int iterations);

#endif
