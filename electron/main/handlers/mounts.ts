import { mountDump, mountObstacle, type Mount } from '../../engine/mount';
import type { Handlers } from '../ipc/dispatcher';
import type { Context } from './context';

const MOST_WARNINGS = 20;

/** Mounts outlive the dump in the window, and end with the app at the latest. */
export function mountHandlers({ dumps, chosen }: Context) {
  const mounts = new Map<string, { mount: Mount; warnings: string[] }>();

  const handlers = {
    mount({ dump, ...request }) {
      chosen.check('mountFolder', request.mountPoint);
      const warnings: string[] = [];
      const warn = (message: string) => void (warnings.length < MOST_WARNINGS && warnings.push(message));
      // The reply goes out once mounted. The dump stays in use until the mount is gone.
      return new Promise((resolve, reject) => {
        dumps
          .use(dump, async (open) => {
            const mount = await mountDump({ ...request, dump: open }, warn);
            const { mountPoint } = mount.summary;
            mounts.set(mountPoint, { mount, warnings });
            chosen.grant([mountPoint], 'reveal');
            resolve(mount.summary);
            await mount.closed.finally(() => mounts.delete(mountPoint));
          })
          .catch(reject);
      });
    },

    unmount: ({ mountPoint }) => mounts.get(mountPoint)?.mount.unmount(),

    listMounts: () => ({
      obstacle: mountObstacle(),
      mounts: [...mounts.values()].map(({ mount, warnings }) => ({ ...mount.summary, warnings })),
    }),
  } satisfies Partial<Handlers>;

  const unmountAll = () => Promise.allSettled([...mounts.values()].map(({ mount }) => mount.unmount()));
  return { handlers, unmountAll };
}
