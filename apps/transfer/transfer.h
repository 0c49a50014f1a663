// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_TRANSFER_TRANSFER_H
#define TANNER_APPS_TRANSFER_TRANSFER_H

#include "byte_output.h"
#include "progress.h"
#include "udp.h"

#include <tanner/radio.h>

#include <map>
#include <memory>

namespace tanner_command
{

// Where data goes: to its offsets in a regular file, and otherwise in order as it comes.
struct data_output {
    explicit data_output(const std::string &name);

    bool is_seekable() const { return file && file->is_seekable(); }

    std::optional<byte_output> file;
    std::optional<udp_socket> udp;
};

// The packets of one transfer, and which of its bytes are missing.
class transfer
{
public:
    // Beyond so many gaps, the first is given up. This keeps the memory flat.
    static constexpr size_t most_gaps = 65536;

    // `label` goes before each message.
    transfer(std::shared_ptr<data_output> output, std::string label, progress &messages);

    void add(const tanner_radio_position &position, const uint8_t *data, size_t size);
    // For packets without a position, which follow each other.
    void append(const uint8_t *data, size_t size);
    // Says that data is missing behind what was appended.
    void note_loss(const char *what);

    bool has_ended() const { return d_size.has_value(); }
    bool is_whole() const { return has_ended() && d_gaps.empty() && !d_has_loss; }
    uint64_t bytes() const { return d_bytes; }
    // Names what is missing, and returns whether nothing is.
    bool finish();

private:
    void write(uint64_t offset, const uint8_t *data, size_t size);
    void fill_gaps(uint64_t offset, const uint8_t *data, size_t size);
    void give_up_gaps(size_t kept);

    std::shared_ptr<data_output> d_output;
    std::string d_label;
    progress &d_messages;
    std::map<uint64_t, uint64_t> d_gaps; // From the end of each to its first byte.
    uint64_t d_end = 0, d_bytes = 0;     // Behind the highest byte so far; all that were written.
    std::optional<uint64_t> d_size;
    bool d_has_positions = false, d_has_loss = false, d_is_contradicted = false;
};

} // namespace tanner_command

#endif
