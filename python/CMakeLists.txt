# SPDX-License-Identifier: GPL-3.0-or-later
# The package is laid out in the build tree as it is installed: with <build>/python on PYTHONPATH,
# `from gnuradio import tanner` works there too.
tanner_list_files(sources tanner/*.py tanner/*.pyi tanner/py.typed)
list(TRANSFORM sources REPLACE "^tanner/" "")
set(package ${CMAKE_CURRENT_BINARY_DIR}/gnuradio/tanner)
set(destination ${TANNER_PYTHON_DIR}/gnuradio/tanner)

file(MAKE_DIRECTORY ${package})
foreach(source IN LISTS sources)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/tanner/${source} ${package}/${source} SYMBOLIC)
    install(FILES tanner/${source} DESTINATION ${destination})
endforeach()

tanner_list_files(bindings bindings/*.cc)
pybind11_add_module(tanner-python MODULE NO_EXTRAS ${bindings})
target_link_libraries(tanner-python PRIVATE tanner-driver tanner-design gnuradio-tanner tanner-headers)
target_compile_definitions(tanner-python PRIVATE ${TANNER_BINDING_DEFINITIONS})
target_precompile_headers(tanner-python PRIVATE <gnuradio/block.h> <pybind11/numpy.h>
    <pybind11/stl.h>)
# No inner loop is here, and pybind11 is slow to optimise.
target_compile_options(tanner-python PRIVATE -O0)
# But a call of a codec on one short frame is to take microseconds.
set_source_files_properties(bindings/arrays.cc PROPERTIES
    COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

get_filename_component(installed ${destination} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_libraries ${installed} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(tanner-python PROPERTIES
    OUTPUT_NAME _bindings LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH ${tanner_origin}/${to_libraries})
install(TARGETS tanner-python LIBRARY DESTINATION ${destination})

# The type stub comes from the module itself, which a cross build cannot run.
if(NOT CMAKE_CROSSCOMPILING)
    list(TRANSFORM sources PREPEND tanner/)
    add_custom_command(OUTPUT ${package}/__init__.pyi
        COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR}
            HOME=${CMAKE_CURRENT_BINARY_DIR} ${PYTHON_EXECUTABLE} -B
            ${CMAKE_CURRENT_SOURCE_DIR}/write_stub.py ${package}/__init__.pyi
        DEPENDS tanner-python write_stub.py ${sources})
    add_custom_target(tanner-stub ALL DEPENDS ${package}/__init__.pyi)
    install(FILES ${package}/__init__.pyi DESTINATION ${destination})
endif()
