# SPDX-License-Identifier: GPL-3.0-or-later
# What the command and the Python module share. Whoever links it also links libtanner.
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

tanner_list_files(sources *.cc)
add_library(tanner-driver STATIC ${sources})
target_link_libraries(tanner-driver PUBLIC tanner-headers Boost::boost Threads::Threads)
