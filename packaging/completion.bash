# Completion for ttyplc in bash, and in zsh after bashcompinit. It asks the program, so it is never stale.
# shellcheck shell=bash

_ttyplc() {
  local program=${COMP_WORDS[0]} verb=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]}
  local previous=${COMP_WORDS[COMP_CWORD - 1]} words='' each
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n 's/^  \([a-z]\+\)  .*/\1/p')"
  elif [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
    [[ $previous != -- ]] || words=$(compgen -c -- "$word")
  elif [[ $word == -* ]]; then
    words=$("$program" "$verb" --help 2>/dev/null | sed -n 's/^  \(-h,\)\?\(--[a-z-]\+\).*/\2/p')
  else
    case $verb/$previous in
      */--timing) words='real instant' ;;
      */--port) words='pty tcp udp rfc2217 serial' ;;
      */--*) ;;
      ctl/ctl) words=$("$program" ctl --help | sed -n '/^Verbs:/,/^$/s/^  \([a-z]\+\).*/\1/p') ;;
      ctl/inject | ctl/clear) words=$(_ttyplc_names "$program" faults) ;;
      list/list) words='scenarios models machines parts faults points' ;;
      run/* | hunt/* | test/* | check/* | show/* | gui/* | list/points) words=$(_ttyplc_names "$program" scenarios) ;;
      host/*) ((COMP_CWORD != 3)) || words='read write send' ;;
    esac
  fi
  COMPREPLY=()
  while read -r each; do COMPREPLY+=("$each"); done < <(compgen -W "$words" -- "$word")
}

_ttyplc_names() { "$1" list "$2" --json | sed -n 's/^    "name": "\(.*\)",$/\1/p'; }

complete -o default -F _ttyplc ttyplc
