# shellcheck shell=bash
# Bash completion for ragged. It asks the command itself for every word; where it has none to
# offer, Bash completes file names.

_ragged_candidates() {
    local ragged=${1/#\~\//$HOME/} word=$2 previous=$3 command=${COMP_WORDS[1]}
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        "$ragged" --list-tools
        "$ragged" --list-studies
        [[ $COMP_CWORD != 1 ]] || echo help path --version
    elif [[ $command != fit ]] && "$ragged" --list-studies | grep -qxF -e "$command"; then
        [[ $previous == = || ${COMP_WORDS[COMP_CWORD]} == = ]] || "$ragged" --list-variables
    elif [[ $word == -* ]]; then
        "$ragged" "$command" --list-flags | cut -d ' ' -f 1
    else
        # Bash splits --flag=value into three words.
        [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
        "$ragged" "$command" --list-flags | awk -v flag="$previous" '$1 == flag { $1 = ""; print }'
    fi
}

_ragged() {
    mapfile -t COMPREPLY < <(compgen -W "$(_ragged_candidates "$@" 2>/dev/null)" -- "$2")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _ragged ragged
