# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# Completion of the tanner command in bash. The command itself says which words fit.

_tanner() {
    local word files=false
    COMPREPLY=()
    while read -r word; do
        case $word in
        :files) files=true ;;
        ?*) COMPREPLY+=("$word") ;;
        esac
    done < <("${1/#\~\//$HOME/}" --complete "${COMP_LINE:0:COMP_POINT}" 2>/dev/null)
    $files || return 0

    # As file names, the names of codes would be listed from their slash on. So bash completes file
    # names in its own way only where nothing else fits.
    if ((${#COMPREPLY[@]} == 0)); then
        compopt -o default
    else
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
    fi
}
complete -F _tanner tanner
