// SPDX-License-Identifier: GPL-3.0-or-later
#include "code/matrices.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <sstream>

namespace matrices
{

std::vector<std::array<uint32_t, 3>> ones(const tanner_code *code)
{
    const size_t count = tanner_code_ones(code);
    columns row(count), column(count), delay(count);
    tanner_code_list_ones(code, row.data(), column.data(), delay.data());
    std::vector<std::array<uint32_t, 3>> all(count);
    for (size_t i = 0; i < count; i++)
        all[i] = {row[i], column[i], delay[i]};
    return all;
}

std::string fingerprint(const tanner_code *code)
{
    char digits[65];
    tanner_code_fingerprint(code, digits);
    return digits;
}

size_t girth_of(const code_ptr &code)
{
    size_t girth = 0;
    uint64_t cycles = 0;
    checked(tanner_code_girth, code.get(), &girth, &cycles);
    return girth;
}

columns info_columns(const tanner_code *code)
{
    return {tanner_code_info_columns(code), tanner_code_info_columns(code) + tanner_code_k(code)};
}

code_ptr from_rows(const std::vector<bits> &rows)
{
    columns row, column;
    for (uint32_t r = 0; r < rows.size(); r++) {
        for (uint32_t c = 0; c < rows[r].size(); c++) {
            if (rows[r][c]) {
                row.push_back(r);
                column.push_back(c);
            }
        }
    }
    return code_ptr(checked(tanner_code_from_ones, rows.size(), rows[0].size(), row.data(),
                            column.data(), row.size()));
}

std::vector<bits> random_rows(size_t rows, size_t width, double density, std::mt19937 &random)
{
    std::vector<bits> matrix(rows, bits(width));
    for (bits &row : matrix)
        for (uint8_t &bit : row)
            bit = double(random() % 1000) < 1000 * density;
    matrix[0][random() % width] = 1;
    return matrix;
}

std::string random_polynomials(size_t rows, size_t width, unsigned memory, std::mt19937 &random)
{
    std::string text;
    for (size_t i = 0; i < rows * width; i++) {
        const size_t a = i ? random() % (memory + 1) : memory, b = random() % (memory + 1);
        const size_t terms = i ? random() % 3 : 1;
        text += terms ? "D^" + std::to_string(a) : "0";
        if (terms == 2 && a != b)
            text += "+D^" + std::to_string(b);
        text += (i + 1) % width ? " " : "\n";
    }
    return text;
}

// Calls `visit` with the index of a check and of a bit, for each edge of `units` frames or
// instants.
template <class Visitor>
static void each_edge(const tanner_code *code, size_t units, Visitor visit)
{
    const size_t period = tanner_code_period(code), width = tanner_code_columns(code);
    const size_t rows = tanner_code_checks(code) / period;
    for (const auto &[row, column, delay] : ones(code))
        for (size_t t = (row / rows + period - delay % period) % period; t < units; t += period)
            visit((t + delay) * rows + row % rows, t * width + column);
}

bool satisfies(const tanner_code *code, const bits &word)
{
    const size_t units = word.size() / tanner_code_columns(code);
    bits syndrome((units + tanner_code_memory(code)) * tanner_code_checks(code) /
                  tanner_code_period(code));
    each_edge(code, units, [&](size_t check, size_t bit) { syndrome[check] ^= word[bit]; });
    return std::count(syndrome.begin(), syndrome.end(), 1) == 0;
}

constexpr uint8_t unknown = 2;

// Fills in each unknown bit that is alone in a check, until there is none.
static void fill_erasures(const tanner_code *code, bits &word)
{
    const size_t units = word.size() / tanner_code_columns(code);
    for (bool progress = true; progress && std::count(word.begin(), word.end(), unknown);) {
        struct tally {
            size_t open, last;
            uint8_t sum;
        };
        std::vector<tally> checks((units + tanner_code_memory(code)) * tanner_code_checks(code) /
                                  tanner_code_period(code));
        each_edge(code, units, [&](size_t check, size_t bit) {
            tally &t = checks[check];
            t = word[bit] == unknown ? tally{t.open + 1, bit, t.sum}
                                     : tally{t.open, t.last, uint8_t(t.sum ^ word[bit])};
        });
        progress = false;
        for (const tally &t : checks) {
            if (t.open == 1) {
                word[t.last] = t.sum;
                progress = true;
            }
        }
    }
}

void assert_encodes(const tanner_code *code, const bits &message, const bits &sent)
{
    const std::string name = tanner_code_name(code);
    const size_t n = tanner_code_n(code), k = tanner_code_k(code);
    const size_t width = tanner_code_columns(code);
    const size_t units = message.size() / k + tanner_code_tail(code);
    CPPUNIT_ASSERT_EQUAL_MESSAGE(name, units * n, sent.size());

    const uint32_t *sent_columns = tanner_code_sent_columns(code);
    const uint32_t *info = tanner_code_info_columns(code);
    bits word(units * width, unknown);
    for (size_t i = 0; i < sent.size(); i++)
        word[i / n * width + sent_columns[i % n]] = sent[i];
    bool systematic = true;
    for (size_t i = 0; i < message.size(); i++) {
        uint8_t &bit = word[i / k * width + info[i % k]];
        systematic &= bit == unknown || bit == message[i];
        bit = message[i];
    }
    CPPUNIT_ASSERT_MESSAGE(name, systematic);
    if (n < width)
        fill_erasures(code, word);
    CPPUNIT_ASSERT_MESSAGE(name, word.empty() || *std::max_element(word.begin(), word.end()) <= 1);
    CPPUNIT_ASSERT_MESSAGE(name, satisfies(code, word));
}

void assert_encodes_random(const tanner_code *code, size_t units, std::mt19937 &random)
{
    const bits message = support::random_bits(units * tanner_code_k(code), random);
    assert_encodes(code, message, encode(code, message));
}

table read_table(const std::string &path)
{
    std::ifstream file(path);
    table rows;
    for (std::string line; std::getline(file, line);) {
        std::istringstream words(line);
        std::vector<std::string> row(std::istream_iterator<std::string>(words), {});
        if (!row.empty() && row[0][0] != '#')
            rows.push_back(row);
    }
    return rows;
}

scratch::scratch() : d_path(std::filesystem::temp_directory_path() / "tanner-test-XXXXXX")
{
    CPPUNIT_ASSERT(mkdtemp(d_path.data()));
}

scratch::~scratch()
{
    std::error_code ignored;
    std::filesystem::remove_all(d_path, ignored);
}

} // namespace matrices
