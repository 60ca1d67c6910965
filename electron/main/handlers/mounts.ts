import type { Finding } from '../../../core/findings';
import { mountObstacle } from '../../engine/mount';
import type { ListedMount } from '../../protocol';
import type { Handlers } from '../ipc/dispatcher';
import type { Context } from './context';

const MOST_FINDINGS = 20;

interface Mounted {
  readonly listed: ListedMount;
  unmount(): Promise<void>;
}

/** A mount outlives its request, and the dump in the window. It ends with the app at the latest. */
export function mountHandlers({ chosen, dumps }: Context, serve: Handlers['mount']) {
  const mounts = new Map<string, Mounted>();

  const handlers = {
    // The operation runs for as long as the folder is mounted, but the reply goes out as soon as it is.
    mount: (params, { onProgress }) =>
      new Promise((resolve, reject) => {
        const controller = new AbortController();
        const findings: Finding[] = [];
        const source = dumps.files.at(0)?.path ?? '';
        const ended: Promise<unknown> = Promise.resolve(
          serve(params, {
            signal: controller.signal,
            onProgress,
            onFinding: (found) => void (findings.length < MOST_FINDINGS && findings.push(found)),
            onUpdate(summary) {
              const gone = ended.then(() => void mounts.delete(summary.mountPoint));
              mounts.set(summary.mountPoint, {
                listed: { ...summary, source, findings },
                unmount: () => (controller.abort(), gone),
              });
              chosen.grant([summary.mountPoint], 'reveal');
              resolve(summary);
            },
          }),
        ).catch(reject);
      }),

    unmount: ({ mountPoint }) => mounts.get(mountPoint)?.unmount(),

    listMounts: () => ({
      obstacle: mountObstacle(),
      mounts: [...mounts.values()].map(({ listed }) => listed),
    }),
  } satisfies Partial<Handlers>;

  const unmountAll = () => Promise.allSettled([...mounts.values()].map(({ unmount }) => unmount()));
  return { handlers, unmountAll };
}
