import { join } from 'node:path';
import { timeCommand, timeProgram, writeConfig, writeDump } from '../command';
import { mediansInTurns, type Suite } from '../harness';

/** Beyond Node's own start. */
const TARGET_MS = 60;
const PRESET = ['linux_bch', '--page', '2048', '--oob', '64', '--ecc', 'bch8'];

export default {
  description: 'a scan of one block, from start to exit',
  async run({ quick, folder }) {
    const [dump, config, encoded] = [
      writeDump(join(folder, 'dump.bin'), 1),
      writeConfig(folder),
      join(folder, 'preset.bin'),
    ];
    timeCommand('encode', dump, '-c', ...PRESET, '-o', encoded);
    const ms = await mediansInTurns(quick ? 3 : 21, {
      'Node alone': () => timeProgram(process.execPath, ['-e', '']).ms,
      'scan with a config': () => timeCommand('scan', dump, '-c', config),
      'scan with a preset': () => timeCommand('scan', encoded, '-c', ...PRESET),
    });
    const rows = Object.entries(ms).map(([command, time]) => ({
      command,
      ms: time,
      'beyond Node, ms': time - ms['Node alone'],
      met: command.startsWith('scan') ? time - ms['Node alone'] <= TARGET_MS : undefined,
    }));
    return [{ title: 'A tiny dump, from start to exit', rows }];
  },
} satisfies Suite;
