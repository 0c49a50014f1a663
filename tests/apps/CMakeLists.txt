# SPDX-License-Identifier: GPL-3.0-or-later
set(environment
    TANNER_COMMAND=$<TARGET_FILE:tanner-command>
    TANNER_MPIEXEC=$<TARGET_PROPERTY:tanner-command,TANNER_MPIEXEC>
    TANNER_HAS_ITPP=$<TARGET_NAME_IF_EXISTS:tanner-itpp>
    TANNER_HAS_GNURADIO=$<BOOL:${ENABLE_GNURADIO}>
    TANNER_HAS_DESIGN=${TANNER_HAS_DESIGN}
    TANNER_HAS_MATPLOTLIB=${TANNER_PLOT_PYTHON}
    TANNER_SHARED_DIR=${TANNER_SHARED_DIR}
    PYTHONDONTWRITEBYTECODE=1)
tanner_add_unittests(command ${TANNER_PATH_PYTHON} ${environment})

add_test(NAME published-curves COMMAND ${TANNER_PATH_PYTHON} ${PROJECT_SOURCE_DIR}/tools/reproduce
    curve-points --tanner $<TARGET_FILE:tanner-command> --output ${CMAKE_CURRENT_BINARY_DIR}/curves)
set_tests_properties(published-curves PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
