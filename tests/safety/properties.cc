// SPDX-License-Identifier: GPL-3.0-or-later
// What holds for every code and every choice of options, tried on random ones.
#include "code/matrices.h"
#include "safety/trials.h"
#include "support/run.h"

#include <sstream>

using namespace support;
using namespace tanner_cxx;

namespace
{

std::string random_circulants(std::mt19937 &random)
{
    const size_t rows = between(1, 5, random), width = rows + between(1, 14, random),
                 z = between(2, 140, random);
    std::ostringstream text;
    text << width << ' ' << rows << ' ' << z << '\n';
    for (size_t i = 0; i < rows * width; i++)
        text << (random() % 3 ? long(random() % z) : -1) << ((i + 1) % width ? ' ' : '\n');
    return text.str();
}

code_ptr draw_code(std::mt19937 &random)
{
    const size_t rows = between(1, 3, random), checks = between(3, 60, random);
    switch (random() % 6) {
    case 0:
    case 1:
        return matrices::from_rows(matrices::random_rows(checks, checks + between(1, 80, random),
                                                         4.0 / double(checks + 3), random));
    case 2:
    case 3:
        return parse_code(random_circulants(random), "circulants");
    case 4:
        return parse_code(matrices::random_polynomials(rows, rows + between(1, 3, random),
                                                       between(1, 150, random), random),
                          "polynomials");
    default:
        return code_ptr(checked(tanner_code_periodic, between(4, 40, random), uint64_t{random()}));
    }
}

// Not every random matrix is a code.
code_ptr random_code(std::mt19937 &random)
{
    for (;;) {
        try {
            return draw_code(random);
        } catch (const std::invalid_argument &) {
        }
    }
}

// Adds random options one by one, and keeps those that the decoder accepts.
settings random_options(const tanner_code *code, std::mt19937 &random)
{
    const std::map<std::string, std::vector<std::string>> values = {
        {"factor", {"0.7", "0.5,0.7,1", "sequence"}},
        {"offset", {"0.3", "1,0.5,0", "sequence"}},
        {"clamp", {"4", "12", "17"}},
        {"scale", {"0.5", "3", "auto"}},
        {"window", {"2", "9"}},
        {"early_stop", {"off"}},
        {"perturb", {"on"}},
        {"flip_patterns", {"on"}},
        {"sync", {"off"}},
        {"known_bits", {"on"}},
        {"alpha", {"0.4"}},
        {"zeta", {"1.5"}}};
    const std::string unchanged = "input ending padding span";
    settings options = {{"iterations", std::to_string(between(1, 12, random))}};
    for (size_t i = 0; const tanner_option *option = tanner_option_at(i); i++) {
        std::vector<std::string> choices =
            values.count(option->name) ? values.at(option->name) : std::vector<std::string>();
        for (size_t c = 0; option->type == TANNER_OPTION_CHOICE && option->choices[c]; c++)
            choices.emplace_back(option->choices[c]);
        if (choices.empty() || random() % (i < 2 ? 5 : 2) == 0 ||
            unchanged.find(option->name) != std::string::npos)
            continue;
        settings more = options;
        more[option->name] = choices[random() % choices.size()];
        tanner_error err{};
        if (decoder_ptr(tanner_decoder_create(code, make_options(more).get(), &err)))
            options = more;
        else
            CPPUNIT_ASSERT(err.kind == TANNER_ERROR_VALUE && *err.message);
    }
    return options;
}

// Runs `body` on a random code for each trial, and names the trial that fails.
void for_each_trial(
    const std::function<void(const tanner_code *, std::mt19937 &, settings &)> &body)
{
    for (unsigned trial = 0; trial < trials(); trial++) {
        std::mt19937 random(trial);
        const code_ptr code = random_code(random);
        settings options;
        try {
            body(code.get(), random, options);
        } catch (const std::exception &error) {
            std::ostringstream text;
            text << "trial " << trial << " on " << tanner_code_name(code.get()) << ',';
            for (const auto &[name, value] : options)
                text << ' ' << name << '=' << value;
            CPPUNIT_FAIL(text.str() + ": " + error.what());
        }
    }
}

size_t units_for(const tanner_code *code, std::mt19937 &random)
{
    return between(1, tanner_code_is_convolutional(code) ? 3000 : 1 + 12000 / tanner_code_n(code),
                   random);
}

} // namespace

TEST(what_is_encoded_satisfies_the_matrix)
{
    for_each_trial([](const tanner_code *code, std::mt19937 &random, settings &) {
        matrices::assert_encodes_random(code, units_for(code, random), random);
    });
}

TEST(export_and_load_give_the_same_code)
{
    const matrices::scratch folder;
    for_each_trial([&](const tanner_code *code, std::mt19937 &random, settings &) {
        const bits message = random_bits(5 * tanner_code_k(code), random);
        size_t formats = 0;
        for (const char *ending : {".alist", ".qc", ".mtx", ".csv", ".hd"}) {
            const std::string path = folder / "code" + ending;
            if (tanner_code_export(code, path.c_str(), nullptr) != TANNER_DONE)
                continue;
            const auto copy = open_code(path);
            CPPUNIT_ASSERT_EQUAL_MESSAGE(ending, matrices::fingerprint(code),
                                         matrices::fingerprint(copy.get()));
            CPPUNIT_ASSERT_MESSAGE(ending, encode(code, message) == encode(copy.get(), message));
            formats++;
        }
        CPPUNIT_ASSERT(formats > 0);
    });
}

TEST(results_depend_on_neither_cuts_nor_batches_nor_instruction_set_nor_threads)
{
    for_each_trial([](const tanner_code *code, std::mt19937 &random, settings &options) {
        options = random_options(code, random);
        const transmission link(code, units_for(code, random), double(between(0, 8, random)),
                                random());
        const auto decoder = make_decoder(code, options);
        const decoded whole = run(decoder.get(), link.received);
        if (tanner_options_get(tanner_decoder_options(decoder.get()), "precision") ==
            std::string("int8"))
            assert_reproducible(code, link.received, options);
        else
            CPPUNIT_ASSERT(run(decoder.get(), link.received, &random) == whole);
        options["threads"] = "3";
        if (!tanner_code_is_convolutional(code))
            CPPUNIT_ASSERT(run(make_decoder(code, options).get(), link.received, &random) == whole);
    });
}

// Only the message comes out. It has one codeword, and the count of corrections is the distance to
// that word just if the decoder's own parity is that word's too.
TEST(a_frame_called_good_satisfies_the_matrix)
{
    size_t good = 0;
    for_each_trial([&](const tanner_code *code, std::mt19937 &random, settings &options) {
        if (tanner_code_is_convolutional(code))
            return;
        options = random_options(code, random);
        if (options.count("levels") && options["levels"] == "3") // What it erases is not corrected.
            options["levels"] = "4";
        const transmission link(code, units_for(code, random), double(between(2, 8, random)),
                                random());
        const decoded result = decode(code, link.received, options);
        const bits words = encode(code, result.message);
        const size_t n = tanner_code_n(code);
        for (size_t frame = 0; frame < result.parts.size(); frame++) {
            uint32_t distance = 0;
            for (size_t i = frame * n; i < (frame + 1) * n; i++)
                distance += (link.received[i] > 0) != words[i];
            if (result.parts[frame].ok)
                CPPUNIT_ASSERT_EQUAL(distance, result.parts[frame].corrected);
            good += result.parts[frame].ok;
        }
    });
    CPPUNIT_ASSERT_GREATER(size_t{trials()}, good);
}
