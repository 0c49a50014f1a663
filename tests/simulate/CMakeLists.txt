# SPDX-License-Identifier: GPL-3.0-or-later
if(CPPUNIT_FOUND)
    tanner_add_test(noise noise.cc channel.cc tally.cc)
endif()
if(CPPUNIT_FOUND AND TARGET tanner-driver)
    tanner_add_test(simulator simulator.cc)
    target_link_libraries(test-simulator PRIVATE tanner-driver)
endif()

if(TARGET tanner-python)
    add_test(NAME python-simulate
        COMMAND ${PYTHON_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/qa_simulate.py)
    set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python)
    if(TARGET tanner-command)
        list(APPEND environment TANNER_COMMAND=$<TARGET_FILE:tanner-command>)
    endif()
    set_tests_properties(python-simulate PROPERTIES ENVIRONMENT "${environment}")
endif()
