# Bash completion for muster, muster-server and muster-soak, read from their own --help.

_muster() {
    local program=$1 word=$2 before=$3 call=() help value words=
    if [[ $program == *muster-server && $COMP_CWORD -gt 1 && ${COMP_WORDS[1]} != -* ]]; then
        call=("${COMP_WORDS[1]}")
    fi
    help=$("$program" "${call[@]}" --help 2>/dev/null)
    value=$(awk -v name="$before" '$1 == name && $2 ~ /^[A-Z]|[|]/ { print $2 }' <<<"$help")

    if [[ $before == --scenario || $before == scenario ]]; then
        words=$("${program%muster*}muster-server" scenario 2>/dev/null | awk '/^ *[a-z]+  / { print $1 }')
    elif [[ $before == --* && $value =~ ^[a-z|]+$ ]]; then
        words=${value//|/ }
    elif [[ $before == --* && -n $value ]]; then
        return # a file name or free text: use Bash's default completion
    elif [[ $word == -* ]]; then
        words="--help --version $(awk '/^  --[a-z-]+ / { print $1 }' <<<"$help")"
    elif [[ ${call[*]} == admin ]]; then
        words=$(awk '/^Commands:/, /^$/ { if (/^  /) print $1 }' <<<"$help")
    elif ((COMP_CWORD == 1)); then
        words=$(awk '/^   +muster-server [a-z]/ { print $2 }' <<<"$help")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _muster muster muster-server muster-soak
