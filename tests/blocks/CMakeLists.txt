# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(names qa_*.py)
list(TRANSFORM names REPLACE "^qa_(.*)\\.py$" "\\1")
foreach(name IN LISTS names)
    add_test(NAME blocks-${name}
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
        QT_QPA_PLATFORM=offscreen)
    if(TARGET tanner-command)
        list(APPEND environment TANNER_COMMAND=$<TARGET_FILE:tanner-command>)
    endif()
    set_tests_properties(blocks-${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
endforeach()
