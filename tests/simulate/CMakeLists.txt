# SPDX-License-Identifier: GPL-3.0-or-later
if(CPPUNIT_FOUND)
    tanner_add_test(noise noise.cc channel.cc tally.cc)
endif()
if(CPPUNIT_FOUND AND TARGET tanner-driver)
    tanner_add_test(simulator simulator.cc)
    target_link_libraries(test-simulator PRIVATE tanner-driver)
endif()

if(TARGET tanner-python)
    tanner_add_python_tests(python)
endif()
