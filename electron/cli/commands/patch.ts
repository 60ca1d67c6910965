import { formatHex } from '../../../core/binary/hex';
import { countOf, formatSize } from '../../../core/figures';
import type { Change } from '../../../core/results/image';
import patch from '../../engine/operations/patch';
import { defineCommand } from '../command';
import { conclude } from '../outcome';
import { showImage } from '../views/image';

function describe({ kind, partition, volume, offset = 0, size }: Change): string {
  const name = volume === undefined ? partition : `${partition}/${volume}`;
  return kind === 'environment'
    ? `Set the variables in the environment at ${formatHex(offset)} of "${name}".`
    : `Replaced ${kind} "${name}" with ${formatSize(size)}.`;
}

export default defineCommand(patch, {
  summary: 'write the dump back with a partition, a UBI volume or a variable changed, or for another chip',
  examples: {
    'A new kernel': 'patch dump.bin -c chip.toml --replace kernel=uImage -o patched.raw',
    'A UBI volume and a variable':
      'patch dump.bin -c chip.toml --replace ubi/rootfs=root.squashfs --set-env bootdelay=3 -o patched.raw',
    'For a new chip, whose bad blocks lie elsewhere':
      'patch worn.bin -c chip.toml --target blank.bin -o new.raw',
  },
  show: (result, request, session) =>
    conclude(request, result, session, () => {
      const { terminal } = session;
      terminal.line();
      for (const change of result.changes) terminal.line(describe(change));
      terminal.line(
        `${countOf(result.changedPages, 'page')} changed, and ${countOf(result.movedBlocks, 'block')} moved.`,
      );
      showImage(terminal, request.output, result);
    }),
});
