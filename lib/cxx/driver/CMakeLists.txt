# SPDX-License-Identifier: GPL-3.0-or-later
# What the command and the Python module share. Whoever links it also links libtanner.
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

add_library(tanner-driver STATIC
    output_file.cc results.cc saved_run.cc simulation.cc text.cc thread_pool.cc)
target_link_libraries(tanner-driver PUBLIC tanner-headers Boost::boost Threads::Threads)
