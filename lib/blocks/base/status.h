// SPDX-License-Identifier: GPL-3.0-or-later
// What every decoder tells of itself: status(), the port `status`, and why it finds nothing.
#ifndef TANNER_BLOCKS_BASE_STATUS_H
#define TANNER_BLOCKS_BASE_STATUS_H

#include "blocks/base/scheduler.h"

#include <gnuradio/tanner/status.h>

#include <chrono>
#include <optional>

namespace gr::tanner
{

// A block that has found nothing says why after so many input items, or frames that fail.
constexpr uint64_t patience_items = 1 << 21, failures_to_explain = 16;

struct decoded_frame {
    bool ok;
    uint32_t iterations, corrected;
    uint64_t message_bits, sent_bits;
};

// The block calls note_input() before it decodes, count_frame() for each frame, and then
// after_input(). It also calls that in forecast(), which is all that runs while the input pauses.
// A converter makes every call but count_frame() itself.
class decoder_block : virtual public scheduled_block
{
protected:
    decoder_block();

    void note_input(size_t items) final;
    void count_frame(const decoded_frame &frame);
    void after_input(bool has_ended) final;
    // For a block that knows of the loss before its frames fail.
    void lose_lock();
    decoder_status totals() const;

    // What to check when every frame so far has failed.
    virtual std::string why_frames_fail() const = 0;
    // The same for a block that searches for its frames and has met none. Empty if it may yet.
    virtual std::string why_no_frames() const { return ""; }

private:
    using clock = std::chrono::steady_clock;

    void explain(bool has_ended);

    // A lock of its own, so that a getter never waits for the decoder.
    mutable std::mutex d_status_mutex;
    decoder_status d_totals{}, d_published{};
    double d_seconds = 0, d_published_seconds = 0;
    std::optional<clock::time_point> d_latest;
    uint64_t d_failures_in_row = 0, d_samples_at_success = 0;
    bool d_has_explained = false;
    const pmt::pmt_t d_status_port = pmt::mp("status");
};

// Implements the status() of an interface.
template <class Interface>
class reporting : public Interface, public decoder_block
{
public:
    decoder_status status() const final { return totals(); }
};

// The usual answer of why_frames_fail(), for a decoder of LLRs.
std::string advice_on_llrs(const std::string &expected);

} // namespace gr::tanner

#endif
