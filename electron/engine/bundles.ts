import { fileURLToPath } from 'node:url';
import { join } from 'node:path';

// Bundled code lies directly in dist/. Tests and benchmarks run this file as source, two folders down.
const fromSource = import.meta.url.endsWith('.ts');

/** The folder that holds package.json and dist/. */
export const APP_FOLDER = fileURLToPath(new URL(fromSource ? '../..' : '..', import.meta.url));

/** The path of a file that the build writes, for whatever starts a thread, a process or a page from one. */
export function bundlePath(
  name:
    | 'cli.js'
    | 'worker.js'
    | 'mount-thread.js'
    | 'archive-thread.js'
    | 'preload.cjs'
    | 'renderer/index.html'
    | 'icon.png',
): string {
  return join(APP_FOLDER, 'dist', name);
}
