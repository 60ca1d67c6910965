import { join } from 'node:path';
import { Option } from 'commander';
import { InputError } from '../../../core/errors';
import { mountDump } from '../../engine/mount';
import { openInputs } from '../inputs/dump';
import {
  addContentOptions,
  addReadOptions,
  CONFIG_FLAG,
  contentOf,
  examples,
  type ContentOptions,
  type ReadOptions,
} from '../options';
import type { DefineCommand } from '../program';

interface Options extends ReadOptions, ContentOptions {
  readonly mountPoint?: string;
  /** As nandtool spells it. */
  readonly mount_point?: string;
}

const EXAMPLES = examples({
  'Until Ctrl-C or umount': 'mount dump.bin -m mnt -c layout.toml',
  'As with nandtool': 'mount dump.bin --mount_point mnt --config Volvo_TCAM',
});

export const define: DefineCommand = (command, session) => {
  command
    .description('serve each partition as a read-only file, through FUSE')
    .option('-m, --mount-point <DIR>', 'the folder in which the partitions appear; also --mount_point')
    .addOption(new Option('--mount_point <DIR>').hideHelp())
    .requiredOption(...CONFIG_FLAG)
    .addHelpText('after', EXAMPLES);

  addReadOptions(addContentOptions(command, 'serve')).action(async (paths: string[], options: Options) => {
    const { terminal } = session;
    const mountPoint = options.mountPoint ?? options.mount_point;
    if (mountPoint === undefined) throw new InputError('Name the folder to mount on, with -m DIR.');
    const { dump, config } = await openInputs(paths, options, session);
    const request = { dump, config, mountPoint, ...contentOf(options) };
    const mount = await mountDump(request, (message) => terminal.remark({ code: 'mount', message }));

    terminal.result(mount.summary, () => {
      for (const { file } of mount.summary.partitions) terminal.line(['bold', join(mountPoint, file)]);
      terminal.line('Mounted read-only. Ctrl-C or umount ends it.');
    });
    await Promise.race([mount.closed, session.interrupted()]);
    await mount.unmount();
  });
};
