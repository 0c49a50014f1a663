# SPDX-License-Identifier: GPL-3.0-or-later
tanner_list_files(forms *.block.yml)
install(FILES ${forms} DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)

# The target forms rewrites the generated forms in the source tree. A test says when that is due.
add_executable(print-tables ${PROJECT_SOURCE_DIR}/tools/forms/print_tables.c)
target_link_libraries(print-tables PRIVATE tanner-core)
add_custom_target(forms COMMAND ${PYTHON_EXECUTABLE} -B
    ${PROJECT_SOURCE_DIR}/tools/forms/generate.py $<TARGET_FILE:print-tables>)
