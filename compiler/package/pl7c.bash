# Bash completion for pl7c. Options and their values are read from --help, so they cannot drift.

_pl7c_options() {
    # Options start a line, and end at the gap before their description.
    "$1" --help | sed -nE '/^  -/ { s/^  //; s/  .*//; s/,? -/\n-/g; p; }' |
        sed -nE 's/^(--[a-z0-9-]+=?).*/\1/p; t; s/(NAME|DIR)$//; s/^(-[A-Za-z0-9-]+).*/\1/p'
}

# The list that ends an option's description, as in "auto (the default), always or never".
_pl7c_values() {
    "$1" --help | sed -nE "/^  $2=/ { s/ \([^)]*\)//g; s/ (or|and) ([a-z0-9-]+)$/, \2/; T; p; }" |
        grep -oE '([a-z0-9-]+, )+[a-z0-9-]+$' | tr -d ,
}

_pl7c_targets() {
    compgen -c | sed -nE 's/^([a-z0-9_]+-[a-z0-9_-]+)-gcc$/\1/p'
}

_pl7c() {
    local program=${1/#\~\//$HOME/} word=$2 option=$3 words
    COMPREPLY=()
    # What follows -- is for the PLC, or is files.
    [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *' -- '* ]] && return
    # Bash makes a word of the = in --option=value.
    if [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    [[ $word == = ]] && word=

    if [[ $word == -* ]]; then
        words=$(_pl7c_options "$program")
    elif [[ $option == --target ]]; then
        words=$(_pl7c_targets)
    elif [[ $option == --cc ]]; then
        words=$(compgen -c -- "$word")
    elif [[ $option =~ ^--[a-z-]+$ ]]; then
        words=$(_pl7c_values "$program" "$option")
    fi

    # In a list, the last item is completed.
    local last=${word##*,}
    mapfile -t COMPREPLY < <(compgen -P "${word%"$last"}" -W "${words-}" -- "$last")
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *= ]]; then
        compopt -o nospace
    fi
}

complete -o default -F _pl7c pl7c
