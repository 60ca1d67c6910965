import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bundleAll } from './bundle';
import { thirdPartyNotices } from './notices';
import { DIST, ICON, NOTICES } from './paths';
import { compileWasm } from './wasm';

interface OutputFile {
  path: string;
  contents: Uint8Array;
}

/** Brings dist/ up to date. Unchanged files are left alone, so a running program is not disturbed. */
export async function buildDist(): Promise<void> {
  await compileWasm();
  const bundles = await bundleAll();
  const notices = thirdPartyNotices(bundles.map(({ metafile }) => metafile));
  const files: OutputFile[] = [
    ...bundles.flatMap(({ outputFiles }) => outputFiles),
    { path: NOTICES, contents: Buffer.from(notices) },
    { path: join(DIST, 'icon.png'), contents: readFileSync(ICON) },
  ];
  files.forEach(writeIfChanged);
  removeAllBut(new Set(files.map(({ path }) => path)));
}

function writeIfChanged({ path, contents }: OutputFile): void {
  if (existsSync(path) && readFileSync(path).equals(contents)) return;
  const partial = `${path}.${process.pid}.partial`;
  const isScript = new TextDecoder().decode(contents.subarray(0, 2)) === '#!';
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(partial, contents, { mode: isScript ? 0o755 : 0o644 });
  renameSync(partial, path);
}

function removeAllBut(current: ReadonlySet<string>): void {
  for (const entry of readdirSync(DIST, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile() && !current.has(path) && !path.endsWith('.partial')) rmSync(path, { force: true });
  }
}
