// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/tanner/demapper.h>
#include <gnuradio/tanner/mapper.h>

#include "blocks/base/control.h"
#include "blocks/base/frames.h"
#include "cxx/collector.h"
#include "cxx/modem.h"

#include <deque>

namespace gr::tanner
{
namespace
{

using tanner_cxx::checked;

tanner_cxx::constellation_ptr from_points(const std::vector<gr_complex> &points,
                                          const std::vector<int> &labels, size_t samples)
{
    const size_t count = points.size() / std::max<size_t>(samples, 1);
    if (count * samples != points.size() || (!labels.empty() && labels.size() != count))
        throw std::invalid_argument(
            fmt::format("constellation: found {} numbers, {} to a point, and {} labels; give whole "
                        "points, and a label for each or none",
                        points.size(), samples, labels.size()));
    return tanner_cxx::constellation_ptr(
        checked(tanner_constellation_create, reinterpret_cast<const float *>(points.data()), count,
                samples, labels.empty() ? nullptr : labels.data()));
}

size_t bits_of(const constellation &points)
{
    return tanner_constellation_bits(points.get());
}

size_t samples_of(const constellation &points)
{
    return tanner_constellation_samples(points.get());
}

// Tells one constellation from another in a tag.
std::string label_of_points(const constellation &points)
{
    const char *const kind = tanner_constellation_kind(points.get());
    for (size_t i = 0; const char *builtin = tanner_constellation_name(i); i++)
        if (std::string_view(kind) == builtin)
            return kind;
    const std::string_view bytes(
        reinterpret_cast<const char *>(tanner_constellation_points(points.get())),
        sizeof(gr_complex) * samples_of(points) << bits_of(points));
    return fmt::format("{} ({:x})", kind, std::hash<std::string_view>()(bytes));
}

// What the two ends share: a constellation that can change, and packets.
template <class Interface>
class symbol_converter : public Interface, public converter
{
public:
    void set_constellation(const constellation &points) final
    {
        const std::lock_guard lock(d_mutex);
        request_change("constellation", label_of_points(points), adopting(points));
    }

protected:
    template <class... Arguments>
    symbol_converter(size_t output_item_size, uint64_t produced, uint64_t consumed,
                     const constellation &points, const pmt::pmt_t &length_key,
                     Arguments... arguments)
        : Interface(arguments...), converter(output_item_size, produced, consumed),
          d_points(points), d_length_key(length_key)
    {
        d_live.add("constellation", label_of_points(points), adopting(points),
                   [this](const std::string &name) { return adopting(name); });
    }

    // A stream that ends forgets its length, so this comes after the other tags that end one.
    void obey_lengths()
    {
        obey_tags(d_length_key, [this](const pmt::pmt_t &value) {
            end_stream();
            d_length = length_in(value);
        });
    }

    // Makes what depends on the points, which then replace d_points.
    virtual void prepare(const constellation &points) = 0;
    virtual size_t symbol_items() const = 0;

    constellation d_points;
    const pmt::pmt_t d_length_key;
    uint64_t d_length = 0; // Of the present packet.

private:
    live_settings::action adopting(const constellation &points)
    {
        return [this, points] {
            prepare(points);
            d_points = points;
        };
    }

    uint64_t items_to_boundary(uint64_t position) const final
    {
        return position < d_length ? d_length - position
                                   : (symbol_items() - position % symbol_items()) % symbol_items();
    }
};

class mapper_impl : public symbol_converter<mapper>
{
public:
    mapper_impl(const constellation &points, option_reader options)
        : gr::block("tanner_mapper", stream_of<uint8_t>(), stream_of<gr_complex>()),
          symbol_converter(sizeof(gr_complex), samples_of(points), bits_of(points), points,
                           options.key("length", "")),
          d_bits(bits_of(points))
    {
        obey_stream_tags(options);
        obey_lengths();
        if (options.is_on("announce"))
            announce_changes();
        options.refuse_the_rest();
    }

private:
    void prepare(const constellation &points) override
    {
        d_bits = grouper<uint8_t>(bits_of(points));
    }
    size_t symbol_items() const override { return d_bits.size(); }

