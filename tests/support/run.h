// SPDX-License-Identifier: GPL-3.0-or-later
// Runs a decoder over a whole input and keeps all that it reports.
#ifndef TANNER_TESTS_SUPPORT_RUN_H
#define TANNER_TESTS_SUPPORT_RUN_H

#include "support/link.h"
#include "support/support.h"

namespace support
{

struct part {
    size_t start, count;
    bool ok;
    uint32_t iterations, corrected;
};

struct decoded {
    bits message;
    soft values; // With soft output.
    std::vector<part> parts;
    std::vector<size_t> locks; // The message bits at which a stream's alignment was found.
    bool locked = false;
    uint64_t edge_updates = 0;
    tanner_outcome outcome = TANNER_DONE;
    std::string complaint;

    static void keep(void *self, const tanner_report *report);
    // These call the decoder's function of the same name, and keep its reports.
    void push(tanner_decoder *decoder, const void *input, size_t count);
    void update(tanner_decoder *decoder, const tanner_cxx::settings &options);
    tanner_outcome finish(tanner_decoder *decoder);

    size_t failures() const;
    size_t corrected() const;
    bool operator==(const decoded &other) const;
};

// Pushes the input whole, or with `cutter` in random pieces and with flushes, and finishes.
decoded run(tanner_decoder *decoder, const soft &input, std::mt19937 *cutter = nullptr);
decoded decode(const tanner_code *code, const soft &input,
               const tanner_cxx::settings &options = {});

// The options with some more, which take precedence.
tanner_cxx::settings plus(const tanner_cxx::settings &options, tanner_cxx::settings more);

// Asserts that a decoder for this built-in code is refused with all of these words.
void assert_no_decoder(const char *code, const tanner_cxx::settings &options,
                       std::initializer_list<std::string> words);

inline const char *const both_kinds[] = {"wifi-648-1/2", "cc-203-1/2"};

// A random message of `units` frames or instants, encoded and received.
struct transmission {
    transmission(const tanner_code *code, size_t units, double ebn0_db, unsigned seed,
                 const tanner_cxx::settings &options = {});
    bits message, sent;
    soft received;
};

// The box-plus of two magnitudes that approx-min-star uses: two lines stand for ln(1 + exp(-x)).
double linear_box_plus(double a, double b);

// Every soft rule in both precisions.
std::vector<tanner_cxx::settings> all_rules();

// Asserts one result for every instruction set, however the input is cut, from a decoder that has
// been used before.
void assert_reproducible(const tanner_code *code, const soft &input,
                         const tanner_cxx::settings &options);

} // namespace support

#endif
