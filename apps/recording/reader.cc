// SPDX-License-Identifier: GPL-3.0-or-later
#include "reader.h"

#include "cxx/driver/text.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

namespace tanner_command
{

using tanner_cxx::refuse;

namespace
{

constexpr size_t specimen_size = 1 << 15;

// The format that holds a WAV file's values at their size, or null.
const sample_format *wav_values(int format)
{
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_U8:
        return find_sample_format("cu8");
    case SF_FORMAT_PCM_16:
        return find_sample_format("cs16");
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
        return find_sample_format("cf32");
    case SF_FORMAT_DOUBLE:
        return find_sample_format("cf64");
    default:
        return nullptr;
    }
}

uint64_t size_of_sigmf(int descriptor, const std::string &name)
{
    const auto size = regular_size(descriptor);
    if (!size)
        refuse(name, " is not a regular file, as SigMF needs");
    return *size;
}

} // namespace

iq_reader::iq_reader(owned_descriptor descriptor, std::string name)
    : d_name(std::move(name)), d_descriptor(std::move(descriptor))
{
}

iq_reader::iq_reader(const recording_name &name) : d_name(input_name(name.path))
{
    if (name.kind == container::sigmf || name.kind == container::sigmf_archive)
        open_sigmf(name);
    else
        d_descriptor = open_input(name.path);
    if (isatty(descriptor()))
        refuse(d_name, " is a terminal; give samples from a file or a pipe");
    if (name.kind == container::wav)
        open_wav();
    else if (name.format)
        d_format = name.format;
}

void iq_reader::open_wav()
{
    // libsndfile would try dozens of other formats, each with a parser of its own.
    char magic[4] = {};
    if (pread(descriptor(), magic, sizeof magic, lseek(descriptor(), 0, SEEK_CUR)) >= 0 &&
        std::memcmp(magic, "RIFF", 4) != 0 && std::memcmp(magic, "RF64", 4) != 0)
        refuse(d_name, " is not a WAV file; if it holds raw samples, say which with --iq-format");
    SF_INFO facts{};
    // It closes the descriptor when it fails, whatever it is told.
    d_wav.reset(sf_open_fd(dup(descriptor()), SFM_READ, &facts, SF_TRUE));
    if (!d_wav)
        refuse(d_name, " cannot be read as a WAV file: ", sf_strerror(nullptr));
    if (facts.channels != 2)
        refuse(d_name, " has ", facts.channels, facts.channels == 1 ? " channel" : " channels",
               "; use two, with I on the left and Q on the right");
    d_format = wav_values(facts.format);
    if (!d_format)
        refuse(d_name, " is compressed; use a WAV file of plain integers or floats");
    d_sample_rate = facts.samplerate;
}

void iq_reader::open_sigmf(const recording_name &name)
{
    sigmf_metadata metadata;
    file_part samples{};
    if (name.kind == container::sigmf_archive) {
        d_descriptor = open_input(name.path);
        const auto parts = index_archive(descriptor(), size_of_sigmf(descriptor(), d_name), d_name);
        metadata = read_sigmf(descriptor(), parts.metadata, d_name);
        samples = parts.samples;
    } else {
        // With --iq-format, the samples can do without their metadata.
        if (!name.format || access(name.metadata_path.c_str(), F_OK) == 0) {
            const auto file = open_input(name.metadata_path);
            metadata = read_sigmf(file.get(), {0, size_of_sigmf(file.get(), name.metadata_path)},
                                  name.metadata_path);
        }
        if (!metadata.dataset.empty())
            d_name = std::filesystem::path(name.path).parent_path() / "." / metadata.dataset;
        d_descriptor = open_input(d_name);
        samples = {0, size_of_sigmf(descriptor(), d_name)};
    }
    if (metadata.header_bytes > samples.size ||
        metadata.trailing_bytes > samples.size - metadata.header_bytes)
        refuse(d_name, " has ", samples.size, " bytes, fewer than its metadata says to skip");
    lseek(descriptor(), static_cast<off_t>(samples.offset + metadata.header_bytes), SEEK_SET);
    d_size = samples.size - metadata.header_bytes - metadata.trailing_bytes;
    d_format = metadata.format;
    d_is_big_endian = metadata.is_big_endian && !name.format;
    d_sample_rate = metadata.sample_rate;
}

std::optional<size_t> iq_reader::read_wav()
{
    // libsndfile waits until it has all that it is asked for.
    const size_t wanted =
        regular_size(descriptor())
            ? most_samples
            : std::clamp<size_t>(waiting_bytes(descriptor()) / 2 / d_format->value_size, 1,
                                 most_samples);
    const sf_count_t count =
        sf_readf_float(d_wav.get(), d_samples.data(), static_cast<sf_count_t>(wanted));
    if (sf_error(d_wav.get()))
        throw tanner_cxx::file_error("cannot read " + d_name + ": " + sf_strerror(d_wav.get()));
    return count > 0 ? std::optional(static_cast<size_t>(count)) : std::nullopt;
}

// `count` new bytes stand behind those that are held.
void iq_reader::keep_specimen(size_t count)
{
    const uint8_t *first = &d_bytes[d_held], *const end = first + count;
    if (d_specimen.empty()) {
        first += std::min<size_t>(-d_position % 8, count);
        if (first == end || std::equal(first + 1, end, first))
            return;
    }
    d_specimen.insert(d_specimen.end(), first,
                      first + std::min<size_t>(end - first, specimen_size - d_specimen.size()));
}

std::optional<size_t> iq_reader::read()
{
    if (d_wav)
        return read_wav();
    const size_t value_size = d_format->value_size;
    d_bytes.resize(2 * most_samples * value_size);
    const ssize_t got = ::read(descriptor(), &d_bytes[d_held],
                               std::min<uint64_t>(d_bytes.size() - d_held, d_size - d_position));
    if (got < 0 && errno != EINTR && errno != EAGAIN)
        tanner_cxx::raise_errno("read", d_name);
    if (got <= 0)
        return got < 0 ? std::optional<size_t>(0) : std::nullopt;
    const auto fresh = static_cast<size_t>(got);
    keep_specimen(fresh);
    d_position += fresh;

    const size_t count = (d_held + fresh) / (2 * value_size), used = 2 * count * value_size;
    for (size_t i = 0; d_is_big_endian && i < used; i += value_size)
        std::reverse(&d_bytes[i], &d_bytes[i] + value_size);
    d_format->to_floats(d_bytes.data(), 2 * count, d_samples.data());
    d_held = d_held + fresh - used;
    std::memmove(d_bytes.data(), d_bytes.data() + used, d_held);
    return count;
}

} // namespace tanner_command