    void map(const uint8_t *bits, size_t count)
    {
        tanner_error err{};
        const auto symbols = static_cast<float *>(append(count * samples_of(d_points)));
        if (!tanner_map(d_points.get(), bits, count, symbols, &err))
            log_fault(TANNER_FAILED, err);
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        d_bits.push(items, count, [this](auto... whole) { map(whole...); });
        if (position + count == d_length)
            finish(nullptr);
    }

    tanner_outcome finish(tanner_error *) override
    {
        d_bits.fill([this](auto... whole) { map(whole...); });
        d_length = 0;
        return TANNER_DONE;
    }

    uint64_t output_index(uint64_t position) const override
    {
        return position / d_bits.size() * samples_of(d_points);
    }

    bool pass_tag(tag_t &tag, uint64_t position) override
    {
        if (auto heard = announcement::in(tag)) {
            heard->lag = static_cast<long>(position % d_bits.size());
            tag.value = heard->written();
        }
        change_length(tag, d_length_key,
                      [this](uint64_t bits) { return output_index(bits + d_bits.size() - 1); });
        return true;
    }

    grouper<uint8_t> d_bits;
};

class demapper_impl final : public symbol_converter<controlled<demapper>>
{
public:
    demapper_impl(const constellation &points, std::optional<double> noise_power,
                  option_reader options)
        : gr::block("tanner_demapper", stream_of<gr_complex>(), stream_of<float>()),
          symbol_converter(sizeof(float), bits_of(points), samples_of(points), points,
                           options.key("length", ""), "noise_power"),
          d_samples(samples_of(points)),
          d_window(options.number<size_t>("window", 2048, TANNER_MIN_LEVEL_WINDOW,
                                          TANNER_MAX_LEVEL_WINDOW)),
          d_estimator(checked(tanner_level_estimator_create, points.get(), d_window)),
          d_start_key(options.key("frame_start"))
    {
        apply({{"demapping", options.text("demapping").value_or("exact")},
               {"noise_power", noise_power ? fmt::format("{}", *noise_power) : "auto"}});
        obey_tags(d_start_key, [this](const pmt::pmt_t &) {
            if (d_samples.size() > 1)
                end_stream();
        });
        follow_changes();
        obey_lengths();
        obey_tags(options.key("noise_power"), [this](const pmt::pmt_t &value) {
            attempt("noise_power tag refused", [&] { apply(read_control(value, "noise_power")); });
        });
        end_streams_at(options.key("burst_end"));
        options.refuse_the_rest();
    }

    tanner_level level() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_level;
    }

    double snr_db() const override
    {
        const std::lock_guard lock(d_mutex);
        return tanner_constellation_snr_db(d_points.get(), d_level);
    }

private:
    // A tag that is written with the LLRs of a symbol: a change, or else the SNR.
    struct symbol_tag {
        uint64_t symbol;
        std::optional<announcement> change;
    };

    void prepare(const constellation &points) override
    {
        auto core = tanner_cxx::make_demapper(points.get(), d_demapping);
        d_estimator.reset(checked(tanner_level_estimator_create, points.get(), d_window));
        d_core = std::move(core);
        d_samples = grouper<gr_complex>(samples_of(points));
    }

    size_t symbol_items() const override { return d_samples.size(); }

    void write_tag(symbol_tag &tag)
    {
        if (!tag.change)
            return tag_next(d_snr_key,
                            pmt::from_double(tanner_constellation_snr_db(d_points.get(), d_level)));
        const auto lag = static_cast<size_t>(std::exchange(tag.change->lag, 0));
        tag_next(announcement::key(), tag.change->written(), std::min(lag, bits_of(d_points) - 1));
    }

    option_map options_in_force() const override
    {
        return {{"demapping", d_demapping},
                {"noise_power", noise_power_text(d_is_auto ? NAN : d_level.noise_power)}};
    }

