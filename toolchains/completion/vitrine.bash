# shellcheck shell=bash
# Completion for vitrine. Commands and flags come from its --help, and so are never out of date.

_vitrine_words() {
    local program=$1 previous=$2
    if ((COMP_CWORD == 1)); then
        "$program" --help | sed -n '/^Subcommands:/I,/^Exit/s/^  \([a-z][a-z-]*\) .*/\1/p'
        echo --help --version
    elif [[ $previous == --panel ]]; then
        basename -s .yaml "$(dirname "$(realpath "$(command -v "$program")")")"/../share/vitrine/panels/*
    elif [[ $previous == --device ]]; then
        compgen -G '/dev/dri/card*'
    elif [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
        "$program" "${COMP_WORDS[1]}" --help | sed -n 's/^ \{1,10\}\(-., *\)\?\(--[a-z-]*\).*/\2/p'
    else
        "$program" "${COMP_WORDS[1]}" --help | sed -n "s/^ *$previous [A-Z]*:{\([a-z,]*\)}.*/\1/p" | tr , ' '
    fi
}

_vitrine() {
    mapfile -t COMPREPLY < <(compgen -W "$(_vitrine_words "$1" "$3" 2>/dev/null)" -- "$2")
}

complete -o default -F _vitrine vitrine
