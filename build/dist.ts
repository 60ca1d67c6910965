import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheFileOf, PROGRAM_FILE } from '../electron/start/load';
import { bundleAll } from './bundle';
import { thirdPartyNotices } from './notices';
import { DIST, ICON, NOTICES, ROOT } from './paths';
import { compileWasm } from './wasm';

const PROGRAM = join(DIST, PROGRAM_FILE);

interface OutputFile {
  path: string;
  contents: Uint8Array;
}

/** Brings dist/ up to date. Unchanged files are left alone, so a running program is not disturbed. */
export async function buildDist(): Promise<void> {
  await compileWasm();
  const bundles = await bundleAll();
  const notices = thirdPartyNotices(bundles.map(({ metafile }) => metafile));
  const outputs = bundles.flatMap(({ outputFiles }) => outputFiles);
  const program = stamped(outputs.find(({ path }) => path === PROGRAM)?.text ?? '');
  const cache = join(DIST, cacheFileOf(program));
  const files: OutputFile[] = [
    ...outputs.filter(({ path }) => path !== PROGRAM),
    { path: PROGRAM, contents: Buffer.from(program) },
    { path: NOTICES, contents: Buffer.from(notices) },
    { path: join(DIST, 'library.d.ts'), contents: readFileSync(join(ROOT, 'electron/library/api.d.ts')) },
    { path: join(DIST, 'icon.png'), contents: readFileSync(ICON) },
  ];
  files.forEach(writeIfChanged);
  if (!existsSync(cache)) warmUp(cache);
  removeAllBut(new Set([cache, ...files.map(({ path }) => path)]));
}

/** With its hash in front, and in ASCII, which loads fastest. esbuild leaves other characters in regular expressions. */
function stamped(source: string): string {
  const ascii = source.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `// ${createHash('sha256').update(ascii).digest('hex').slice(0, 16)}\n${ascii}`;
}

function warmUp(cache: string): void {
  execFileSync(process.execPath, ['--import', 'tsx', 'build/warm-up.ts', cache], {
    cwd: ROOT,
    stdio: 'pipe',
  });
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
