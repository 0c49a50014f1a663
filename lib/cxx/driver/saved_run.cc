// SPDX-License-Identifier: GPL-3.0-or-later
#include "cxx/driver/saved_run.h"

#include "cxx/driver/text.h"

#include <algorithm>
#include <iomanip>

namespace tanner_cxx
{

namespace
{

constexpr const char *title = "# tanner saved run, version ";
constexpr const char *version = "1";
constexpr const char *last_line = "# end";

// These columns come first, and hold what the public columns round or leave out.
constexpr const char *state_columns = "point,burst_frames_squared,burst_bits_squared,iterations,";

class reader
{
public:
    reader(std::istream &text, const std::string &label) : d_text(text), d_label(label) {}

    saved_run read()
    {
        read_title();
        saved_run run;
        for (next_line(); d_line.front() == '#'; next_line())
            read_setting(run.identity);
        d_columns = split(d_line, ',');
        for (next_line(); d_line != last_line; next_line())
            run.points.push_back(read_point(run.points));
        return run;
    }

private:
    template <class... Parts>
    [[noreturn]] void fail(const Parts &...parts) const
    {
        refuse(d_label, ':', d_number, ": ", parts..., "; name another file to start afresh");
    }

    // Skips blank lines.
    void next_line()
    {
        do {
            d_number++;
            if (!std::getline(d_text, d_line))
                fail("the file stops before the line '", last_line, "' that ends a saved run");
            d_line = split(d_line, '\n').front();
        } while (d_line.empty());
    }

    void read_title()
    {
        next_line();
        if (d_line.find('\r') != std::string::npos)
            fail("the lines end in CR alone, where a saved run has LF or CRLF");
        const std::string byte_order_mark = "\xEF\xBB\xBF", start = title;
        if (d_line.rfind(byte_order_mark, 0) == 0)
            d_line.erase(0, byte_order_mark.size());
        if (d_line.rfind(start, 0) != 0)
            fail("this is not a saved run, which begins '", title, version, "'");
        if (d_line.substr(start.size()) != version)
            fail("found version '", d_line.substr(start.size(), 20), "', and this tanner reads ",
                 version);
    }

    void read_setting(settings &identity) const
    {
        const auto parts = split(d_line.substr(1), ':');
        if (parts.size() != 2 || !identity.emplace(parts[0], parts[1]).second)
            fail("found '", d_line.substr(0, 60), "' where a new '# name: value' belongs");
    }

    // Only the last columns are text, so no quoted comma comes before a number.
    template <class Number>
    Number field(const char *column, std::optional<Number> (*parse)(const std::string &)) const
    {
        const auto cells = split(d_line, ',');
        const size_t index =
            std::find(d_columns.begin(), d_columns.end(), column) - d_columns.begin();
        if (index == d_columns.size())
            fail("the header has no column '", column,
                 "', as happens when a spreadsheet rewrites the file");
        if (cells.size() < d_columns.size())
            fail("found ", cells.size(), " of the header's ", d_columns.size(), " columns");
        const auto number = parse(cells[index]);
        if (!number)
            fail("found '", cells[index].substr(0, 30), "' where ", column, " needs a number");
        return *number;
    }

    point_result read_point(const std::vector<point_result> &earlier) const
    {
        point_result point{};
        tanner_counts &counts = point.counts;
        point.value = field("point", to_number);
        point.seconds = field("seconds", to_number);
        counts.frames = field("frames", to_whole);
        counts.frame_errors = field("frame_errors", to_whole);
        counts.bits = field("bits", to_whole);
        counts.bit_errors = field("bit_errors", to_whole);
        counts.undetected = field("undetected", to_whole);
        counts.bursts = field("bursts", to_whole);
        counts.burst_frames_squared = field("burst_frames_squared", to_number);
        counts.burst_bits_squared = field("burst_bits_squared", to_number);
        counts.iterations = field("iterations", to_number);
        if (!is_possible(point))
            fail("these counts contradict each other");
        for (const point_result &other : earlier)
            if (other.value == point.value)
                fail("the point ", point.value, " comes twice");
        return point;
    }

    static bool is_possible(const point_result &point)
    {
        const tanner_counts &c = point.counts;
        const auto can_be_squares = [](double squares, uint64_t errors) {
            const auto sum = static_cast<double>(errors);
            return squares >= sum && squares <= sum * sum;
        };
        return c.frames > 0 && c.frames <= c.bits && c.frame_errors <= c.frames &&
               c.frame_errors <= c.bit_errors && c.bit_errors <= c.bits &&
               c.undetected <= c.frame_errors && c.bursts <= c.frame_errors &&
               (c.bursts == 0) == (c.bit_errors == 0) &&
               can_be_squares(c.burst_frames_squared, c.frame_errors) &&
               can_be_squares(c.burst_bits_squared, c.bit_errors) && c.iterations >= 0 &&
               point.seconds > 0;
    }

    std::istream &d_text;
    const std::string &d_label;
    std::string d_line;
    size_t d_number = 0;
    std::vector<std::string> d_columns;
};

} // namespace

saved_run read_saved_run(std::istream &text, const std::string &label)
{
    return reader(text, label).read();
}

std::string format_saved_run(const saved_run &run, const curve_facts &facts)
{
    std::string text = join(title, version, '\n');
    for (const auto &[name, value] : run.identity)
        text += join("# ", name, ": ", value, '\n');
    text += join(state_columns, csv_header(blank_row()), '\n');
    for (const point_result &point : run.points)
        if (point.counts.frames > 0)
            text += join(std::setprecision(17), point.value, ',', point.counts.burst_frames_squared,
                         ',', point.counts.burst_bits_squared, ',', point.counts.iterations, ',',
                         csv_line(make_row(facts, point)), '\n');
    return join(text, last_line, '\n');
}

} // namespace tanner_cxx
