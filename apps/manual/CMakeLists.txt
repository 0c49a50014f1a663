# SPDX-License-Identifier: GPL-3.0-or-later
# The manual page and the shells' completion, which both come from the command's --help.
foreach(program completion.py help_text.py)
    configure_file(${program} ${built_companions}/${program} COPYONLY)
    install(FILES ${program} DESTINATION ${companions})
endforeach()
set(TANNER_ZSH_COMPLETION_DIR ${CMAKE_INSTALL_DATADIR}/zsh/site-functions CACHE STRING
    "The folder that receives the completion for zsh")
install(FILES completion.zsh RENAME _tanner DESTINATION ${TANNER_ZSH_COMPLETION_DIR})
install(FILES completion.bash RENAME tanner
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# A build that cannot run the command installs the frame alone, which refers to --help.
configure_file(tanner.1.in frame.1 @ONLY)
set(frame ${CMAKE_CURRENT_BINARY_DIR}/frame.1)
set(page ${frame})
if(EXISTS ${interpreter} AND NOT CMAKE_CROSSCOMPILING)
    set(page ${CMAKE_CURRENT_BINARY_DIR}/tanner.1)
    add_custom_command(OUTPUT ${page}
        COMMAND ${CMAKE_COMMAND} -E env HOME=${CMAKE_CURRENT_BINARY_DIR} PYTHONDONTWRITEBYTECODE=1
            ${interpreter} ${CMAKE_CURRENT_SOURCE_DIR}/write_page.py
            $<TARGET_FILE:tanner-command> ${frame} ${page}
        DEPENDS tanner-command $<TARGET_NAME_IF_EXISTS:tanner-python> write_page.py help_text.py
            ${frame} ${PROJECT_SOURCE_DIR}/python/tanner/_link.py ${built_companions}/plot.py)
    add_custom_target(tanner-man ALL DEPENDS ${page})
endif()
install(FILES ${page} RENAME tanner.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
