# shellcheck shell=bash
# Bash completion for suffice. Commands and options come from the program's own help.

# _suffice_offer WORDS TYPED
_suffice_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

_suffice() {
    local program=${1/#\~\//$HOME/} typed=$2 previous=$3 help value
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $COMP_CWORD == 2 && $previous == help ]]; then
        help=$("$program" --help 2>/dev/null)
        _suffice_offer "$(sed -nE 's/^  ([a-z-]+)  .*/\1/p' <<<"$help") --help --version" "$typed"
        return
    fi
    help=$("$program" help "${COMP_WORDS[1]}" 2>/dev/null)
    if [[ $previous =~ ^--?[a-zA-Z-]+$ ]]; then
        value=$(sed -nE "s/^ +($previous, --[a-z-]+|(-., )?$previous) ([A-Z][A-Z/]*) .*/\3/p" <<<"$help")
    fi
    case ${value-} in
    FILE | INDEX | DIR) ;; # with no offer, the shell completes a file's name
    ?*) compopt +o default 2>/dev/null ;;
    *)
        if [[ $typed == -* ]]; then
            _suffice_offer "$(sed -nE 's/^ +(-., )?(--[a-z-]+).*/\2/p' <<<"$help")" "$typed"
        elif ((COMP_CWORD > 2)); then
            # The choices of a usage such as `INDEX text|sa|lcp`.
            _suffice_offer "$(sed -nE '1s/.* ([a-z]+(\|[a-z]+)+).*/\1/p' <<<"$help" | tr '|' ' ')" "$typed"
        fi
        ;;
    esac
}

complete -o default -F _suffice suffice
