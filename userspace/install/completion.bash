# shellcheck shell=bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Completion for cupcut. It asks the command's --help each time, so it knows what the command does.

_cupcut() {
    local word=${COMP_WORDS[COMP_CWORD]} choices
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        choices="$("$1" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p') --help --version"
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \|    \)\(--[a-z0-9-]*\).*/\2/p')
    else
        return # bash falls back on file names
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _cupcut cupcut
