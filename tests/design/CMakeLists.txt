# SPDX-License-Identifier: GPL-3.0-or-later
# The program test-design-NAME for each NAME.cc.
tanner_list_files(sources *.cc)
foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    tanner_add_test(design-${name} ${source})
    target_link_libraries(test-design-${name} PRIVATE tanner-design-core)
endforeach()
