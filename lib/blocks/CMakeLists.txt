# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(sources *.cc)
add_library(gnuradio-tanner SHARED ${sources})
target_link_libraries(gnuradio-tanner
    PUBLIC tanner tanner-radio gnuradio::gnuradio-runtime gnuradio::gnuradio-fec
    PRIVATE tanner-headers)
target_precompile_headers(gnuradio-tanner PRIVATE <gnuradio/block.h> <gnuradio/block_detail.h>
    <gnuradio/buffer_reader.h>)
target_compile_features(gnuradio-tanner PUBLIC cxx_std_17)
set_target_properties(gnuradio-tanner PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
if(NOT APPLE)
    target_link_options(gnuradio-tanner PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

tanner_install_library(gnuradio-tanner blocks "tanner tanner-radio gnuradio-fec" "LDPC blocks for GNU Radio")
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/gnuradio DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
