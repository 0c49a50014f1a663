# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-tanner VERSION 0.1.0 LANGUAGES C CXX)

option(ENABLE_GNURADIO "Build the blocks, the Python module and the GRC forms" ON)
option(ENABLE_COMMAND "Build the tanner command" ON)
option(ENABLE_TESTING "Build the tests, where CppUnit is installed" ON)
option(ENABLE_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${ENABLE_WERROR}>:-Werror>)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

add_subdirectory(lib)

if(ENABLE_GNURADIO)
    include(TannerGnuradio)
    add_subdirectory(lib/blocks)
    add_subdirectory(python)
endif()

if(ENABLE_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
