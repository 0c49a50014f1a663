// SPDX-License-Identifier: GPL-3.0-or-later
// The input is read as a recording of each kind, and its samples are surveyed.
#include "fuzz/targets.h"

#include "cxx/radio.h"
#include "recording/reader.h"

#include <cstring>

namespace fuzz
{

using namespace tanner_command;

namespace
{

void read_all(const recording_name &name, size_t size)
{
    succeeds([&] {
        iq_reader reader(name);
        require(reader.sample_rate().value_or(1) > 0, "a sample rate is positive");
        size_t samples = 0;
        while (const auto count = reader.read())
            samples += *count;
        require(2 * samples <= size, "each sample takes at least two bytes");
    });
}

// A survey needs more samples than an input holds, so they are repeated.
void survey_repeated(const std::string &input, const sample_format &format)
{
    std::string bytes;
    while (bytes.size() < 10000 * format.value_size)
        bytes += input;
    tanner_survey_sample_format(reinterpret_cast<const uint8_t *>(bytes.data()), bytes.size());
    std::vector<float> values(bytes.size() / format.value_size);
    format.to_floats(bytes.data(), values.size(), values.data());
    const tanner_cxx::survey_ptr survey(tanner_cxx::checked(tanner_survey_create, 4, 0, 0.5, 1e6));
    tanner_survey_push(survey.get(), values.data(), values.size() / 2);
    const char *const text = tanner_survey_examine(survey.get())->text;
    require(*text && !std::strstr(text, "nan") && !std::strstr(text, "inf"), "a finding has words");
}

} // namespace

void recordings(const std::string &input)
{
    const char *const formats[] = {"cf32", "cs16", "cs8", "cu8", "cf64", "cs32", "cu16"};
    const sample_format *const format =
        find_sample_format(formats[input.size() % std::size(formats)]);
    const scratch_file file(input);
    read_all({container::raw, format, file.path(), ""}, input.size());
    for (const container kind : {container::wav, container::sigmf_archive})
        read_all({kind, nullptr, file.path(), ""}, input.size());
    // Its own name could lead the metadata to any other descriptor of this process.
    if (input.find("dataset") == std::string::npos && input.find("\\u") == std::string::npos)
        read_all({container::sigmf, nullptr, file.path(), file.path()}, input.size());

    // A whole archive is longer than an input, so the input also fills one.
    const std::string padded = input + std::string(-input.size() % tar_block, '\0');
    const scratch_file archive(archive_header("a", ".sigmf-meta", input.size()) + padded +
                               archive_header("a", ".sigmf-data", input.size()) + padded);
    read_all({container::sigmf_archive, nullptr, archive.path(), ""}, input.size());
    // A survey takes a thousand times as long as the rest, so only one length gets it.
    if (input.size() == 513)
        survey_repeated(input, *format);
}

} // namespace fuzz
