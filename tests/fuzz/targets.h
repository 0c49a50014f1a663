// SPDX-License-Identifier: GPL-3.0-or-later
// One function for each parser. It takes any bytes, and aborts where a promise is broken.
#ifndef TANNER_TESTS_FUZZ_TARGETS_H
#define TANNER_TESTS_FUZZ_TARGETS_H

#include "cxx/core.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <map>
#include <string>

namespace fuzz
{

inline void require(bool holds, const char *promise)
{
    if (holds)
        return;
    std::cerr << "broken: " << promise << std::endl;
    std::abort();
}

// Runs `action`, which may refuse, but only in words.
template <class Action>
bool succeeds(Action action)
{
    try {
        action();
        return true;
    } catch (const std::invalid_argument &refusal) {
        require(*refusal.what(), "a refusal says why");
    } catch (const tanner_cxx::file_error &refusal) {
        require(*refusal.what(), "a refusal says why");
    }
    return false;
}

class scratch_file
{
public:
    explicit scratch_file(const std::string &content)
    {
        const int file = mkstemp(d_path.data());
        require(write(file, content.data(), content.size()) == ssize_t(content.size()), "room");
        close(file);
    }
    scratch_file(const scratch_file &) = delete;
    ~scratch_file() { unlink(d_path.c_str()); }
    const std::string &path() const { return d_path; }

private:
    std::string d_path = std::filesystem::temp_directory_path() / "tanner-fuzz-XXXXXX";
};

using target = void (*)(const std::string &input);

void radio(const std::string &input);
void standard_receivers(const std::string &input);
void recordings(const std::string &input);
void bbframes(const std::string &input);
void ccsds(const std::string &input);

// By the name of the folder in inputs/.
const std::map<std::string, target> &targets();

} // namespace fuzz

#endif
