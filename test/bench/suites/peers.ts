/** Other open tools on the chips that Linux lived on, held against what Linux itself read from them. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasCommand } from '../../../build/setup/system';
import { serializeConfig } from '../../../core/config';
import { bundlePath } from '../../../electron/engine/bundles';
import { linuxChip } from '../../support/linux-chips';
import { sharedNames } from '../../support/shared';
import { timeCommand } from '../command';
import { median, type Row, type Suite, type SuiteContext } from '../harness';

interface Tool {
  readonly name: string;
  /** Without it on the PATH, the tool is skipped. */
  readonly program: string;
  /** All types, if absent. */
  readonly reads?: string;
  /** Runs in an empty folder, and leaves the trees `live` and `deleted` there. */
  readonly script: string;
}

const TOOLS: readonly Tool[] = [
  {
    name: 'nandscope',
    program: 'node',
    script: `node "$CLI" extract "$DUMP" -c "$CONFIG" -p "$PARTITION" --deleted -o out
      mv "out/files/$TREE" live; mv "out/deleted/$TREE" deleted`,
  },
  { name: 'unsquashfs', program: 'unsquashfs', reads: 'squashfs', script: 'unsquashfs -n -d live "$IMAGE"' },
  {
    name: 'Sleuth Kit',
    program: 'tsk_recover',
    reads: 'yaffs2',
    script: 'tsk_recover -f yaffs2 -a "$IMAGE" live; tsk_recover -f yaffs2 "$IMAGE" deleted',
  },
  { name: 'unyaffs', program: 'unyaffs', reads: 'yaffs2', script: 'unyaffs -b -c 2 -s 64 "$IMAGE" live' },
  {
    name: 'jffs2reader',
    program: 'jffs2reader',
    reads: 'jffs2',
    // It prints one file at a time, so it is told their paths.
    script: `while IFS= read -r path; do
        mkdir -p "live\${path%/*}"; jffs2reader "$IMAGE" -f "$path" > "live$path" || rm "live$path"
      done`,
  },
];

interface KnownFile {
  readonly type?: string;
  readonly size: number;
  readonly sha256: string;
  readonly onChip?: boolean;
}

interface KnownSystem {
  readonly partition: string;
  readonly volume: string | null;
  readonly type: string;
  readonly entries: Record<string, KnownFile>;
  readonly deleted: KnownFile[];
}

/** Sleuth Kit writes no empty file, and an empty one proves nothing about its reader. */
const liveFiles = ({ entries }: KnownSystem) =>
  Object.entries(entries).filter(([, { type, size }]) => type === 'file' && size > 0);

/** By their paths from `root`. No link is followed. */
function hashesIn(root: string, path = ''): [string, string][] {
  const stats = lstatSync(root + path, { throwIfNoEntry: false });
  if (stats?.isDirectory())
    return readdirSync(root + path).flatMap((name) => hashesIn(root, `${path}/${name}`));
  if (!stats?.isFile() || stats.size === 0) return [];
  return [
    [
      path,
      createHash('sha256')
        .update(readFileSync(root + path))
        .digest('hex'),
    ],
  ];
}

function score(cwd: string, known: KnownSystem): Row {
  const [live, expected] = [new Map(hashesIn(join(cwd, 'live'))), liveFiles(known)];
  const right = expected.filter(([path, { sha256 }]) => live.get(path) === sha256).length;
  const missing = expected.filter(([path]) => !live.has(path)).length;
  const recovered = new Set(hashesIn(join(cwd, 'deleted')).map(([, hash]) => hash));
  const deleted = known.deleted.filter(({ onChip, size }) => onChip && size > 0);
  const found = deleted.filter(({ sha256 }) => recovered.has(sha256));
  return {
    right,
    wrong: expected.length - right - missing,
    missing,
    surplus: live.size - (expected.length - missing),
    deleted: deleted.length > 0 ? `${found.length} of ${deleted.length}` : undefined,
  };
}

function measure(
  { script }: Tool,
  known: KnownSystem,
  variables: object,
  { folder, quick }: SuiteContext,
): Row {
  const input = liveFiles(known)
    .map(([path]) => `${path}\n`)
    .join('');
  const runs = Array.from({ length: quick ? 1 : 3 }, () => {
    const cwd = mkdtempSync(join(folder, 'run-'));
    const timed = `TIMEFORMAT='%U %S'; time { ${script}\n} > /dev/null 2>&1`;
    const env = { ...process.env, LC_NUMERIC: 'C', ...variables };
    const { stderr } = spawnSync('bash', ['-c', timed], { cwd, env, input, encoding: 'utf8' });
    const [user, system] = stderr.trim().split(/\s/).slice(-2).map(Number);
    return { cwd, seconds: user + system };
  });
  return { ...score(runs[0].cwd, known), 'CPU, s': median(runs.map(({ seconds }) => seconds)) };
}

function compareOn(chip: string, tools: readonly Tool[], context: SuiteContext): Row[] {
  const { raw, config, info } = linuxChip(chip);
  const [DUMP, CONFIG, exported] = ['raw.bin', 'chip.toml', 'out'].map((name) =>
    join(context.folder, chip, name),
  );
  mkdirSync(join(context.folder, chip));
  writeFileSync(DUMP, raw);
  writeFileSync(CONFIG, serializeConfig(config));
  timeCommand('extract', DUMP, '-c', CONFIG, '-o', exported);

  return (info.fileSystems as KnownSystem[]).flatMap((known) => {
    const { partition: PARTITION, volume, type } = known;
    const TREE = join(PARTITION, volume ?? '');
    const IMAGE = join(exported, volume ? 'volumes' : '', `${TREE}.bin`);
    const variables = { CLI: bundlePath('cli.js'), DUMP, CONFIG, PARTITION, TREE, IMAGE };
    return tools
      .filter(({ reads = type }) => reads === type)
      .map((tool) => ({ chip, type, tool: tool.name, ...measure(tool, known, variables, context) }));
  });
}

export default {
  description: 'the files that other open tools get from the same chips',
  run(context) {
    const present = TOOLS.filter(({ program }) => hasCommand(program));
    const absent = TOOLS.filter((tool) => !present.includes(tool)).map(({ name }) => name);
    const rows = sharedNames('chips').flatMap((chip) => compareOn(chip, present, context));
    const notes = absent.length > 0 ? [`Not installed, and skipped: ${absent.join(', ')}.`] : [];
    return [{ title: 'Live and deleted files, against what Linux read', rows, notes }];
  },
} satisfies Suite;
