import { once } from 'node:events';
import type { MountSummary } from '../../../core/results/mount';
import { LISTING } from '../options/files';
import { path, toggle } from '../options/kinds';
import { required, valuesIn, withFlag } from '../options/option';
import { contentOptions } from '../options/output';
import type { Context } from '../context';
import { defineOperation } from './operation';

const CONTENT = {
  ...contentOptions('serve'),
  files: toggle('--files', 'serve the files of each file system too, under files/'),
  deleted: LISTING.deleted,
};

const MOUNT_POINT = withFlag(
  path(
    'mountFolder',
    '-m, --mount-point <DIR>',
    'the folder in which the partitions appear; also --mount_point',
  ),
  // As nandtool spells it.
  { alias: '--mount_point' },
);

/**
 * Serves each partition as a read-only file. Its one update says that the folder is mounted. It then runs until the
 * folder is unmounted, which a cancel does too.
 */
export default defineOperation({
  reads: 'workspace',
  options: { mountPoint: required(MOUNT_POINT), ...CONTENT },
  async run(
    { dump, config, mountPoint, ...options },
    { job, signal, onFinding, onUpdate }: Context<MountSummary>,
  ) {
    const { mountDump } = await import('../mount');
    const request = { dump, config, mountPoint, ...valuesIn(CONTENT, options) };
    const mount = await mountDump(request, (work) => job(dump.size, work), onFinding);
    try {
      onUpdate?.(mount.summary);
      if (!signal?.aborted) await Promise.race([mount.closed, ...(signal ? [once(signal, 'abort')] : [])]);
    } finally {
      await mount.unmount();
    }
    return mount.summary;
  },
});
