import { formatHex } from '../../../core/binary/hex';
import type { Hit } from '../../../core/results/files';
import grep from '../../engine/operations/grep';
import { defineCommand } from '../command';

function placeOf({ partition, volume, fileSystem, path, state }: Hit): string {
  if (fileSystem === null) return `${[partition, volume].filter(Boolean).join('/')} (in no file)`;
  return `${fileSystem}${path}${state === 'live' ? '' : ` (${state})`}`;
}

export default defineCommand(grep, {
  summary: 'find a text in all files of a dump, and between them',
  examples: {
    'A text, in any case': 'grep dump.bin storm -i -m 5',
    'Also in deleted files': 'grep dump.bin -c chip.toml --deleted -E psk=.+',
  },
  show: (result, _, { terminal }) =>
    terminal.result(result, () => {
      for (const hit of result.hits) {
        const damaged = hit.damaged ? ' (damaged)' : '';
        terminal.line(
          ['bold', placeOf(hit)],
          ['dim', `:${formatHex(hit.offset)}`],
          ['red', damaged],
          `: ${hit.text}`,
        );
      }
    }),
});
