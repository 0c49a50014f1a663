// SPDX-License-Identifier: GPL-3.0-or-later
// The entry of libFuzzer. TANNER_FUZZ names the target.
#include "fuzz/targets.h"

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = std::getenv("TANNER_FUZZ");
    static const fuzz::target target = fuzz::targets().at(name ? name : "matrices");
    target({reinterpret_cast<const char *>(data), size});
    return 0;
}
