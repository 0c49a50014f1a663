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

/** A set of signal points, each with a label of bits. It never changes, so copies share the points.
 *  The conversions are implicit, so a name or one of GNU Radio's objects can be passed wherever a
 *  constellation is expected. */
class GR_TANNER_API constellation
{
public:
    /** Opens a built-in constellation, such as "16qam". */
    constellation(const std::string &name);
    /** Does the same for a C string. */
    constellation(const char *name) : constellation(std::string(name)) {}

    /** Makes a constellation from points that each consist of `samples` complex numbers. Point i
     *  has the label `labels[i]`, or i if there are no labels. */
    constellation(const std::vector<std::complex<float>> &points,
                  const std::vector<int> &labels = {}, size_t samples = 1);

    /** Copies a gr::digital::constellation, with the labels that GNU Radio's own soft decoder
     *  uses. */
    template <class Stock>
    constellation(const std::shared_ptr<Stock> &stock)
        : constellation(stock->points(),
                        stock->apply_pre_diff_code() ? stock->pre_diff_code() : std::vector<int>(),
                        stock->dimensionality())
    {
    }

    /** Returns the constellation for the functions of the C API. This object keeps ownership. */
    const tanner_constellation *get() const { return d_points.get(); }

private:
    std::shared_ptr<const tanner_constellation> d_points;
};

} // namespace gr::tanner

#endif
