# SPDX-License-Identifier: GPL-3.0-or-later
set(TANNER_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Standards' tables and other people's files; tests that need them skip where they are absent")
set(TANNER_TEST_FLAGS "" CACHE STRING "More compiler flags for the tests' own code")

pkg_check_modules(CPPUNIT IMPORTED_TARGET cppunit)
if(CPPUNIT_FOUND)
    add_library(tanner-test-support STATIC support/main.cc support/link.cc support/run.cc)
    target_include_directories(tanner-test-support PUBLIC .)
    target_link_libraries(tanner-test-support PUBLIC tanner-headers PkgConfig::CPPUNIT)
    target_compile_options(tanner-test-support PUBLIC -O1 ${TANNER_TEST_FLAGS})

    # Programs cannot share a library's precompiled headers, so this one is there to make them.
    file(CONFIGURE OUTPUT precompiled.cc CONTENT "int main() {}\n")
    add_executable(tanner-test-precompiled ${CMAKE_CURRENT_BINARY_DIR}/precompiled.cc)
    target_link_libraries(tanner-test-precompiled PRIVATE tanner-test-support tanner-core)
    target_precompile_headers(tanner-test-precompiled PRIVATE <cppunit/TestAssert.h> <algorithm>
        <functional> <map> <memory> <random> <sstream>)

    # One CppUnit program, which may use the core's private headers.
    function(tanner_add_test name)
        add_executable(test-${name} ${ARGN})
        target_link_libraries(test-${name} PRIVATE tanner-test-support tanner-core)
        target_precompile_headers(test-${name} REUSE_FROM tanner-test-precompiled)
        add_test(NAME ${name} COMMAND test-${name})
        set_tests_properties(${name} PROPERTIES
            ENVIRONMENT TANNER_SHARED_DIR=${TANNER_SHARED_DIR} SKIP_RETURN_CODE 77)
    endfunction()

    # One such program for each file of the present folder.
    function(tanner_add_tests)
        tanner_list_files(sources *.cc)
        foreach(source IN LISTS sources)
            get_filename_component(name ${source} NAME_WE)
            tanner_add_test(${name} ${source})
        endforeach()
    endfunction()

    add_subdirectory(base)
    add_subdirectory(code)
    add_subdirectory(kernels)
    add_subdirectory(decode)
    add_subdirectory(link)
    if(TANNER_HAS_DESIGN)
        add_subdirectory(design)
        add_subdirectory(safety)
    endif()
else()
    message(STATUS "CppUnit was not found, so the core's tests are left out")
endif()

add_subdirectory(simulate)
if(CPPUNIT_FOUND AND TARGET tanner-driver)
    add_subdirectory(fuzz)
endif()
if(ENABLE_COMMAND)
    add_subdirectory(apps)
endif()

# A test PREFIX-NAME for each qa_NAME.py of the present folder, under GNU Radio's Python.
function(tanner_add_python_tests prefix)
    tanner_list_files(names qa_*.py)
    list(TRANSFORM names REPLACE "^qa_(.*)\\.py$" "\\1")
    foreach(name IN LISTS names)
        add_test(NAME ${prefix}-${name}
            COMMAND ${PYTHON_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/qa_${name}.py)
        # GNU Radio keeps caches and settings in the home directory.
        set(home ${CMAKE_CURRENT_BINARY_DIR}/home-${name})
        file(MAKE_DIRECTORY ${home})
        set(environment
            HOME=${home}
            XDG_RUNTIME_DIR=${home}
            PYTHONPATH=${PROJECT_BINARY_DIR}/python
            GRC_BLOCKS_PATH=${PROJECT_SOURCE_DIR}/grc
            TANNER_SHARED_DIR=${TANNER_SHARED_DIR}
            TANNER_LIBRARIES=$<TARGET_FILE:tanner>:$<TARGET_FILE:tanner-design>
            QT_QPA_PLATFORM=offscreen)
        if(TARGET tanner-command)
            list(APPEND environment TANNER_COMMAND=$<TARGET_FILE:tanner-command>)
        endif()
        set_tests_properties(${prefix}-${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
    endforeach()
endfunction()

if(ENABLE_GNURADIO)
    add_subdirectory(blocks)
    if(ENABLE_COMMAND AND TANNER_HAS_DESIGN)
        add_subdirectory(released)
    endif()
endif()
