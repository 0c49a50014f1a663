// SPDX-License-Identifier: GPL-3.0-or-later
#include "sigmf.h"

#include "cxx/driver/output_file.h"
#include "cxx/driver/text.h"

#define BOOST_BIND_GLOBAL_PLACEHOLDERS // Boost 1.74's own parser needs them.
#include <boost/property_tree/json_parser.hpp>

#include <unistd.h>

#include <filesystem>
#include <iomanip>
#include <numeric>

namespace tanner_command
{

using tanner_cxx::join;
using tanner_cxx::refuse;

namespace
{

using json = boost::property_tree::ptree;

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
constexpr bool is_fuzzed = true; // A fuzzer would not get past the checksums.
#else
constexpr bool is_fuzzed = false;
#endif

// Fields of a tar header.
constexpr size_t tar_name_size = 100, tar_size_at = 124, tar_size_size = 12, tar_sum_at = 148,
                 tar_sum_size = 8, tar_type_at = 156, tar_magic_at = 257;

std::string read_part(int descriptor, file_part part, const std::string &label)
{
    std::string bytes(part.size, '\0');
    const ssize_t count =
        pread(descriptor, bytes.data(), part.size, static_cast<off_t>(part.offset));
    if (count < 0)
        tanner_cxx::raise_errno("read", label);
    if (static_cast<size_t>(count) < part.size)
        refuse(label, " is cut short; copy it again");
    return bytes;
}

// The parser recurses, so deep brackets would overflow the stack.
void check_depth(const std::string &text, const std::string &label)
{
    size_t depth = 0;
    bool is_in_string = false;
    for (size_t i = 0; i < text.size(); i++) {
        if (is_in_string && text[i] == '\\')
            i++;
        else if (text[i] == '"')
            is_in_string = !is_in_string;
        else if (!is_in_string && (text[i] == '[' || text[i] == '{'))
            depth++;
        else if (!is_in_string && (text[i] == ']' || text[i] == '}') && depth > 0)
            depth--;
        if (depth > most_metadata_depth)
            refuse(label, " nests its brackets more than ", most_metadata_depth, " deep");
    }
}

json parse_json(const std::string &text, const std::string &label)
{
    check_depth(text, label);
    json tree;
    try {
        std::istringstream stream(text);
        read_json(stream, tree);
    } catch (const boost::property_tree::json_parser_error &error) {
        refuse(label, ':', error.line(), ": ", error.message(),
               "; SigMF metadata is JSON in UTF-8");
    }
    return tree;
}

std::optional<std::string> field(const json &object, const char *key, const std::string &label)
{
    if (object.count(key) > 1)
        refuse(label, ": ", key, " is given twice; keep one");
    const auto found = object.find(key);
    if (found == object.not_found() || found->second.data() == "null")
        return std::nullopt;
    return found->second.data();
}

uint64_t count_field(const json &object, const char *key, uint64_t usual, const std::string &label)
{
    const auto text = field(object, key, label);
    const auto count = text ? tanner_cxx::to_whole(*text) : usual;
    if (!count)
        refuse(label, ": ", key, " is '", *text, "'; use a whole number");
    return *count;
}

void read_datatype(sigmf_metadata &metadata, const std::string &datatype, const std::string &label)
{
    const std::string type = datatype.substr(0, datatype.find('_'));
    const std::string order = datatype.substr(type.size());
    metadata.format = find_sample_format(type + "_le");
    if (!metadata.format)
        metadata.format = find_sample_format(type);
    metadata.is_big_endian = order == "_be";
    if (!metadata.format || !(order.empty() || order == "_le" || order == "_be"))
        refuse(label, ": core:datatype is '", datatype,
               "'; use complex samples, such as cf32_le, ci16_le, ci8 or cu8");
}

unsigned tar_sum(std::string header)
{
    header.replace(tar_sum_at, tar_sum_size, tar_sum_size, ' ');
    return std::accumulate(header.begin(), header.end(), 0U, [](unsigned sum, char byte) {
        return sum + static_cast<uint8_t>(byte);
    });
}

// In octal, or behind a set top bit in base 256.
uint64_t tar_number(const std::string &text)
{
    if (static_cast<uint8_t>(text[0]) < 0x80)
        return std::strtoull(text.c_str(), nullptr, 8);
    return std::accumulate(text.begin() + 1, text.end(), uint64_t{0}, [](uint64_t sum, char byte) {
        return sum << 8 | static_cast<uint8_t>(byte);
    });
}

// A value from the records of a POSIX extended header, which hold long names and large sizes.
std::optional<std::string> pax_value(const std::string &records, const std::string &key)
{
    const size_t found = records.find(' ' + key + '=');
    if (found == std::string::npos)
        return std::nullopt;
    const size_t first = found + key.size() + 2;
    return records.substr(first, records.find('\n', first) - first);
}

} // namespace

sigmf_metadata read_sigmf(int descriptor, file_part part, const std::string &label)
{
    if (part.size > most_metadata_bytes)
        refuse(label, " has ", part.size, " bytes of metadata; at most ", most_metadata_bytes,
               " are read, so leave out its annotations");
    const json tree = parse_json(read_part(descriptor, part, label), label), none;
    const json &global = tree.get_child("global", none);
    sigmf_metadata metadata;
    const auto datatype = field(global, "core:datatype", label);
    if (!datatype)
        refuse(label, " has no core:datatype under \"global\", which SigMF requires");
    read_datatype(metadata, *datatype, label);
    if (const auto rate = field(global, "core:sample_rate", label)) {
        metadata.sample_rate = tanner_cxx::to_number(*rate);
        if (!metadata.sample_rate || *metadata.sample_rate <= 0)
            refuse(label, ": core:sample_rate is '", *rate, "'; use a number above 0");
    }
    if (const uint64_t channels = count_field(global, "core:num_channels", 1, label); channels != 1)
        refuse(label, " has ", channels, " channels; use a recording of one");
    metadata.dataset = field(global, "core:dataset", label).value_or("");
    if (metadata.dataset.find('/') != std::string::npos)
        refuse(label, ": core:dataset is '", metadata.dataset, "'; name a file in the same folder");
    metadata.trailing_bytes = count_field(global, "core:trailing_bytes", 0, label);
    bool is_first = true;
    for (const auto &[key, capture] : tree.get_child("captures", none)) {
        const uint64_t bytes = count_field(capture, "core:header_bytes", 0, label);
        if (bytes > 0 && !is_first)
            refuse(label, " has core:header_bytes between its samples; only the first capture may");
        metadata.header_bytes += bytes;
        is_first = false;
    }
    return metadata;
}

std::string sigmf_text(const sample_format &format, double sample_rate)
{
    return join(std::setprecision(15), R"({
    "global": {
        "core:datatype": ")",
                format.sigmf_name, R"(",
        "core:sample_rate": )",
                sample_rate, R"(,
        "core:version": "1.0.0",
        "core:recorder": "tanner send"
    },
    "captures": [{"core:sample_start": 0}],
    "annotations": []
}
)");
}

