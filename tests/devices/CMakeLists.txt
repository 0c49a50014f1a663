# SPDX-License-Identifier: GPL-3.0-or-later
# The real SoapySDR modules of two radios, over stand-ins for the libraries that reach the hardware.
get_target_property(runtime gnuradio::gnuradio-runtime LOCATION)
get_filename_component(libraries ${runtime} DIRECTORY)
file(GLOB modules ${libraries}/SoapySDR/modules*/libHackRFSupport.so
    ${libraries}/SoapySDR/modules*/librtlsdrSupport.so)
list(LENGTH modules module_count)
find_path(TANNER_HACKRF_HEADERS libhackrf/hackrf.h)
find_path(TANNER_RTLSDR_HEADERS rtl-sdr.h)
if(module_count LESS 2 OR NOT TANNER_HACKRF_HEADERS OR NOT TANNER_RTLSDR_HEADERS)
    tanner_skip_tests(devices "they need the SoapySDR modules and the headers of HackRF and RTL-SDR")
    return()
endif()

foreach(radio hackrf rtlsdr)
    add_library(stand-in-${radio} SHARED ${radio}.cc)
    target_include_directories(stand-in-${radio} SYSTEM PRIVATE
        ${TANNER_HACKRF_HEADERS} ${TANNER_RTLSDR_HEADERS})
    target_link_libraries(stand-in-${radio} PRIVATE Threads::Threads)
    set_target_properties(stand-in-${radio} PROPERTIES OUTPUT_NAME ${radio} SOVERSION 0
        CXX_VISIBILITY_PRESET default LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/lib)
endforeach()
list(APPEND command_setting TANNER_STAND_INS=${CMAKE_CURRENT_BINARY_DIR}/lib)
tanner_add_python_tests(devices)
