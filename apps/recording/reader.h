// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_RECORDING_READER_H
#define TANNER_APPS_RECORDING_READER_H

#include "descriptor.h"
#include "sigmf.h"

#include "cxx/core.h"

#include <sndfile.h>

#include <vector>

namespace tanner_command
{

using wav_ptr = std::unique_ptr<SNDFILE, tanner_cxx::deleter<sf_close>>;

// Reads samples of any format, from a file or as they come through a pipe.
class iq_reader
{
public:
    static constexpr size_t most_samples = 1 << 15; // Of one read().

    explicit iq_reader(const recording_name &name);
    // For cf32.
    iq_reader(owned_descriptor descriptor, std::string name);

    // Returns the number of samples(), which may be 0, or nothing at the end. It does not wait if
    // descriptor() is readable.
    std::optional<size_t> read();
    const float *samples() const { return d_samples.data(); }

    const std::string &name() const { return d_name; }
    int descriptor() const { return d_descriptor.get(); }
    std::optional<double> sample_rate() const { return d_sample_rate; }
    const char *format_name() const { return d_wav ? "wav" : d_format->name; }
    // Some of the raw bytes so far, the first that are not all alike, for guessing their format.
    const std::vector<uint8_t> &specimen() const { return d_specimen; }
    // At the end, the bytes of an unfinished sample.
    size_t stray_bytes() const { return d_held; }

private:
    void open_wav();
    void open_sigmf(const recording_name &name);
    std::optional<size_t> read_wav();
    void keep_specimen(size_t count);

    std::string d_name;
    owned_descriptor d_descriptor;
    wav_ptr d_wav;
    const sample_format *d_format = find_sample_format("cf32");
    bool d_is_big_endian = false;
    std::optional<double> d_sample_rate;
    uint64_t d_position = 0, d_size = UINT64_MAX; // In bytes of samples.
    size_t d_held = 0;
    std::vector<uint8_t> d_bytes, d_specimen;
    std::vector<float> d_samples = std::vector<float>(2 * most_samples);
};

} // namespace tanner_command

#endif
