// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef GNURADIO_TANNER_CONSTELLATION_H
#define GNURADIO_TANNER_CONSTELLATION_H

#include <gnuradio/tanner/api.h>
#include <tanner/modem.h>

#include <complex>
#include <memory>
#include <string>
#include <vector>

namespace gr::tanner
{

/** A point for each label. It never changes, and copies share it. No constructor is explicit, so
 *  that a name or one of GNU Radio's objects will do wherever a constellation is asked for. */
class GR_TANNER_API constellation
{
public:
    constellation(const std::string &name);
    constellation(const char *name) : constellation(std::string(name)) {}

    /** Each point is `samples` numbers. Point i has the label labels[i], or i if there are none. */
    constellation(const std::vector<std::complex<float>> &points,
                  const std::vector<int> &labels = {}, size_t samples = 1);

    /** A gr::digital::constellation, labelled as GNU Radio's own soft decoder labels it. */
    template <class Stock>
    constellation(const std::shared_ptr<Stock> &stock)
        : constellation(stock->points(),
                        stock->apply_pre_diff_code() ? stock->pre_diff_code() : std::vector<int>(),
                        stock->dimensionality())
    {
    }

    /** For the functions of the C API. */
    const tanner_constellation *get() const { return d_points.get(); }

private:
    std::shared_ptr<const tanner_constellation> d_points;
};

} // namespace gr::tanner

#endif
