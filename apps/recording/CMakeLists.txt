# SPDX-License-Identifier: GPL-3.0-or-later
# The formats of IQ recordings. They are a library so that the fuzzer can reach them, and so that
# their loops are fully optimised.
pkg_check_modules(SNDFILE IMPORTED_TARGET sndfile)
if(NOT SNDFILE_FOUND)
    message(FATAL_ERROR "The command needs libsndfile for WAV files (on Debian, libsndfile1-dev)")
endif()
tanner_list_files(sources *.cc)
add_library(tanner-recording STATIC ${sources})
target_include_directories(tanner-recording PUBLIC ..)
target_link_libraries(tanner-recording PUBLIC tanner-driver PkgConfig::SNDFILE)
