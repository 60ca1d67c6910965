/** Dumps as the real archivers and printers write them. */
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasCommand } from '../../../build/setup/system';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { sentencesOf } from '../../support/findings';
import { fileOf, open } from './support';

/** With runs that listings squeeze, text that looks like hex, and an end within a row. */
const RAW = Buffer.concat([
  new Random(1).bytes(3 * 2112),
  Buffer.from('00 11 22 33 44 5deadbeef0123abcdPage 0000 dump: '.repeat(8)),
  Buffer.alloc(2112, 0xff),
  new Random(2).bytes(1030),
]);

/** Runs a command beside dump.bin, and gives the path of the file `out`, which has no telling extension. */
function made(command: string, content: Uint8Array = RAW): string {
  const cwd = dirname(fileOf(content));
  execSync(command, { cwd, stdio: 'pipe' });
  return join(cwd, 'out');
}

const hasTools = ['xz', 'bzip2', 'zstd', 'zip', '7z', 'xxd', 'hexdump', 'od'].every(hasCommand);

describe.skipIf(!hasTools)('an archive', () => {
  test.each([
    'xz < dump.bin > out',
    '(head -c 5000 dump.bin | bzip2; tail -c +5001 dump.bin | bzip2) > out',
    'zstd < dump.bin > out',
    'echo note > README; md5sum dump.bin > dump.md5; zip -q - README dump.bin dump.md5 > out',
    'mkdir d; mv dump.bin "d/-é *.bin"; 7z a a.7z d; mv a.7z out',
    'tar cf out dump.bin',
    'ln -s dump.bin link; tar cJf out link dump.bin',
    'xxd dump.bin | gzip > log.gz; tar czf out log.gz',
  ])('from %s', async (command) => {
    expect((await open({ paths: [made(command)] })).holds(RAW)).toBe(true);
  });

  test('lists its candidates, and gives the one that is named', async () => {
    const paths = [made('mkdir d; head -c 2112 dump.bin > d/other.bin; zip -qr - dump.bin d > out')];
    await expect(open({ paths })).rejects.toThrow(/several.*"dump.bin" \(.*"d\/other.bin" \(.*--member/);
    await expect(open({ paths, member: 'none' })).rejects.toThrow(/has no file "none".*"dump.bin"/);
    expect((await open({ paths, member: 'other.bin' })).holds(RAW.subarray(0, 2112))).toBe(true);
  });

  test.each([
    ['xz < dump.bin | head -c 3001 > out', /Cannot open the xz file .*Unexpected end/],
    ['zip -q - dump.bin | head -c 3001 > out', /Cannot open the zip file/],
    ['zip -q -0 - dump.bin | sed s/deadbeef/deadbeee/ > out', /CRC/],
    ['zip -q -P secret - dump.bin > out', /encrypted/],
    ['7z a -psecret -mhe a.7z dump.bin; mv a.7z out', /encrypted/],
    ["(printf '\\004\\042\\115\\030'; cat dump.bin) > out", /lz4.*Unpack it/],
    ['for i in 1 2 3 4 5 6 7 8; do gzip < dump.bin > out; cp out dump.bin; done', /layers deep/],
  ])('is refused from %s', async (command, message) => {
    await expect(open({ paths: [made(command)] })).rejects.toThrow(message);
  });

  test.each(['xz < dump.bin > out', 'zip -q - dump.bin > out'])(
    'stops at the size limit: %s',
    async (command) => {
      const paths = [made(command, Buffer.alloc(3_000_000, 1))];
      await expect(open({ paths }, { maxUnpackedBytes: 2_000_000 })).rejects.toThrow(/more than the limit/);
    },
  );

  test.each(['xz < dump.bin > out', 'zip -q - dump.bin > out'])(
    "in a chip's first pages stays data: %s",
    async (command) => {
      const chip = Buffer.alloc(64 * 2112, 0xff);
      chip.set(readFileSync(made(command)));
      const { dump, holds } = await open({ paths: [fileOf(chip)] });
      expect(holds(chip)).toBe(true);
      expect(sentencesOf(dump)).toMatch(/read as a raw dump/);
    },
  );

  test('can be cancelled', async () => {
    const stop = new AbortController();
    const paths = [made('zstd < dump.bin > out', Buffer.alloc(30_000_000, 1))];
    const onProgress = () => stop.abort(new Error('Enough'));
    await expect(open({ paths }, { signal: stop.signal, onProgress })).rejects.toThrow('Enough');
  });
});

describe.skipIf(!hasTools)('a listing', () => {
  test.each([
    ...['', '-a', '-g1 -u', '-e', '-c 32 -g 4', '-p', '-i'].map((options) => `xxd ${options} dump.bin`),
    ...['', '-C', '-v -C', '-b'].map((options) => `hexdump ${options} dump.bin`),
    ...['', '-Ax -tx1z', '-Ad -tx4', '-An -v -tx1'].map((options) => `od ${options} dump.bin`),
    'xxd -p dump.bin | tr -d "\\n"',
    'xxd dump.bin | sed "s/$/\\r/" | iconv -t utf-16',
    'base64 dump.bin',
  ])('from %s', async (command) => {
    expect((await open({ paths: [made(`${command} > out`)] })).holds(RAW)).toBe(true);
  });

  test.skipIf(!hasCommand('objcopy')).each(['ihex', 'srec'])('from objcopy -O %s', async (form) => {
    const path = made(`objcopy -I binary -O ${form} --change-addresses 0x80000000 dump.bin out`);
    expect((await open({ paths: [path] })).holds(RAW)).toBe(true);
  });

  test.each([
    ['md.l', 4, true],
    ['md.l on a big-endian CPU', 4, false],
    ['md.w', 2, true],
  ])('of %s takes the byte order from its text', async (_, width, isReversed) => {
    const data = RAW.subarray(0, 4096);
    const rows = Array.from({ length: data.length / 16 }, (_, row) => {
      const bytes = data.subarray(16 * row, 16 * row + 16);
      const words = Array.from({ length: 16 / width }, (_, i) => [
        ...bytes.subarray(i * width, (i + 1) * width),
      ]);
      const hex = words.map((word) => Buffer.from(isReversed ? word.reverse() : word).toString('hex'));
      return `${(0x82000000 + 16 * row).toString(16)}: ${hex.join(' ')}    ${bytes.toString('latin1').replace(/[^ -~]/g, '.')}`;
    });
    expect(
      (await open({ paths: [fileOf(`=> md 82000000\r\n${rows.join('\r\n')}\r\n=> `)] })).holds(data),
    ).toBe(true);
  });

  test('that loses or garbles rows never moves or invents a byte', async () => {
    const path = made('xxd -g1 dump.bin > out');
    const lines = readFileSync(path, 'latin1').split('\n');
    const random = new Random(3);
    for (let round = 0; round < 60; round++) {
      const at = 1 + random.below(lines.length - 4);
      const column = random.below(57);
      const garbled = [
        [],
        [lines[at].slice(0, column) + lines[at].slice(column + 1 + random.below(6))],
        [lines[at].slice(0, column) + lines[at + 1]],
        [`1${lines[at].slice(1)}`],
      ][round % 4];
      writeFileSync(path, lines.toSpliced(at, 1, ...garbled).join('\n'), 'latin1');
      const { dump, source } = await open({ paths: [path] });
      const [got, want] = [Buffer.from(readBytes(source, 0, source.size)), Buffer.from(RAW)];
      for (const { start, end } of dump.gaps) got.copy(want, start, start, end);
      expect(got.equals(want), `${garbled}`).toBe(true);
    }
  });

  test.each([
    ['xxd -p dump.bin | sed "9s/..//" > out', /line 9 has 29 bytes/],
    ['xxd dump.bin > a; cat a a > out', /start anew/],
    ['xxd -p dump.bin | sed "s/../&;/g" > out', /hex listing in a form/],
  ])('is refused from %s', async (command, message) => {
    await expect(open({ paths: [made(command)] })).rejects.toThrow(message);
  });

  test("that an image merely stores is the image's data", async () => {
    const image = Buffer.concat([readFileSync(made('xxd dump.bin > out')), new Random(4).bytes(100_000)]);
    expect((await open({ paths: [fileOf(image)] })).holds(image)).toBe(true);
  });
});
