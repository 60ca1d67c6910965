import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { printPages } from '../capture/printers';
import {
  BLOCK,
  configOf,
  flip,
  LAYOUT,
  makeChip,
  makeLargeChip,
  PAGE,
  RAW,
  ruin,
  sha256,
} from '../engine/support';
import { CLI, codesOf, test } from './support';

const { raw, user } = makeChip(8);
flip(raw, 3, 1, 4);
const pages = Array.from({ length: raw.length / RAW }, (_, page) =>
  raw.subarray(page * RAW, (page + 1) * RAW),
);
const joined = (...parts) => Buffer.concat(parts.flat());
const captured = (style) => printPages(style, raw, LAYOUT.geometry);

/** The files, the options that read them, and what the report must say. */
const FORMS = {
  'a header and a trailer': [
    { 'a b.bin': joined(Buffer.alloc(17), raw, Buffer.alloc(3000)) },
    ['--skip', '0x11', '--trailer', '3000'],
    { form: { skip: 17, trailer: 3000 } },
  ],
  'swapped 16-bit words': [{ dump: Buffer.from(raw).swap16() }, ['--swap', '16'], { form: { swap: 16 } }],
  'swapped 32-bit words, gzipped': [
    { dump: gzipSync(Buffer.from(raw).swap32()) },
    ['--swap', '32'],
    { form: { swap: 32 }, files: [{ gzip: true }] },
  ],
  'an OOB file': [
    {
      data: joined(pages.map((page) => page.subarray(0, PAGE))),
      oob: joined(pages.map((page) => page.subarray(PAGE))),
    },
    ['--oob-file'],
    { files: [{ role: 'pages' }, { role: 'oob' }] },
  ],
  'pieces end to end': [
    { a: raw.subarray(0, 5000), b: raw.subarray(5000) },
    [],
    { form: { join: 'concat' } },
  ],
  'interleaved pages': [
    { even: joined(pages.filter((_, i) => i % 2 === 0)), odd: joined(pages.filter((_, i) => i % 2 === 1)) },
    ['--join', 'interleave'],
    { form: { join: 'interleave' } },
  ],
  "U-Boot's capture": [
    { 'log.txt': `U-Boot 2020.01\r\n${captured('nand dump').flat().join('\r\n')}\r\n=> ` },
    [],
    { files: [{ capture: { format: 'u-boot', missingBytes: 0 } }] },
  ],
  "nanddump's capture": [
    { 'log.txt': captured('nanddump -p').flat().join('\n') },
    [],
    { files: [{ capture: { format: 'nanddump' } }] },
  ],
};

/** Runs a report's command in a shell, as an examiner would, and gives the folder that it wrote. */
function repeat(folder, { command }) {
  chmodSync(folder.write('nandscope', `#!/bin/sh\nexec "${CLI.join('" "')}" "$@"\n`), 0o755);
  const cwd = folder.root;
  spawnSync('bash', ['-c', command], { cwd, env: { ...process.env, PATH: `${cwd}:${process.env.PATH}` } });
  return 'nandscope-repeat';
}

const hashesIn = (folder, name) => folder.list(name).map((file) => [file, folder.hash(name, file)]);

test.for(Object.entries(FORMS))(
  '%s: read, recorded and repeated',
  async ([, [files, options, recorded]], { json, folder }) => {
    const names = Object.keys(files);
    for (const name of names) folder.write(name, files[name]);
    const args = options[0] === '--oob-file' ? [names[0], ...options, names[1]] : [...names, ...options];
    const { totals } = await json(['export', ...args, '-c', 'layout.toml', '-o', 'out']);
    const report = folder.json('out', 'report.json');

    expect([totals.correctedBits, folder.hash('out', 'all.bin')]).toEqual([4, sha256(user)]);
    expect(report.dump).toMatchObject(recorded);
    expect(report.dump.files.map((file) => file.sha256)).toEqual(names.map((name) => sha256(files[name])));
    expect(hashesIn(folder, repeat(folder, report))).toEqual(hashesIn(folder, 'out'));
  },
);

test.for([
  [
    'a config that options overrule',
    '-c headed.toml --skip 0 --mark-bad 1-3,5 --bad-blocks skip --with-spare -p all',
  ],
  ['a preset', '-c linux_bch --page 2048 --oob 64 --pages-per-block 4 --no-hash'],
])("the report's command repeats a run with %s", async ([, options], { json, folder }) => {
  folder.write('dump.bin', raw);
  folder.write('headed.toml', serializeConfig({ ...configOf(), form: { skip: 100 } }));
  await json(`export dump.bin ${options} -o out`);
  expect(hashesIn(folder, repeat(folder, folder.json('out', 'report.json')))).toEqual(
    hashesIn(folder, 'out'),
  );
});

test('every output is the same at any thread count', async ({ json, folder }) => {
  const large = makeLargeChip().raw;
  for (const page of [7, 5000, 12000]) ruin(large, page, 2);
  folder.write('dump.bin', large);
  for (const threads of [1, 5])
    await json(`export dump.bin -c layout.toml --keep-going -o t${threads} --threads ${threads}`, 1);
  expect(hashesIn(folder, 't5')).toEqual(hashesIn(folder, 't1'));
});

test('a dump that is cut short keeps every whole page, with a warning', async ({ json, folder }) => {
  folder.write('dump.bin', raw.subarray(0, 5 * RAW + 100));
  expect(codesOf(await json('export dump.bin -c layout.toml -o out'))).toEqual(['cut-page']);
  expect(folder.hash('out', 'all.bin')).toBe(sha256(user.subarray(0, 5 * PAGE)));
});

test.for(['nand dump', 'nanddump -p'])(
  'a line that %s lacks is reported, and moves nothing',
  async (style, { run, folder }) => {
    const lines = captured(style);
    lines[2].splice(40, 1);
    folder.write('log.txt', lines.flat().join('\n'));
    const { status, stderr } = await run('export log.txt -c layout.toml -o out --keep-going');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Line \d+: Page 0x00001000 lacks/)]);
    expect(folder.text('out', 'all.bin')).toContain('<MISSING BYTES!>');
    expect(sha256(folder.read('out', 'all.bin').subarray(BLOCK))).toBe(sha256(user.subarray(BLOCK)));
  },
);

describe('when nothing decodes, the change that would help is named', () => {
  test.for([
    ['--swap 16', Buffer.from(raw).swap16()],
    ['--swap 32', Buffer.from(raw).swap32()],
    ['--skip 512', joined(Buffer.alloc(512), raw)],
    ['oobsize = 128', joined(pages.flatMap((page) => [page, Buffer.alloc(64, 0xff)]))],
  ] as const)('%s', async ([hint, bytes], { run, folder }) => {
    folder.write('dump.bin', bytes);
    const { status, stderr } = await run('scan dump.bin -c layout.toml');
    expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`^hint: .*${hint}`, 'm'))]);
  });
});

test('a saved config keeps the form, and needs no option for it', async ({ json, folder }) => {
  await json('sample -o sample.bin');
  folder.write('dump.bin', joined(Buffer.alloc(64), folder.read('sample.bin').swap16()));
  await json('partitions dump.bin -c linux_bch --skip 64 --swap 16 -o chip.toml');
  const { partitions } = await json('scan dump.bin -c chip.toml');
  expect(partitions.map(({ name }) => name)).toEqual(['boot', 'env', 'kernel', 'rootfs', 'log', 'data']);
});
