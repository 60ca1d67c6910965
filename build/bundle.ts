import { join } from 'node:path';
import { build, stop, type BuildOptions, type BuildResult } from 'esbuild';
import { currentCommit } from './commit';
import { DIST, ROOT } from './paths';

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  write: false,
  metafile: true,
  logLevel: 'warning',
  loader: { '.toml': 'text', '.html': 'copy', '.svg': 'dataurl' },
} satisfies BuildOptions;

const NODE = {
  ...COMMON,
  platform: 'node',
  target: 'node20',
  outdir: DIST,
  // Electron supplies the first. The others load files of their own at run time.
  external: ['electron', 'koffi', 'piscina', '7z-wasm'],
} satisfies BuildOptions;

const COMMIT = { BUILD_COMMIT: JSON.stringify(currentCommit()) };

const BUNDLES: (BuildOptions & typeof COMMON)[] = [
  {
    ...NODE,
    entryPoints: {
      cli: 'electron/start/cli.ts',
      library: 'electron/library/index.ts',
      main: 'electron/desktop.ts',
      worker: 'electron/start/worker.ts',
      'mount-thread': 'electron/engine/mount/thread.ts',
      'archive-thread': 'electron/engine/source/unpack/archive-thread.ts',
    },
    format: 'esm',
    define: COMMIT,
    // Bundled CommonJS libraries require Node's own modules.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  },
  {
    ...NODE,
    // A function, for electron/start/load.ts to call. A dynamic import in it still runs only when it is reached.
    entryPoints: { program: 'electron/start/program.ts' },
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { ...COMMIT, 'import.meta.url': 'programUrl' },
    banner: { js: '(function (module, require, programUrl) { "use strict";' },
    footer: { js: '})' },
    minifyWhitespace: true,
    lineLimit: 200,
  },
  {
    ...NODE,
    // A sandboxed preload cannot be a module.
    entryPoints: { preload: 'electron/preload/index.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  },
  {
    ...COMMON,
    entryPoints: ['renderer/index.html', 'renderer/index.tsx'],
    outdir: join(DIST, 'renderer'),
    platform: 'browser',
    target: 'chrome140',
    format: 'esm',
    define: { 'process.env.NODE_ENV': '"production"' },
    minify: true,
    sourcemap: true,
  },
];

export type Bundle = BuildResult<typeof COMMON>;

/** Bundles everything in memory. */
export async function bundleAll(): Promise<Bundle[]> {
  const bundles = await Promise.all(BUNDLES.map((bundle) => build(bundle)));
  // Its helper process would stay for as long as the window does.
  await stop();
  return bundles;
}
