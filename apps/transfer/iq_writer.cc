// SPDX-License-Identifier: GPL-3.0-or-later
#include "iq_writer.h"

#include "cxx/driver/text.h"

#include <climits>
#include <cmath>

namespace tanner_command
{

using tanner_cxx::refuse;

iq_writer::iq_writer(owned_descriptor descriptor, const std::string &name)
    : d_name(name_recording(name, "cf32")), d_output(std::move(descriptor), name)
{
}

iq_writer::iq_writer(const recording_name &name, double sample_rate)
    : d_name(name), d_sample_rate(sample_rate), d_output(name.path)
{
    if (!d_name.format)
        d_name.format = find_sample_format(name.kind == container::wav ? "cs16" : "cf32");
    if (isatty(d_output.descriptor()))
        refuse(d_output.name(), " is a terminal; send the samples to a file or a pipe");
    const bool has_header = name.kind == container::wav || name.kind == container::sigmf_archive;
    if (has_header && !d_output.is_seekable())
        refuse(d_output.name(), " is not a regular file, and this format's header must be written "
                                "last; name a file, or use cf32, cs16, cs8 or cu8");
    if (name.kind == container::wav) {
        open_wav();
    } else if (name.kind == container::sigmf_archive) {
        d_output.end_at(tar_block);
    } else if (name.kind == container::sigmf) {
        const std::string text = sigmf_text(*d_name.format, sample_rate);
        d_metadata.emplace(name.metadata_path).write(text.data(), text.size());
    }
}

void iq_writer::open_wav()
{
    if (d_sample_rate != std::floor(d_sample_rate) || d_sample_rate > INT_MAX / 4.0)
        refuse("--sample-rate: a WAV file needs a whole number up to ", INT_MAX / 4);
    SF_INFO facts{0, static_cast<int>(d_sample_rate), 2, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 0, 0};
    d_wav.reset(sf_open_fd(dup(d_output.descriptor()), SFM_WRITE, &facts, SF_TRUE));
    if (!d_wav)
        throw tanner_cxx::file_error("cannot write " + d_output.name() + ": " +
                                     sf_strerror(nullptr));
}

void iq_writer::write(const float *samples, size_t count)
{
    d_bytes.resize(2 * count * d_name.format->value_size);
    d_name.format->from_floats(samples, 2 * count, d_bytes.data());
    d_size += d_bytes.size();
    if (!d_wav)
        return d_output.write(d_bytes.data(), d_bytes.size());
    if (d_size > UINT32_MAX - 64)
        refuse(d_output.name(),
               " would pass the 4 GiB that a WAV file can hold; use SigMF or cs16");
    const auto size = static_cast<sf_count_t>(d_bytes.size());
    if (sf_write_raw(d_wav.get(), d_bytes.data(), size) != size)
        throw tanner_cxx::file_error("cannot write " + d_output.name() + ": " +
                                     sf_strerror(d_wav.get()));
}

void iq_writer::publish()
{
    if (d_name.kind == container::raw || d_name.kind == container::sigmf)
        finish();
}

void iq_writer::finish_archive()
{
    const std::string text = sigmf_text(*d_name.format, d_sample_rate);
    const std::string rest = std::string(-d_size % tar_block, '\0') +
                             archive_header(d_name.path, ".sigmf-meta", text.size()) + text +
                             std::string(-text.size() % tar_block + 2 * tar_block, '\0');
    d_output.write(rest.data(), rest.size());
    d_output.write_at(0, archive_header(d_name.path, ".sigmf-data", d_size).data(), tar_block);
}

void iq_writer::finish()
{
    if (d_wav && sf_close(d_wav.release()) != 0)
        tanner_cxx::raise_errno("write", d_output.name());
    if (d_name.kind == container::sigmf_archive)
        finish_archive();
    d_output.publish();
    if (d_metadata)
        d_metadata->publish();
}

} // namespace tanner_command
