import type { KnipConfig } from 'knip';

export default {
  // What no import leads to: the bundles' entry points, and files that are loaded by name.
  entry: [
    'electron/desktop.ts',
    'electron/{library,preload}/index.ts',
    'electron/start/{cli,program,worker}.ts',
    'build/warm-up.ts',
    'electron/engine/mount/thread.ts',
    'electron/engine/source/unpack/archive-thread.ts',
    'renderer/index.tsx',
    'core/**/assembly/index.ts',
    'build/tasks/*.ts',
    'test/bench/suites/*.ts',
    'test/screenshots/scenes/*.ts',
  ],
  // A type that an exported function names belongs to that function's interface.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // These are system programs, which build/setup installs.
  exclude: ['binaries'],
} satisfies KnipConfig;
