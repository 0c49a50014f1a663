// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/base/status.h"

#include "blocks/base/tags.h"

#include <gnuradio/logger.h>

#include <cmath>

namespace gr::tanner
{
namespace
{

constexpr double seconds_between_messages = 0.1;
constexpr uint64_t failures_that_unlock = 8;
constexpr uint64_t items_that_unlock = 4 * patience_items;

decoder_status with_rates(decoder_status now, const decoder_status &since, double seconds)
{
    const auto ratio = [&](uint64_t decoder_status::*part, double whole) {
        return whole > 0 ? static_cast<double>(now.*part - since.*part) / whole : NAN;
    };
    const auto frames = static_cast<double>(now.frames - since.frames);
    now.fer = ratio(&decoder_status::failures, frames);
    now.mean_iterations = ratio(&decoder_status::iterations, frames);
    now.channel_ber = ratio(&decoder_status::corrected_bits,
                            static_cast<double>(now.channel_bits - since.channel_bits));
    now.mbps = ratio(&decoder_status::bits, 1e6 * seconds);
    return now;
}

pmt::pmt_t as_message(const decoder_status &status, const pmt::pmt_t &block)
{
    pmt::pmt_t message = pmt::dict_add(pmt::make_dict(), pmt::mp("block"), block);
    message = pmt::acons(pmt::mp("locked"), pmt::from_bool(status.locked), message);
    for (const auto &[name, rate] : {std::pair{"fer", status.fer},
                                     {"mean_iterations", status.mean_iterations},
                                     {"channel_ber", status.channel_ber},
                                     {"mbps", status.mbps}})
        message = pmt::acons(pmt::intern(name), pmt::from_double(rate), message);
    for (const auto &[name, total] : {std::pair{"frames", status.frames},
                                      {"failures", status.failures},
                                      {"samples", status.samples},
                                      {"bits", status.bits},
                                      {"iterations", status.iterations},
                                      {"channel_bits", status.channel_bits},
                                      {"corrected_bits", status.corrected_bits}})
        message = pmt::acons(pmt::intern(name), from_count(total), message);
    return message;
}

} // namespace

decoder_block::decoder_block()
{
    message_port_register_out(d_status_port);
}

void decoder_block::note_input(size_t items)
{
    const std::lock_guard lock(d_status_mutex);
    if (!d_latest)
        d_latest = clock::now();
    d_totals.samples += items;
}

void decoder_block::count_frame(const decoded_frame &frame)
{
    const std::lock_guard lock(d_status_mutex);
    d_totals.frames++;
    d_totals.bits += frame.message_bits;
    d_totals.iterations += frame.iterations;
    if (frame.ok) {
        d_totals.channel_bits += frame.sent_bits;
        d_totals.corrected_bits += frame.corrected;
        d_totals.locked = true;
        d_failures_in_row = 0;
        d_samples_at_success = d_totals.samples;
    } else {
        d_totals.failures++;
        d_totals.locked &= ++d_failures_in_row < failures_that_unlock;
    }
}

void decoder_block::lose_lock()
{
    const std::lock_guard lock(d_status_mutex);
    d_totals.locked = false;
}

void decoder_block::after_input(bool has_ended)
{
    explain(has_ended);
    std::unique_lock lock(d_status_mutex);
    if (!d_latest)
        return;
    const clock::time_point now = clock::now();
    d_seconds += std::chrono::duration<double>(now - *d_latest).count();
    d_latest = now;
    d_totals.locked &= d_totals.samples - d_samples_at_success < items_that_unlock;
    const double seconds = d_seconds - d_published_seconds;
    const bool has_news = d_totals.samples != d_published.samples ||
                          d_totals.frames != d_published.frames ||
                          d_totals.locked != d_published.locked;
    if (!has_news || (!has_ended && seconds < seconds_between_messages))
        return;
    d_published = with_rates(d_totals, d_published, seconds);
    d_published_seconds = d_seconds;
    const decoder_status status = d_published;
    lock.unlock();
    if (!pmt::is_null(message_subscribers(d_status_port)))
        message_port_pub(d_status_port, as_message(status, alias_pmt()));
}

decoder_status decoder_block::totals() const
{
    const std::lock_guard lock(d_status_mutex);
    return with_rates(d_totals, {}, d_seconds);
}

void decoder_block::explain(bool has_ended)
{
    if (d_has_explained)
        return;
    const decoder_status now = totals();
    if (now.frames > now.failures) {
        d_has_explained = true;
    } else if (now.failures >= failures_to_explain) {
        d_has_explained = true;
        d_logger->warn("none of the first {:d} frames has decoded: {:s}", now.frames,
                       why_frames_fail());
    } else if (now.frames == 0 && now.samples >= (has_ended ? 1 : patience_items)) {
        const std::string reason = why_no_frames();
        d_has_explained = !reason.empty();
        if (d_has_explained)
            d_logger->warn("nothing was found in {:d} values: {:s}", now.samples, reason);
    }
}

std::string advice_on_llrs(const std::string &expected)
{
    return "the signal is too weak, or it is not " + expected +
           ", or its frames begin elsewhere and have no tag that says so, or the values are not "
           "scaled as LLRs, which scale=auto mends";
}

} // namespace gr::tanner
