// SPDX-License-Identifier: GPL-3.0-or-later
// What the stand-ins for radios share. They work in the folder that TANNER_AIR names:
//
//   air    What the transmitter sent, once it has stopped: an air_header, and then cs8.
//   log    A line "RADIO SETTING VALUE" for each setting that was made.
//   fault  A word that makes a radio misbehave: busy, hang, or stall.
#ifndef TANNER_TESTS_DEVICES_STAND_IN_H
#define TANNER_TESTS_DEVICES_STAND_IN_H

#include <chrono>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>

struct air_header {
    double sample_rate, frequency;
};

inline std::string air_path(const char *name)
{
    const char *const folder = std::getenv("TANNER_AIR");
    return std::string(folder ? folder : ".") + '/' + name;
}

// Returns the 0 of success.
inline int note(const char *setting, double value)
{
    std::ofstream(air_path("log"), std::ios::app) << setting << ' ' << std::fixed << value << '\n';
    return 0;
}

inline bool has_fault(const char *name)
{
    std::string fault;
    std::ifstream(air_path("fault")) >> fault;
    return fault == name;
}

// Sleeps for the time of so many samples. It does not catch up after a delay, so a busy machine
// slows a radio down with the program that serves it.
inline void take_time(size_t samples, double sample_rate)
{
    std::this_thread::sleep_for(
        std::chrono::duration<double>(static_cast<double>(samples) / sample_rate));
}

#endif
