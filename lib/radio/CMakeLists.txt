# SPDX-License-Identifier: GPL-3.0-or-later
# libtanner-radio. A build of the libraries alone leaves it out where there is no FFTW.
pkg_check_modules(FFTWF IMPORTED_TARGET fftw3f)
find_library(FFTWF_THREADS_LIBRARY fftw3f_threads HINTS ${FFTWF_LIBRARY_DIRS})
if(NOT FFTWF_FOUND OR NOT FFTWF_THREADS_LIBRARY)
    if(ENABLE_GNURADIO OR ENABLE_COMMAND)
        message(FATAL_ERROR "The modem needs FFTW in single precision (on Debian, libfftw3-dev)")
    endif()
    message(STATUS "The modem is left out; it needs FFTW in single precision")
    return()
endif()

tanner_list_files(sources *.c)
add_library(tanner-radio-core OBJECT ${sources})
target_link_libraries(tanner-radio-core PUBLIC
    tanner-headers ${FFTWF_THREADS_LIBRARY} PkgConfig::FFTWF m)
target_compile_options(tanner-radio-core PRIVATE -fno-math-errno)
tanner_add_upper_library(radio "A modem for LDPC codes, from samples to packets")
