// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_IQ_WRITER_H
#define TANNER_APPS_TRANSFER_IQ_WRITER_H

#include "byte_output.h"

#include "recording/reader.h"

namespace tanner_command
{

// Writes samples in any format. A named file replaces an older one at finish() or publish().
class iq_writer
{
public:
    iq_writer(const recording_name &name, double sample_rate);
    // For cf32.
    iq_writer(owned_descriptor descriptor, const std::string &name);

    void write(const float *samples, size_t count);
    // Lets others read the samples as they come, where the format allows that.
    void publish();
    void finish();

private:
    void open_wav();
    void finish_archive();

    recording_name d_name;
    double d_sample_rate = 0;
    byte_output d_output;
    std::optional<byte_output> d_metadata;
    wav_ptr d_wav;
    uint64_t d_size = 0; // Of the samples, in bytes.
    std::vector<uint8_t> d_bytes;
};

} // namespace tanner_command

#endif
