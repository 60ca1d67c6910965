import type { Grammar, Offer, Usage } from './grammar';

const offering = ({ words, paths }: Offer) => `words='${words.join(' ')}' paths=${paths ?? ''}`;

function branch({ name, switches, operands }: Usage): string {
  const values = switches.flatMap(({ names, value }) =>
    value ? `        ${names.join('|')}) ${offering(value)} ;;` : [],
  );
  return `    '${name}')
      case $previous in
${[...values, `        *) ${offering(operands)} flags='${switches.flatMap(({ names }) => names).join(' ')}' ;;`].join('\n')}
      esac ;;`;
}

/** It needs no bash-completion package, and gets by without `compopt`, which the bash 3.2 of macOS lacks. */
export function bashScript({ commands, window }: Grammar): string {
  const names = commands.map(({ name }) => name);
  return `_nandscope() {
  local current=$2 previous=$3 command= words= paths= flags= word
  # bash takes --name=value for three words.
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD - 1}"; do
    case $word in ${names.join('|')}) command=$word; break ;; esac
  done
  case $command in
${[...commands, window].map(branch).join('\n')}
  esac
  if [[ $flags && $current == -* ]]; then
    words=$flags paths=
  elif [[ $flags && ! $command ]]; then
    words='${names.join(' ')}'
  fi

  COMPREPLY=($(compgen -W "$words" -- "$current"))
  # With no reply, bash completes file names itself, and quotes them.
  [[ $paths == files ]] || compopt +o default 2>/dev/null
  [[ $paths == folders ]] && compopt -o dirnames 2>/dev/null
  if [[ $paths == files && $COMPREPLY && ! $flags ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$current")
  fi
  return 0
}
complete -o default -F _nandscope nandscope`;
}