sigmf_archive index_archive(int descriptor, uint64_t size, const std::string &label)
{
    std::optional<file_part> metadata, samples;
    std::string extension; // What the member before says about the next.
    uint64_t offset = 0;
    for (size_t members = 0; offset < size; members++) {
        if (members == most_archive_members)
            refuse(label, " holds more than ", members, " files; unpack it with tar");
        const std::string header = read_part(descriptor, {offset, tar_block}, label);
        if (header.find_first_not_of('\0') == std::string::npos)
            break;
        if (!is_fuzzed && tar_number(header.substr(tar_sum_at, tar_sum_size)) != tar_sum(header))
            refuse(label, " is no plain tar file at byte ", offset,
                   ", as a SigMF archive must be; if it is compressed, unpack it");
        const auto long_size = tanner_cxx::to_whole(pax_value(extension, "size").value_or(""));
        const file_part part{offset + tar_block, long_size.value_or(tar_number(
                                                     header.substr(tar_size_at, tar_size_size)))};
        if (part.size > size - part.offset)
            refuse(label, " is cut short; copy it again");
        const std::filesystem::path name =
            pax_value(extension, "path").value_or(header.substr(0, tar_name_size)).c_str();
        const char type = header[tar_type_at];
        extension.clear();
        if ((type == 'x' || type == 'L') && part.size <= most_metadata_bytes)
            extension = (type == 'L' ? " path=" : "") + read_part(descriptor, part, label);
        // macOS adds a file "._NAME" for each NAME.
        const bool is_file =
            (type == '0' || type == '\0') && name.filename().string().find("._") != 0;
        for (const auto &[ending, found] :
             {std::pair{".sigmf-meta", &metadata}, {".sigmf-data", &samples}})
            if (is_file && name.extension() == ending && std::exchange(*found, part))
                refuse(label, " holds several recordings; unpack it with tar, and name one");
        offset = part.offset + (part.size + tar_block - 1) / tar_block * tar_block;
    }
    if (!metadata || !samples)
        refuse(label, " holds no ", metadata ? ".sigmf-data" : ".sigmf-meta", " file");
    return {*metadata, *samples};
}

std::string archive_header(const std::string &path, const char *ending, uint64_t size)
{
    const std::string stem = std::filesystem::path(path).stem();
    const std::string base = 2 * stem.size() + 12 < tar_name_size ? stem : "recording";
    std::string header(tar_block, '\0');
    const auto put = [&](size_t offset, const std::string &text) {
        header.replace(offset, text.size(), text);
    };
    const auto octal = [](uint64_t number, int digits) {
        return join(std::oct, std::setfill('0'), std::setw(digits), number);
    };
    put(0, join(base, '/', base, ending));
    put(tar_name_size, join("0000644", '\0', "0000000", '\0', "0000000"));
    put(tar_size_at + tar_size_size, octal(0, 11));
    if (size >> 33 == 0) {
        put(tar_size_at, octal(size, 11));
    } else {
        header[tar_size_at] = '\x80';
        for (size_t i = 0; i < sizeof size; i++)
            header[tar_size_at + tar_size_size - 1 - i] = static_cast<char>(size >> 8 * i);
    }
    header[tar_type_at] = '0';
    put(tar_magic_at, join("ustar", '\0', "00"));
    put(tar_sum_at, join(octal(tar_sum(header), 6), '\0', ' '));
    return header;
}

} // namespace tanner_command
