# SPDX-License-Identifier: GPL-3.0-or-later
option(ENABLE_MPI "Let tanner simulate spread over machines, where MPI is installed" ON)
option(ENABLE_ITPP "Let tanner bench time IT++ too, where it is installed" ON)
find_package(Boost REQUIRED COMPONENTS program_options)

# The Python programs run under GNU Radio's interpreter, or else the first that has Matplotlib.
find_program(TANNER_PATH_PYTHON python3)
set(interpreters ${TANNER_PATH_PYTHON} /usr/bin/python3)
if(ENABLE_GNURADIO)
    set(interpreters ${PYTHON_EXECUTABLE})
endif()
foreach(python IN LISTS interpreters)
    if(NOT TANNER_PLOT_PYTHON)
        execute_process(COMMAND ${python} -c "import matplotlib" RESULT_VARIABLE lacks ERROR_QUIET)
        if(lacks EQUAL 0)
            set(TANNER_PLOT_PYTHON ${python} CACHE FILEPATH "A Python that has Matplotlib")
        endif()
    endif()
endforeach()
list(PREPEND interpreters ${TANNER_PLOT_PYTHON})
list(GET interpreters 0 interpreter)

add_subdirectory(recording)
tanner_list_files(sources *.cc)
list(FILTER sources EXCLUDE REGEX "^(baseline_|cluster_|recording/)")
add_executable(tanner-command ${sources})
target_link_libraries(tanner-command PRIVATE
    tanner-recording tanner-driver tanner-radio tanner-design tanner Boost::program_options
    ${CMAKE_DL_LIBS})
target_precompile_headers(tanner-command PRIVATE <boost/program_options.hpp> <filesystem> <iostream>
    <random>)
# The loops that matter are in the core.
target_compile_options(tanner-command PRIVATE $<$<CONFIG:Release>:-O1>)

# Companions are files that the command finds beside itself, wherever the prefix is moved.
set(companions ${CMAKE_INSTALL_LIBEXECDIR}/tanner)
set(built_companions ${CMAKE_CURRENT_BINARY_DIR}/companions)
file(RELATIVE_PATH companions_from_bin
    ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/tanner)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(tanner-command PROPERTIES
    OUTPUT_NAME tanner INSTALL_RPATH ${tanner_origin}/${lib_from_bin})
target_compile_definitions(tanner-command PRIVATE
    TANNER_COMPANIONS_FROM_BIN="${companions_from_bin}" TANNER_PYTHON="${interpreter}")
install(TARGETS tanner-command RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})

foreach(program plot chart doctor files psk_bench array_file)
    configure_file(${PROJECT_SOURCE_DIR}/python/tanner/_${program}.py
        ${built_companions}/${program}.py COPYONLY)
    install(FILES ${built_companions}/${program}.py DESTINATION ${companions})
endforeach()

add_subdirectory(manual)

# Where the doctor is to find the Python package and the forms: in the build, and once installed.
file(WRITE ${built_companions}/places "${PROJECT_BINARY_DIR}/python\n${PROJECT_SOURCE_DIR}/grc\n")
set(places "")
foreach(place "${TANNER_PYTHON_DIR}" ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
    get_filename_component(place "${place}" ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH place ${CMAKE_INSTALL_FULL_LIBEXECDIR}/tanner ${place})
    string(APPEND places "${place}\n")
endforeach()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/places "${places}")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/places DESTINATION ${companions})

if(ENABLE_MPI)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI COMPONENTS CXX)
endif()
if(ENABLE_MPI AND MPI_CXX_FOUND)
    target_sources(tanner-command PRIVATE cluster_mpi.cc)
    target_link_libraries(tanner-command PRIVATE MPI::MPI_CXX)
    set_target_properties(tanner-command PROPERTIES TANNER_MPIEXEC ${MPIEXEC_EXECUTABLE})
else()
    target_sources(tanner-command PRIVATE cluster_none.cc)
endif()

# A module that only tanner bench loads, so that the command itself needs none of these libraries.
function(tanner_add_baseline name library)
    add_library(tanner-${name} MODULE baseline_${name}.cc)
    target_link_libraries(tanner-${name} PRIVATE tanner ${library})
    set_target_properties(tanner-${name} PROPERTIES
        PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${built_companions})
    add_dependencies(tanner-command tanner-${name})
    install(TARGETS tanner-${name} LIBRARY DESTINATION ${companions})
endfunction()

if(ENABLE_ITPP)
    pkg_check_modules(ITPP IMPORTED_TARGET itpp)
endif()
if(ENABLE_ITPP AND ITPP_FOUND)
    tanner_add_baseline(itpp PkgConfig::ITPP)
endif()
if(ENABLE_GNURADIO)
    tanner_add_baseline(fec gnuradio::gnuradio-fec)
endif()
