// SPDX-License-Identifier: GPL-3.0-or-later
// The formats of samples, and which of them a file's name stands for.
#ifndef TANNER_APPS_RECORDING_FORMATS_H
#define TANNER_APPS_RECORDING_FORMATS_H

#include <cstdint>
#include <optional>
#include <string>

namespace tanner_command
{

// Interleaved I and Q, little-endian. As floats, full scale is 1.
struct sample_format {
    const char *name, *sigmf_name;
    size_t value_size;
    void (*to_floats)(const void *values, size_t count, float *floats);
    void (*from_floats)(const float *floats, size_t count, void *values);
};

// By either of its names, or null.
const sample_format *find_sample_format(const std::string &name);

// All that --iq-format takes, with commas between.
std::string iq_format_names();

enum class container { raw, wav, sigmf, sigmf_archive };

struct recording_name {
    container kind = container::raw;
    const sample_format *format = nullptr; // Null if the name and the flag leave it open.
    std::string path;                      // Of the samples.
    std::string metadata_path;             // Of a pair of SigMF files.
};

// `format` is the value of --iq-format. With SigMF's endings it only sets the samples' format.
recording_name name_recording(const std::string &path, const std::optional<std::string> &format);

} // namespace tanner_command

#endif
