/** Each script runs in its real shell. Only bash is sure to be there. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasCommand } from '../../../build/setup/system';
import { ALL_COMMANDS, COMMAND_NAMES } from '../../../electron/cli/command-line';
import { optionsOf } from '../../../electron/cli/perform';
import { spellingOf } from '../../../electron/engine/options/words';
import { CLI } from './support';

/** What is typed before Tab, and the one word that it then becomes. */
const COMPLETIONS = [
  ['extr', 'extract'],
  ['worn', 'worn chip.bin'],
  ['--vers', '--version'],
  ['help partit', 'partitions'],
  ['extract worn', 'worn chip.bin'],
  ['extract a.bin --del', '--deleted'],
  ['--threads 2 export a.bin --no-sp', '--no-spare'],
  ['export a.bin --bad-blocks sk', 'skip'],
  ['export a.bin --swap 3', '32'],
  ['export a.bin -o wo', 'work'],
  ['scan a.bin -c qcom_n', 'qcom_nandc'],
  ['scan a.bin -c linux_own', 'linux_own.toml'],
  ['list qcom_n', 'qcom_nandc'],
  ['completion po', 'powershell'],
];

const cwd = mkdtempSync(join(tmpdir(), 'nandscope-completion-'));
beforeAll(() => {
  for (const name of ['worn chip.bin', 'linux_own.toml']) writeFileSync(join(cwd, name), '');
  mkdirSync(join(cwd, 'work'));
});
afterAll(() => rmSync(cwd, { recursive: true }));

function scriptFor(shell: string, extension = shell): string {
  const path = join(cwd, `.script.${extension}`);
  writeFileSync(path, execFileSync(CLI[0], [CLI[1], 'completion', shell]));
  return path;
}

/** Gives what the shell printed between « and ». A session of its own keeps it off the terminal of whoever tests. */
function answersOf(program: string, args: string[], input = ''): string[] {
  const env = { PATH: process.env.PATH, HOME: cwd, TERM: 'dumb', LANG: 'C.UTF-8', INPUTRC: '/dev/null' };
  const options = { cwd, env, input, detached: true, encoding: 'utf8', timeout: 50_000 } as const;
  const { stdout } = spawnSync(program, args, options);
  return [...stdout.matchAll(/«(.*?)\/?»/g)].map(([, word]) => word);
}

const SHOW_LAST_WORD = `nandscope() { printf '«%s»\\n' "\${@: -1}"; }`;
const [TYPED, COMPLETED] = [0, 1].map((column) => COMPLETIONS.map((row) => row[column]));
const keysFor = (lines: string[]) => lines.map((line) => `nandscope ${line}\t\n`).join('');

describe('bash', () => {
  let script: string;
  beforeAll(() => void (script = scriptFor('bash')));
  const typing = (lines: string[]) =>
    answersOf('bash', ['--norc', '-i'], `. '${script}'; ${SHOW_LAST_WORD}\n${keysFor(lines)}`);

  test('completes commands, options, choices, presets and paths', () => {
    expect(typing(TYPED)).toEqual(COMPLETED);
  });

  test('completes a value after "=", and offers neither files for a number nor the options of another command', () => {
    const lines = ['export --bad-blocks=sk', 'scan a.bin --page worn', 'list --del', 'scan -c linux_'];
    expect(typing(lines)).toEqual(['--bad-blocks=skip', 'worn', '--del', 'linux_']);
  });

  test('knows every option of every command', async () => {
    const asked = COMMAND_NAMES.map(
      (name) =>
        `COMP_WORDS=(nandscope ${name} --) COMP_CWORD=2; _nandscope nandscope -- ${name}; echo "«\${COMPREPLY[*]}»"`,
    );
    const answers = answersOf('bash', ['-c', [`. '${script}'`, ...asked].join('\n')]);
    for (const [index, name] of COMMAND_NAMES.entries()) {
      const options = Object.values(optionsOf((await ALL_COMMANDS[name]()).default));
      const flags = options.flatMap(({ flag }) => (flag && spellingOf(flag).long) ?? []);
      expect(answers[index].split(' '), name).toEqual(expect.arrayContaining([...flags, '--help']));
    }
  });
});

test.skipIf(!hasCommand('zsh'))('zsh completes the same', () => {
  writeFileSync(
    join(cwd, '.zshrc'),
    `autoload compinit; compinit -uD; . '${scriptFor('zsh')}'; ${SHOW_LAST_WORD}`,
  );
  // Its line editor wants a terminal, which zpty gives it. Each line is typed once the last one has answered.
  const typist = `zmodload zsh/zpty; zpty shell zsh -di
    for line; do zpty -w shell "nandscope $line"$'\\t'; zpty -r shell answer '*»*'; print -r -- $answer; done`;
  expect(answersOf('zsh', ['-fc', typist, 'zsh', ...TYPED])).toEqual(COMPLETED);
});

test.skipIf(!hasCommand('fish'))('fish completes the same', () => {
  const asked = TYPED.map((line) => `echo «(complete -C 'nandscope ${line}' | cut -f1)[1]»`);
  expect(
    answersOf('fish', ['--no-config', '-c', [`source '${scriptFor('fish')}'`, ...asked].join('\n')]),
  ).toEqual(COMPLETED);
});

test.skipIf(!hasCommand('pwsh'))('PowerShell completes the same', () => {
  const asked = TYPED.map(
    (line) =>
      `'«' + (TabExpansion2 'nandscope ${line}' ${`nandscope ${line}`.length}).CompletionMatches.ListItemText + '»'`,
  );
  const program = [`. '${scriptFor('powershell', 'ps1')}'`, ...asked].join('\n');
  expect(answersOf('pwsh', ['-NoProfile', '-Command', program])).toEqual(COMPLETED);
});
