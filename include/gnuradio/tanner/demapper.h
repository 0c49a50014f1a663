// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_DEMAPPER_H
#define GNURADIO_TANNER_DEMAPPER_H

#include <gnuradio/tanner/constellation.h>
#include <gnuradio/tanner/tunable.h>

#include <optional>

namespace gr::tanner
{

/** Turns symbols into log-likelihood ratios. Without a noise power it estimates that, and the gain.
 *  The options are demapping, window, noise_power_key, frame_start_key, burst_end_key and
 *  length_key. Tunable are demapping, and noise_power, which may be "auto". */
class GR_TANNER_API demapper : public tunable
{
public:
    using sptr = std::shared_ptr<demapper>;
    static sptr make(const constellation &points, std::optional<double> noise_power,
                     const option_map &options = {});

    /** The latest estimate, or a gain of 1 and the noise power that was set. */
    virtual tanner_level level() const = 0;
    /** Es/N0 at that level. */
    virtual double snr_db() const = 0;

    /** As the mapper's. Behind one that announces its changes, it waits for those. */
    virtual void set_constellation(const constellation &points) = 0;
};

} // namespace gr::tanner

#endif
