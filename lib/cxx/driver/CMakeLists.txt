# SPDX-License-Identifier: GPL-3.0-or-later
# What the command and the Python module share. Whoever links it also links libtanner.
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

tanner_list_files(sources *.cc)
# libtanner does not export its way to replace a file, so the driver has a hidden copy.
add_library(tanner-driver STATIC ${sources} ${PROJECT_SOURCE_DIR}/lib/code/files/replacement.c)
target_link_libraries(tanner-driver PUBLIC tanner-headers Boost::boost Threads::Threads)
