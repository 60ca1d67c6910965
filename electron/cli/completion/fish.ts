import type { Grammar, Offer, Usage } from './grammar';

const quoted = (text: string) => `'${text.replace(/['\\]/g, '\\$&')}'`;

function offering({ words, paths }: Offer): string {
  const offered = [...words, ...(paths === 'folders' ? ['(__fish_complete_directories)'] : [])];
  const files = paths === 'files' ? '--force-files' : '--no-files';
  return offered.length > 0 ? `${files} -a ${quoted(offered.join(' '))}` : files;
}

function rules(condition: string, { switches, operands }: Usage): string[] {
  const ofSwitches = switches.map(({ names, help, value }) => {
    const spellings = names.map((name) => name.replace(/^--?/, (dashes) => (dashes === '-' ? '-s ' : '-l ')));
    return [...spellings, ...(value ? ['-r', offering(value)] : []), '-d', quoted(help)].join(' ');
  });
  // A --force-files that is tied to no switch would hold for the values of all switches too.
  const ofOperands = operands.paths === 'files' ? [] : [offering(operands)];
  return [...ofOperands, ...ofSwitches].map(
    (rule) => `complete -c nandscope -n ${quoted(condition)} ${rule}`,
  );
}

export function fishScript({ commands, window }: Grammar): string {
  const noCommand = '__nandscope_runs ""';
  return [
    `function __nandscope_runs
    set -l named (string match -r -- '^(?:${commands.map(({ name }) => name).join('|')})$' (commandline -opc))
    test "$named[1]" = "$argv[1]"
end`,
    'complete -c nandscope -e',
    ...commands.map(
      ({ name, summary }) => `complete -c nandscope -n ${quoted(noCommand)} -a ${name} -d ${quoted(summary)}`,
    ),
    ...rules(noCommand, window),
    ...commands.flatMap((command) => rules(`__nandscope_runs ${command.name}`, command)),
  ].join('\n');
}
