# SPDX-License-Identifier: GPL-3.0-or-later
set(TANNER_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Other people's matrices and curves; tests that need them skip where they are absent")
set(TANNER_TEST_FLAGS "" CACHE STRING "More compiler flags for the tests' own code")

# Stands for tests that this build cannot have, so that every run names them.
function(tanner_skip_tests name reason)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED all cases: ${reason}")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)
endfunction()

# A test PREFIX-NAME for each qa_NAME.py or test_NAME.py of the present folder. The other
# arguments are its environment.
function(tanner_add_unittests prefix python)
    tanner_list_files(files qa_*.py test_*.py)
    foreach(file IN LISTS files)
        string(REGEX REPLACE "^[a-z]+_(.*)\\.py$" "${prefix}-\\1" name ${file})
        add_test(NAME ${name} COMMAND ${python} -B ${PROJECT_SOURCE_DIR}/tests/support/run_python.py
            ${CMAKE_CURRENT_SOURCE_DIR}/${file})
        # GNU Radio keeps caches and settings in the home directory. Python's packages stay the user's.
        set(home ${CMAKE_CURRENT_BINARY_DIR}/home-${name})
        file(MAKE_DIRECTORY ${home})
        set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 ENVIRONMENT
            "HOME=${home};XDG_RUNTIME_DIR=${home};PYTHONUSERBASE=$ENV{HOME}/.local;${ARGN}")
    endforeach()
endfunction()

# The same under GNU Radio's Python, with the module that was built.
function(tanner_add_python_tests prefix)
    tanner_add_unittests(${prefix} ${PYTHON_EXECUTABLE}
        PYTHONPATH=${PROJECT_BINARY_DIR}/python
        GRC_BLOCKS_PATH=${PROJECT_SOURCE_DIR}/grc
        TANNER_LIBRARIES=$<TARGET_FILE:tanner>:$<TARGET_FILE:tanner-radio>:$<TARGET_FILE:tanner-design>
        TANNER_SHARED_DIR=${TANNER_SHARED_DIR}
        QT_QPA_PLATFORM=offscreen
        GR_CONF_TANNER_HOLD_MS=3600000 # A busy machine must not pass for an idle stream.
        # Its volk_config picks plain C for the kernels whose rounding depends on where a buffer ends.
        VOLK_CONFIGPATH=${PROJECT_SOURCE_DIR}/tests/support
        ${command_setting})
endfunction()
if(TARGET tanner-command)
    set(command_setting TANNER_COMMAND=$<TARGET_FILE:tanner-command>)
endif()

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
    if(TARGET tanner-radio)
        add_subdirectory(radio)
        add_subdirectory(survey)
    endif()
    if(TANNER_HAS_DESIGN)
        add_subdirectory(design)
        add_subdirectory(safety)
    else()
        tanner_skip_tests(design-and-safety "they need FFTW and GLPK")
    endif()
else()
    tanner_skip_tests(core "they need CppUnit")
endif()

if(TARGET tanner-radio)
    add_executable(example-modem ${PROJECT_SOURCE_DIR}/examples/modem.c)
    target_link_libraries(example-modem PRIVATE tanner-radio)
    add_test(NAME example-modem COMMAND example-modem)
    set_tests_properties(example-modem PROPERTIES PASS_REGULAR_EXPRESSION "^Hello came in wifi")
endif()

add_subdirectory(simulate)
if(CPPUNIT_FOUND AND TARGET tanner-driver)
    add_subdirectory(fuzz)
endif()
if(ENABLE_COMMAND AND TANNER_PATH_PYTHON)
    add_subdirectory(apps)
    add_subdirectory(cmake)
else()
    tanner_skip_tests(command "they need ENABLE_COMMAND and Python")
endif()
if(ENABLE_GNURADIO)
    add_subdirectory(blocks)
else()
    tanner_skip_tests(blocks "they need ENABLE_GNURADIO")
endif()
if(ENABLE_GNURADIO AND ENABLE_COMMAND)
    add_subdirectory(devices)
endif()
if(ENABLE_GNURADIO AND ENABLE_COMMAND AND TANNER_HAS_DESIGN)
    add_subdirectory(released)
else()
    tanner_skip_tests(released "they need GNU Radio, the command and the design library")
endif()
