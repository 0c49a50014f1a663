// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEMAPPER_H
#define GNURADIO_TANNER_DEMAPPER_H

#include <gnuradio/tanner/constellation.h>
#include <gnuradio/tanner/tunable.h>

#include <optional>

namespace gr::tanner
{

/** Turns complex symbols into log-likelihood ratios (LLRs), which are positive for 1. set_options()
 *  changes `demapping` and `noise_power`, which may be "auto". */
class GR_TANNER_API demapper : public tunable
{
public:
    using sptr = std::shared_ptr<demapper>;
    /** Creates the block.
     *  @param noise_power The mean of |noise|^2. Without it, the block estimates the noise power
     *      and the gain.
     *  @param options `demapping`, `window`, `noise_power_key`, `frame_start_key`, `burst_end_key`
     *      and `length_key`. */
    static sptr make(const constellation &points, std::optional<double> noise_power,
                     const option_map &options = {});

    /** Returns the latest estimate of the gain and the noise power, or a gain of 1 and the noise
     *  power that was set. */
    virtual tanner_level level() const = 0;
    /** Returns Es/N0 in dB at that level. */
    virtual double snr_db() const = 0;

    /** Changes the constellation, as mapper::set_constellation() does. If the mapper upstream
     *  announces its changes, this waits for the announcement. */
    virtual void set_constellation(const constellation &points) = 0;
};

} // namespace gr::tanner

#endif
