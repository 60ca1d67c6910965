import { crc32, gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseConfig, serializeConfig } from '../../../core/config';
import { configWithTable } from '../../../core/formats/partitions';
import { chipOf, image, rawChip, tablesOf, words } from './support';

const NAMES = ['ядро', 'база', '数据', 'données'];
const MTDPARTS = `mtdparts=nand0:${NAMES.map((name) => `128k(${name})`)}`;

function environment(text: string) {
  const body = Buffer.alloc(1020);
  body.write(text);
  return Buffer.concat([words(crc32(body)), body]);
}

function mibibEntry(name: string, index: number) {
  const entry = Buffer.concat([Buffer.alloc(16), words(index, 1, 0x1ff)]);
  entry.write(name);
  return entry;
}

/** `bytes` with each text replaced by one of as many bytes. */
function renamed(bytes: Buffer, names: Record<string, string>) {
  for (const [from, to] of Object.entries(names)) bytes.write(to, bytes.lastIndexOf(from));
  return bytes;
}

test.each([
  ['an mtdparts string', `${MTDPARTS}\0`, NAMES],
  ['an mtdparts string before erased bytes', MTDPARTS, NAMES],
  ['an environment', environment(MTDPARTS), NAMES],
  ['a MIBIB', Buffer.concat([words(0x55ee73aa, 0xe35ebddb, 4, 4), ...NAMES.map(mibibEntry)]), NAMES],
  ['a device tree', renamed(image('partitions.dtb'), { 'boot\0': 'яд' }), ['яд', 'kernel', 'data']],
  ['a QNX list', '\ufeffядро,0,1\nIFS,2,3\n# данные\n数据,4,5\n', ['ядро', 'IFS', '数据']],
  ['a QNX image', renamed(gunzipSync(image('imagefs.gz')), { ETFS: 'яд' }), ['IPL', 'ifs', 'яд']],
])('names in UTF-8 come whole out of %s, and into a config', (_, content, names) => {
  const raw = rawChip({ 0: content }, 4);
  const [table] = tablesOf(raw);
  expect(table.partitions.map(({ name }) => name)).toEqual(names);
  const saved = parseConfig(serializeConfig(configWithTable(chipOf(raw), table))).config;
  expect(saved.partitions.map(({ name }) => name)).toEqual(names);
});

test.each([
  ['bytes that are not UTF-8', Buffer.from('caf\xe9', 'latin1'), 'caf_'],
  ['an escape sequence', '\x1b[2J\u009b2J', '_[2J_2J'],
  ['a right-to-left override', 'a\u202enib.exe', 'a_nib.exe'],
  ['a joiner', 'داده\u200cها', 'داده\u200cها'],
  ['a character astride the length limit', `${'a'.repeat(63)}😀😀`, `${'a'.repeat(63)}😀`],
])('a name with %s is safe to show', (_, name, shown) => {
  const text = Buffer.concat(['mtdparts=nand0:-(', name, ')\0'].map((piece) => Buffer.from(piece)));
  expect(tablesOf(rawChip({ 0: text }, 1))[0].partitions[0].name).toBe(shown);
});
