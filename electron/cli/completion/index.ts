/** The one command that is about the others, which is why it stands outside their list. */
import { defineOperation } from '../../engine/operations/operation';
import { choice } from '../../engine/options/kinds';
import { required } from '../../engine/options/option';
import { defineCommand, type Command } from '../command';
import { COMMANDS } from '../commands';
import { bashScript } from './bash';
import { fishScript } from './fish';
import { grammarOf } from './grammar';
import { powerShellScript } from './powershell';
import { zshScript } from './zsh';

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript, powershell: powerShellScript };
const SHELLS = Object.keys(SCRIPTS) as (keyof typeof SCRIPTS)[];

const writeScript = defineOperation({
  reads: 'nothing',
  options: { shell: required(choice('<SHELL>', 'the shell to write it for', SHELLS)) },
  async run({ shell }) {
    const commands: Record<string, Command> = {};
    for (const [name, load] of Object.entries(COMMANDS)) commands[name] = (await load()).default;
    return { shell, script: SCRIPTS[shell](grammarOf({ ...commands, completion })) };
  },
});

const completion: Command = defineCommand(writeScript, {
  summary: 'print a script with which a shell completes commands and options',
  examples: {
    'For bash': 'completion bash > ~/.local/share/bash-completion/completions/nandscope',
    'For fish': 'completion fish > ~/.config/fish/completions/nandscope.fish',
  },
  instant: true,
  show: (result, _, { terminal }) =>
    terminal.result(result, () => result.script.split('\n').forEach((line) => terminal.line(line))),
});

export default completion;
