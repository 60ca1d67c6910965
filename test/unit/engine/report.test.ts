import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { byteRange } from '../../../core/layout/ranges';
import { bundlePath } from '../../../electron/engine/bundles';
import { codewordPlaces } from '../../../core/volume';
import { quoteCommand } from '../../../electron/engine/report/command';
import { changedPages, linuxChip, withFlips } from '../../support/linux-chips';
import { hasShared } from '../../support/shared';
import { BLOCK, configOf, flip, LAYOUT, makeChip, markBad, PAGE, RAW, ruin, sha256, test } from './support';

describe('the report', () => {
  test('places every lost codeword in the dump and in the output', async ({ engine, folder }) => {
    const { raw } = makeChip(5);
    markBad(raw, 2);
    ruin(raw, 13, 2);
    const file = Buffer.concat([Buffer.alloc(16), raw]);
    const dump = await engine.openDump({ paths: [folder.write('dump.bin', file)], skip: 16 });
    const options = { badBlocks: 'skip', keepGoing: true } as const;
    await engine.export(dump, { config: configOf({ p: [1, 4] }), directory: folder.path('out'), ...options });

    const [dumpOffset, outputOffset] = [16 + 13 * RAW + 1024, BLOCK + PAGE + 1024];
    expect(folder.json('out', 'report.json')).toMatchObject({
      formatVersion: 1,
      dump: { form: { skip: 16 }, files: [{ sha256: sha256(file) }] },
      config: {
        path: null,
        sha256: folder.hash('out', 'report.toml'),
        text: folder.text('out', 'report.toml'),
      },
      chipMap: { blocks: '-oBXo' },
      uncorrectable: [
        {
          partition: 'p',
          block: 3,
          page: 13,
          codeword: 2,
          dumpOffset,
          outputOffset,
          outputLength: 512,
          inBadBlock: false,
        },
      ],
    });
    expect(folder.text('out', 'report.html')).toContain(
      '4 of 5 blocks. Outside this export, and not checked: 0',
    );
    expect(folder.read('out', 'p.bin').subarray(outputOffset, outputOffset + 512)).toEqual(
      file.subarray(dumpOffset, dumpOffset + 512),
    );
  });

  test('lists all failures in JSON, and the first in HTML', async ({ engine, open, folder }) => {
    const wrong = configOf(undefined, { ...LAYOUT, messageOrder: 'lsb' });
    await engine.export(await open(makeChip(600).raw), { config: wrong, directory: folder.path('out') });
    const { uncorrectable } = folder.json('out', 'report.json');
    expect(uncorrectable).toHaveLength(9600);
    expect(uncorrectable.at(-1)).toMatchObject({ page: 2399, codeword: 3, dumpOffset: 2399 * RAW + 1536 });
    expect(folder.text('out', 'report.html')).toContain('the first 2,000 of 9,600');
  });

  test.for([
    [PAGE, false],
    [512, true],
  ])(
    'with %i user bytes a page, calls the pages partial: %s',
    async ([bytes, isPartial], { engine, open, folder }) => {
      const { raw } = makeChip(4);
      markBad(raw, 2);
      const config = configOf(undefined, { ...LAYOUT, user: [byteRange(0, bytes)] });
      await engine.export(await open(raw), { config, directory: folder.path('out'), badBlocks: 'skip' });
      for (const file of ['report.html', 'report.json']) {
        expect(folder.text('out', file).includes('Only part of each page')).toBe(isPartial);
      }
    },
  );

  test('gives the flips of each page as CSV', async ({ engine, open, folder }) => {
    const { raw } = makeChip(4);
    flip(raw, 12, 0, 2);
    flip(raw, 12, 1, 5);
    raw.fill(0xff, 13 * RAW, 14 * RAW);
    flip(raw, 13, 0, 1);
    ruin(raw, 14, 0);
    await engine.export(await open(raw), { config: configOf({ p: [3, 3] }), directory: folder.path('out') });
    expect(folder.text('out', 'report.csv').split('\n')).toEqual([
      'partition,block,page,corrected_bits,erased_bits,worst_codeword_bits,uncorrectable_codewords,bad_block',
      'p,3,12,7,0,5,0,0',
      'p,3,13,0,1,1,0,0',
      'p,3,14,0,0,0,1,0',
      'p,3,15,0,0,0,0,0',
      '',
    ]);
  });

  test('keeps names as text', async ({ engine, open, folder }) => {
    const names = ['<script>alert(1)</script>', '=1+1,"x"', 'two\nlines [\n1, 2\n]'];
    const config = configOf(Object.fromEntries(names.map((name, block) => [name, [block, block]])));
    await engine.export(await open(makeChip(3).raw, '<img src=x>.bin'), {
      config,
      directory: folder.path('out'),
    });

    const rows = folder.text('out', 'report.csv').split('\n');
    expect(folder.text('out', 'report.html')).not.toMatch(/<script|<img|https?:/);
    expect(folder.text('out', 'report.html')).toContain('&lt;script&gt;');
    expect(rows).toHaveLength(14);
    expect(rows[5]).toBe(`"'=1+1,""x""",1,4,0,0,0,0,0`);
    expect(folder.json('out', 'report.json').partitions.map(({ name }) => name)).toEqual(names);
  });

  test('gives a command that repeats a run whose config was never saved', async ({ engine, folder }) => {
    const key = { kind: 'table', bytes: makeChip(1).user, rowLength: PAGE } as const;
    const scrambler = { key, streams: [[byteRange(0, PAGE)]], exempt: [], stage: 'before-ecc' } as const;
    const layout = { ...LAYOUT, scrambler };
    const { raw, user } = makeChip(4, layout);
    markBad(raw, 3);
    const packed = gzipSync(Buffer.concat([Buffer.alloc(6), raw]).swap16());
    const dump = await engine.openDump({
      paths: [folder.write("it's $a dump.gz", packed)],
      skip: 6,
      swap: 16,
    });
    const config = configOf({ 'report.key': [0, 1], '-p é': [2, 3] }, layout);
    await engine.export(dump, {
      config,
      directory: folder.path('o u t'),
      partitions: ['-p é'],
      badBlocks: 'skip',
    });

    const report = folder.json('o u t', 'report.json');
    const nandscope = `nandscope() { ${quoteCommand([process.execPath, bundlePath('cli.js')])} "$@"; }`;
    execFileSync('sh', ['-c', `${nandscope}; ${report.command}`], { cwd: folder.root, stdio: 'pipe' });

    expect(report.dump.files).toMatchObject([{ gzip: true, sha256: sha256(packed) }]);
    expect(report.partitions[0].output.sha256).toBe(sha256(user.subarray(2 * BLOCK, 3 * BLOCK)));
    expect(folder.json('nandscope-repeat', 'report.json').partitions).toEqual(report.partitions);
  });

  test('spells out control characters in the command', () => {
    const word = "a'\x1b[2J\\\n";
    const command = quoteCommand(['printf', '%s', word]);
    expect(command).not.toMatch(/\p{Cc}/u);
    expect(execFileSync('bash', ['-c', command]).toString()).toBe(word);
  });

  test.for([
    ['..\\dump.bin', '..\\dump.bin'],
    ["it's a & b.bin", `"it's a & b.bin"`],
    ['9,45', '"9,45"'],
    ['a b\\', '"a b\\\\"'],
    ['say "x"', '"say ""x"""'],
    ['%PATH%', '""%"PATH"%""'],
    ['', '""'],
  ])("quotes %s for Windows' shell", ([word, quoted]) => {
    expect(quoteCommand([word], 'cmd')).toBe(quoted);
  });

  test('names no folder of the examiner, and records the build', async ({ engine, open, folder }) => {
    const { raw } = makeChip(2);
    folder.write('dump.bin.md5', `${'0'.repeat(32)}  dump.bin\n`);
    const configFile = folder.write('chip.toml', '# as saved');
    await engine.export(await open(raw), { config: configOf(), configFile, directory: folder.path('out') });

    for (const file of folder.list('out')) expect(folder.text('out', file)).not.toContain(folder.root);
    expect(folder.json('out', 'report.json')).toMatchObject({
      command: 'nandscope export dump.bin -c chip.toml -o nandscope-repeat',
      dump: { files: [{ path: '../dump.bin' }], acquisition: [{ source: 'dump.bin.md5', matches: false }] },
      config: { path: '../chip.toml' },
      verdict: 'differs',
    });
  });

  test('records MD5 and SHA-1, and checks a given hash', async ({ engine, open, folder }) => {
    const { raw } = makeChip(2);
    const [md5, sha1] = ['md5', 'sha1'].map((algorithm) => createHash(algorithm).update(raw).digest('hex'));
    const options = { md5: true, sha1: true, expectHash: [sha1.toUpperCase()] };
    await engine.export(await open(raw), { config: configOf(), directory: folder.path('out'), ...options });
    expect(folder.json('out', 'report.json')).toMatchObject({
      dump: { files: [{ md5, sha1, sha256: sha256(raw) }], acquisition: [{ matches: true }] },
      verdict: 'sound',
    });
    expect(folder.text('out', 'report.html')).toContain(md5);
  });

  test.skipIf(!hasShared)(
    'lists every corrected bit with its direction',
    async ({ engine, open, folder }) => {
      const chip = linuxChip('hamming-2k');
      const worn = withFlips(chip, 1);
      const request = {
        config: chip.config,
        directory: folder.path('out'),
        partitions: ['u-boot'],
        flips: true,
      };
      const { totals } = await engine.export(await open(worn), request);

      const wanted = changedPages(chip.raw, worn, chip.rawPage)
        .filter((page) => page < 4 * 64)
        .map((page) => {
          const start = page * chip.rawPage;
          const byte = worn.subarray(start).findIndex((value, i) => value !== chip.raw[start + i]);
          const mask = worn[start + byte] ^ chip.raw[start + byte];
          const direction = worn[start + byte] & mask ? '0to1' : '1to0';
          return [
            'u-boot',
            page >> 6,
            page,
            byte >> 8,
            byte,
            Math.log2(mask),
            start + byte,
            direction,
          ].join();
        });
      const [header, ...rows] = folder.text('out', 'report.flips.csv').trimEnd().split('\n');
      expect(header).toBe('partition,block,page,codeword,byte,bit,dump_offset,direction,erased');
      expect(rows.map((row) => row.slice(0, -2))).toEqual(wanted);
      expect(rows.filter((row) => row.endsWith(',1'))).toHaveLength(totals.erasedBits);
    },
  );

  test.skipIf(!hasShared)('draws the layout, and lists damaged files', async ({ engine, open, folder }) => {
    const { raw, config, rawPage } = linuxChip('hamming-2k');
    for (let page = 24 * 64; page < 96 * 64; page += 16) raw[page * rawPage + 300] ^= 0x0f;
    const request = { dump: await open(raw), config, directory: folder.path('out'), partitions: ['config'] };
    const { files } = await engine.ask('extract', { ...request, rescue: false });

    const page = folder.text('out', 'report.html');
    expect(page.match(/<title>[\d–]+: parity of codeword/g)).toHaveLength(8);
    expect(files.unsound).not.toEqual([]);
    expect(page).toContain(`<td>config${files.unsound[0].path}</td>`);
  });

  test('follows a swapped byte into the output', () => {
    const [first, , , last] = codewordPlaces({ ...LAYOUT, swaps: [[0, 2000]] });
    expect(first.output).toEqual([
      { start: 1, end: 512 },
      { start: 2000, end: 2001 },
    ]);
    expect(last.output[0]).toEqual({ start: 0, end: 1 });
  });
});