    void apply(const option_map &changes) override
    {
        option_reader options(changes);
        const auto demapping = options.text("demapping");
        const double noise_power = options.noise_power(d_is_auto ? NAN : d_level.noise_power);
        options.refuse_the_rest();
        auto core = demapping ? tanner_cxx::make_demapper(d_points.get(), *demapping) : nullptr;
        flush();
        if (demapping) {
            d_core = std::move(core);
            d_demapping = *demapping;
        }
        if (!std::isnan(noise_power))
            d_level = {1, noise_power};
        else if (!d_is_auto)
            d_level = {};
        d_is_auto = std::isnan(noise_power);
    }

    // Each frame that starts among the symbols is told their SNR.
    void demap(const float *symbols, size_t count)
    {
        while (count > 0) {
            for (; !d_starts.empty() && d_starts.front().symbol <= d_done; d_starts.pop_front())
                write_tag(d_starts.front());
            const size_t piece = d_starts.empty()
                                     ? count
                                     : std::min<uint64_t>(count, d_starts.front().symbol - d_done);
            tanner_demap(d_core.get(), symbols, piece, d_level, nullptr, nullptr,
                         static_cast<float *>(append(piece * bits_of(d_points))));
            symbols += 2 * piece * d_samples.size();
            count -= piece;
            d_done += piece;
        }
    }

    void push(const void *items, size_t count, uint64_t position) override
    {
        d_samples.push(items, count, [this](const gr_complex *samples, size_t whole) {
            const auto symbols = reinterpret_cast<const float *>(samples);
            d_is_auto ? d_sink.call(tanner_level_estimator_push, d_estimator.get(), symbols, whole)
                      : demap(symbols, whole);
        });
        if (position + count == d_length)
            flush();
    }

    bool is_waiting() const override
    {
        return tanner_level_estimator_waiting(d_estimator.get()) > 0;
    }

    void flush() override { d_sink.call(tanner_level_estimator_flush, d_estimator.get()); }

    tanner_outcome finish(tanner_error *err) override
    {
        d_sink.call(tanner_level_estimator_finish, d_estimator.get());
        const size_t left_over = d_samples.held();
        d_samples.drop();
        d_starts.clear();
        d_done = d_length = 0;
        return left_over == 0 ? TANNER_DONE
                              : warning(err, "{} samples are not a symbol of {}, and were dropped",
                                        left_over, d_samples.size());
    }

    uint64_t output_index(uint64_t position) const override
    {
        return position / d_samples.size() * bits_of(d_points);
    }

    bool pass_tag(tag_t &tag, uint64_t position) override
    {
        const uint64_t symbol = position / d_samples.size();
        if (const auto heard = announcement::in(tag); heard && heard->lag > 0) {
            d_starts.push_back({symbol, heard});
            return false;
        }
        if (d_is_auto && (tag.key == d_start_key || tag.key == d_length_key) &&
            (d_starts.empty() || d_starts.back().symbol != symbol))
            d_starts.push_back({symbol, std::nullopt});
        change_length(tag, d_length_key, [this](uint64_t length) { return output_index(length); });
        return true;
    }

    grouper<gr_complex> d_samples;
    const size_t d_window;
    tanner_cxx::level_estimator_ptr d_estimator;
    const pmt::pmt_t d_start_key, d_snr_key = pmt::mp("snr_db");
    tanner_cxx::demapper_ptr d_core;
    std::string d_demapping;
    tanner_level d_level{};
    bool d_is_auto = false;
    tanner_cxx::collector<const float *, size_t, tanner_level> d_sink{
        [this](auto symbols, size_t count, tanner_level level) {
            d_level = level;
            demap(symbols, count);
        }};
    uint64_t d_done = 0; // Symbols of this stream.
    std::deque<symbol_tag> d_starts;
};

} // namespace

constellation::constellation(const std::string &name)
    : d_points(tanner_cxx::open_constellation(name))
{
}

constellation::constellation(const std::vector<gr_complex> &points, const std::vector<int> &labels,
                             size_t samples)
    : d_points(from_points(points, labels, samples))
{
}

mapper::sptr mapper::make(const constellation &points, const option_map &options)
{
    return std::make_shared<mapper_impl>(points, options);
}

demapper::sptr demapper::make(const constellation &points, std::optional<double> noise_power,
                              const option_map &options)
{
    return std::make_shared<demapper_impl>(points, noise_power, options);
}

} // namespace gr::tanner
