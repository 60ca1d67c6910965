import type { Grammar, Offer, Switch, Usage } from './grammar';

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

function action({ words, paths }: Offer): string {
  const actions = [
    ...(words.length > 0 ? [`(${words.join(' ')})`] : []),
    ...(paths ? [paths === 'files' ? '_files' : '_files -/'] : []),
  ];
  if (actions.length < 2) return actions[0] ?? ' ';
  return `{compadd ${words.join(' ')}; ${actions[1]}}`;
}

/** As `_arguments` reads them: `*--name=[help]:message:action`, where the star lets it be repeated. */
function specs({ names, help, value }: Switch): string[] {
  const explained = `[${help.replace(/[\\[\]]/g, '\\$&')}]`;
  return names.map((name) =>
    value
      ? `*${name}${name.startsWith('--') ? '=' : '+'}${explained}:value:${action(value)}`
      : name + explained,
  );
}

function call(switches: Usage['switches'], operands: string): string {
  return ['_arguments', ...[...switches.flatMap(specs), operands].map(quoted)].join(' \\\n        ');
}

const branch = ({ name, switches, operands }: Usage) =>
  `    ${name})\n      ${call(switches, `*:argument:${action(operands)}`)} ;;`;

/** It works both as a file on `fpath` and when it is sourced. */
export function zshScript({ commands, window }: Grammar): string {
  return `#compdef nandscope
_nandscope_first() {
  local -a described=(
${commands.map(({ name, summary }) => `    ${quoted(`${name}:${summary}`)}`).join('\n')}
  )
  _describe command described || _files
}

_nandscope() {
  local at=\${words[(i)(${commands.map(({ name }) => name).join('|')})]} command=
  if (( at < CURRENT )); then
    command=$words[at]
    words[at]=()
    (( CURRENT-- ))
  fi
  case $command in
${commands.map(branch).join('\n')}
    *)
      ${call(window.switches, '*:command or dump:_nandscope_first')} ;;
  esac
}

if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _nandscope "$@"; else compdef _nandscope nandscope; fi`;
}
