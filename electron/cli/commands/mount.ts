import { join } from 'node:path';
import mount from '../../engine/operations/mount';
import { defineCommand } from '../command';

export default defineCommand(mount, {
  summary: 'serve each partition as a read-only file, through FUSE',
  examples: {
    'Until Ctrl-C or umount': 'mount dump.bin -m mnt -c layout.toml',
    'With the files': 'mount dump.bin -m mnt --files',
    'As with nandtool': 'mount dump.bin --mount_point mnt --config Volvo_TCAM',
  },
  showUpdate: (summary, { mountPoint }, { terminal }) =>
    terminal.result(summary, () => {
      for (const { file } of summary.partitions) terminal.line(['bold', join(mountPoint, file)]);
      for (const name of summary.fileSystems ?? []) terminal.line(['bold', join(mountPoint, 'files', name)]);
      terminal.line('Mounted read-only. Ctrl-C or umount ends it.');
    }),
});
