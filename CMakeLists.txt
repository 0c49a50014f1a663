# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-tanner VERSION 1.1.0 LANGUAGES C CXX)
if(WIN32)
    message(FATAL_ERROR "gr-tanner does not support Windows, since it needs POSIX and the vector "
        "extensions of GCC or Clang. Build it on Linux; docs/install.md lists the systems.")
endif()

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
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    # Recordings soon pass 2 GB.
    add_compile_definitions(_FILE_OFFSET_BITS=64)
    # GCC warns of the ABI of static functions that return vectors on x86, and of std::vector on Arm.
    add_compile_options(-Wno-psabi)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(TannerPackage)
find_package(PkgConfig REQUIRED)

# The files below the present folder that match the patterns.
function(tanner_list_files variable)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
    set(${variable} ${files} PARENT_SCOPE)
endfunction()

add_subdirectory(lib)
if(ENABLE_COMMAND OR ENABLE_GNURADIO)
    add_subdirectory(lib/cxx/driver)
endif()

if(ENABLE_GNURADIO)
    include(TannerGnuradio)
    add_subdirectory(lib/blocks)
    add_subdirectory(python)
    add_subdirectory(grc)
    add_subdirectory(examples)
endif()
if(ENABLE_COMMAND)
    add_subdirectory(apps)
endif()

if(ENABLE_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
