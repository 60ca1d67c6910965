import { linkSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { identityAt, resolvePath } from '../../../electron/engine/paths';
import { configOf, type Folder, makeChip } from '../engine/support';
import { test } from './support';

const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 0);
const { raw } = makeChip(2);

/** `hop/..` is `far` to the system but the folder itself as text, and `back/..` the other way round. */
function plant(folder: Folder) {
  mkdirSync(folder.path('far', 'deep'), { recursive: true });
  mkdirSync(folder.path('sub'));
  folder.write('d.bin', raw);
  folder.write('read2.bin', raw);
  linkSync(folder.path('d.bin'), folder.path('hard.bin'));
  const links = {
    'soft.bin': 'd.bin',
    hop: 'far/deep',
    'far/back': '../sub',
    here: '.',
    dangling: 'hop/../new',
    loop: 'loop',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, folder.path(name));
}

const DETOURS = [
  './',
  'sub/../',
  'sub//../',
  'here/',
  'far/back/../',
  'hop/../../',
  'hop/../',
  'nodir/../',
  'd.bin/../',
];
const spellings = (...names: string[]) =>
  fc
    .tuple(
      fc.array(fc.constantFrom(...DETOURS), { maxLength: 2 }),
      fc.constantFrom(...names),
      fc.oneof({ arbitrary: fc.constant(''), weight: 3 }, fc.constantFrom('/', '/.')),
    )
    .map((parts) => parts.flat().join(''));

/** Each reads d.bin, and is followed by the path to write. */
const COMMANDS = [
  'detect d.bin --page 2048 --oob 64 -o',
  'partitions d.bin -c layout.toml -o',
  'repair d.bin -c layout.toml -o',
  'encode d.bin -c layout.toml -o',
  'merge read2.bin d.bin -c layout.toml -o',
  'merge read2.bin d.bin -c layout.toml -o merged.bin --sources',
];

describe.skipIf(process.platform === 'win32')('however a path is spelt', () => {
  test('it leads to the file that the system would write', ({ folder }) => {
    plant(folder);
    const property = fc.property(spellings('d.bin', 'soft.bin', 'new', 'dangling', 'loop'), (spelling) => {
      const typed = `${folder.root}/${spelling}`;
      const existed = identityAt(typed) !== undefined;
      const resolved = attempt(() => resolvePath(typed, 'write'));
      attempt(() => writeFileSync(typed, '', { flag: 'a' }));
      expect(resolved && identityAt(resolved)).toBe(identityAt(typed));
      if (resolved && !existed) rmSync(resolved, { force: true });
    });
    fc.assert(property, { seed: 12, numRuns: 400 + SEEDS });
  });

  test.for(COMMANDS)(
    '"%s" leaves its input alone',
    { timeout: 120_000 + 5000 * SEEDS },
    async (command, { run, folder }) => {
      plant(folder);
      const dump = identityAt(folder.path('d.bin'));
      const property = fc.asyncProperty(spellings('d.bin', 'soft.bin', 'hard.bin'), async (spelling) => {
        const typed = `${folder.root}/${spelling}`;
        const leadsToDump = identityAt(typed) === dump;
        const { status, stderr } = await run(`${command} ${spelling} --force`);
        for (const name of ['d.bin', 'soft.bin', 'hard.bin'])
          expect(identityAt(folder.path(name))).toBe(dump);
        expect(raw.equals(folder.read('d.bin'))).toBe(true);
        if (leadsToDump) expect([status, stderr]).toEqual([2, expect.stringContaining('never overwritten')]);
        else if (status === 0) expect(statSync(typed).size).toBeGreaterThan(0);
      });
      await fc.assert(property, {
        seed: COMMANDS.indexOf(command),
        numRuns: 3 + SEEDS,
        examples: [['d.bin/']],
      });
    },
  );

  test('an export goes where the system would put it', async ({ json, refuses, folder }) => {
    plant(folder);
    folder.write('layout.toml', serializeConfig(configOf({ d: [0, -1] })));
    await refuses('export d.bin -c layout.toml -o far/back/.. --force', /never overwritten/);
    await refuses('export d.bin -c layout.toml -o nodir/.. --force', /folder does not exist/);
    const { directory } = await json('export d.bin -c layout.toml -o hop/../out/');
    expect(identityAt(directory)).toBe(identityAt(folder.path('far', 'out')));
    expect(raw.equals(readFileSync(folder.path('d.bin')))).toBe(true);
  });

  test('merge wants two files for its two outputs', async ({ refuses, folder }) => {
    plant(folder);
    await refuses(
      'merge d.bin read2.bin -c layout.toml -o far/new --sources dangling --force',
      /are one file/,
    );
  });
});

test.skipIf(process.platform === 'win32')(
  'an export may have more partitions than file handles',
  async ({ run, folder }) => {
    folder.write('d.bin', raw);
    const partitions = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`p${i}`, [0, 0]]));
    folder.write('layout.toml', serializeConfig(configOf(partitions)));
    const { status, stderr } = await run('export d.bin -c layout.toml -o out', {
      prefix: ['sh', '-c', 'ulimit -n 64; exec "$@"', 'sh'],
    });
    expect(status, stderr).toBe(0);
    expect(folder.list('out')).toHaveLength(104);
  },
);

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
