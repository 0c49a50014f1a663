# SPDX-License-Identifier: GPL-3.0-or-later
option(ENABLE_MPI "Let tanner simulate spread over machines, where MPI is installed" ON)
option(ENABLE_ITPP "Let tanner bench time IT++ too, where it is installed" ON)
find_package(Boost REQUIRED COMPONENTS program_options)

# The first Python that has Matplotlib draws the plots.
find_program(TANNER_PATH_PYTHON python3)
foreach(python ${PYTHON_EXECUTABLE} ${TANNER_PATH_PYTHON} /usr/bin/python3)
    if(NOT TANNER_PLOT_PYTHON)
        execute_process(COMMAND ${python} -c "import matplotlib" RESULT_VARIABLE lacks ERROR_QUIET)
        if(lacks EQUAL 0)
            set(TANNER_PLOT_PYTHON ${python} CACHE FILEPATH "The Python that tanner plot runs")
        endif()
    endif()
endforeach()

tanner_list_files(sources *.cc)
list(FILTER sources EXCLUDE REGEX "^(baseline|cluster)_")
add_executable(tanner-command ${sources})
target_link_libraries(tanner-command PRIVATE
    tanner-driver tanner-design tanner Boost::program_options ${CMAKE_DL_LIBS})

# Companions are files that the command finds beside itself, wherever the prefix is moved.
set(companions ${CMAKE_INSTALL_LIBEXECDIR}/tanner)
set(built_companions ${CMAKE_CURRENT_BINARY_DIR}/companions)
file(RELATIVE_PATH companions_from_bin
    ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/tanner)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(tanner-command PROPERTIES
    OUTPUT_NAME tanner INSTALL_RPATH $ORIGIN/${lib_from_bin})
target_compile_definitions(tanner-command PRIVATE
    TANNER_COMPANIONS_FROM_BIN="${companions_from_bin}" TANNER_PYTHON="${TANNER_PLOT_PYTHON}")
install(TARGETS tanner-command RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})

foreach(program plot chart)
    configure_file(${PROJECT_SOURCE_DIR}/python/tanner/_${program}.py
        ${built_companions}/${program}.py COPYONLY)
    install(FILES ${built_companions}/${program}.py DESTINATION ${companions})
endforeach()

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
