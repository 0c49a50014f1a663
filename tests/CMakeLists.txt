# SPDX-License-Identifier: GPL-3.0-or-later
set(TANNER_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Standards' tables and other people's files; tests that need them skip where they are absent")

pkg_check_modules(CPPUNIT IMPORTED_TARGET cppunit)
if(CPPUNIT_FOUND)
    add_library(tanner-test-support STATIC support/main.cc support/link.cc support/run.cc)
    target_include_directories(tanner-test-support PUBLIC .)
    target_link_libraries(tanner-test-support PUBLIC tanner-headers PkgConfig::CPPUNIT)
    target_compile_options(tanner-test-support PUBLIC -O1)

    # One CppUnit program, which may use the core's private headers.
    function(tanner_add_test name)
        add_executable(test-${name} ${ARGN})
        target_link_libraries(test-${name} PRIVATE tanner-test-support tanner-core)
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

if(ENABLE_GNURADIO)
    add_subdirectory(blocks)
endif()
