# SPDX-License-Identifier: GPL-3.0-or-later
# libtanner-design. Without FFTW or GLPK it has no tasks, and says so to whoever asks for one.
option(ENABLE_DESIGN "Build thresholds and code design, where FFTW and GLPK are installed" ON)
if(ENABLE_DESIGN)
    pkg_check_modules(FFTW IMPORTED_TARGET fftw3)
    find_library(FFTW_THREADS_LIBRARY fftw3_threads HINTS ${FFTW_LIBRARY_DIRS})
    find_path(GLPK_INCLUDE_DIR glpk.h)
    find_library(GLPK_LIBRARY glpk)
endif()

add_library(tanner-design-core OBJECT)
target_link_libraries(tanner-design-core PUBLIC tanner-headers m)
if(ENABLE_DESIGN AND FFTW_FOUND AND FFTW_THREADS_LIBRARY AND GLPK_INCLUDE_DIR AND GLPK_LIBRARY)
    tanner_list_files(sources *.c)
    target_sources(tanner-design-core PRIVATE ${sources})
    target_include_directories(tanner-design-core PRIVATE ${GLPK_INCLUDE_DIR})
    target_link_libraries(tanner-design-core PUBLIC
        ${FFTW_THREADS_LIBRARY} PkgConfig::FFTW ${GLPK_LIBRARY})
    # Fused multiply-adds would make a seed's result differ between processors.
    target_compile_options(tanner-design-core PRIVATE -ffp-contract=off -fno-math-errno)
    set(TANNER_HAS_DESIGN ON CACHE INTERNAL "")
else()
    message(STATUS "Thresholds and code design are left out; they need FFTW and GLPK")
    target_sources(tanner-design-core PRIVATE design.c results.c)
    target_compile_definitions(tanner-design-core PRIVATE TANNER_DESIGN_ABSENT)
    set(TANNER_HAS_DESIGN OFF CACHE INTERNAL "")
endif()

tanner_add_upper_library(design "Thresholds and design of LDPC codes")
