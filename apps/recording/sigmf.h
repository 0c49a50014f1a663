// SPDX-License-Identifier: GPL-3.0-or-later
// SigMF 1.0: the metadata of a recording, and the tar archive that may hold it and its samples.
#ifndef TANNER_APPS_RECORDING_SIGMF_H
#define TANNER_APPS_RECORDING_SIGMF_H

#include "formats.h"

namespace tanner_command
{

constexpr size_t most_metadata_bytes = 16 << 20, most_metadata_depth = 64;
constexpr size_t most_archive_members = 1000, tar_block = 512;

struct sigmf_metadata {
    const sample_format *format = nullptr;
    bool is_big_endian = false;
    std::optional<double> sample_rate;
    std::string dataset; // The samples' file, where it has a name of its own.
    uint64_t header_bytes = 0, trailing_bytes = 0;
};

struct file_part {
    uint64_t offset, size;
};

// Reads the metadata in a part of an open file. `label` names it in messages.
sigmf_metadata read_sigmf(int descriptor, file_part part, const std::string &label);
std::string sigmf_text(const sample_format &format, double sample_rate);

struct sigmf_archive {
    file_part metadata, samples;
};

// Refuses an archive that does not hold exactly one recording.
sigmf_archive index_archive(int descriptor, uint64_t size, const std::string &label);

// The block that stands before a file of the archive at `path`. `ending` is that file's.
std::string archive_header(const std::string &path, const char *ending, uint64_t size);

} // namespace tanner_command

#endif
