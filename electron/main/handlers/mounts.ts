import type { Finding } from '../../../core/findings';
import type { MountSummary } from '../../../core/results/mount';
import { mountObstacle } from '../../engine/mount';
import type { Handlers } from '../ipc/dispatcher';
import type { Context } from './context';

const MOST_FINDINGS = 20;

interface Mounted {
  readonly summary: MountSummary;
  readonly findings: Finding[];
  unmount(): Promise<void>;
}

/** A mount outlives its request, and the dump in the window. It ends with the app at the latest. */
export function mountHandlers({ chosen }: Context, serve: Handlers['mount']) {
  const mounts = new Map<string, Mounted>();

  const handlers = {
    // The operation runs for as long as the folder is mounted, but the reply goes out as soon as it is.
    mount: (params, { onProgress }) =>
      new Promise((resolve, reject) => {
        const controller = new AbortController();
        const findings: Finding[] = [];
        const ended: Promise<unknown> = Promise.resolve(
          serve(params, {
            signal: controller.signal,
            onProgress,
            onFinding: (found) => void (findings.length < MOST_FINDINGS && findings.push(found)),
            onUpdate(summary) {
              const gone = ended.then(() => void mounts.delete(summary.mountPoint));
              mounts.set(summary.mountPoint, {
                summary,
                findings,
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
      mounts: [...mounts.values()].map(({ summary, findings }) => ({ ...summary, findings })),
    }),
  } satisfies Partial<Handlers>;

  const unmountAll = () => Promise.allSettled([...mounts.values()].map(({ unmount }) => unmount()));
  return { handlers, unmountAll };
}
