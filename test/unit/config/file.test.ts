import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../../core/random';
import { readConfigFile, saveConfigFile } from '../../../electron/engine/config-file';
import { CONFIG } from './samples';

const folder = mkdtempSync(join(tmpdir(), 'nandscope-config-'));
const path = join(folder, 'chip.toml');
afterAll(() => rmSync(folder, { recursive: true }));

function open(bytes) {
  writeFileSync(path, bytes);
  return readConfigFile(path);
}

async function saveWithFirstPartition({ config, text, bytes }, fields) {
  const partitions = config.partitions.with(0, { ...config.partitions[0], ...fields });
  await saveConfigFile(
    path,
    { ...config, partitions },
    { force: true, openedText: text, openedBytes: bytes },
  );
  return readFileSync(path);
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');
/** Windows-1251 has А to я at C0 to FF. */
const cyrillic = (text) =>
  latin1(text.replace(/[А-я]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - 0x350)));

const FRENCH = CONFIG.replace('"boot"', '"début 1"').replace('[boot]', '["début 1"]');
const RUSSIAN = CONFIG.replace('a head unit', 'Конфигурация для магнитолы, не менять')
  .replace('two codewords', 'два кодовых слова на страницу')
  .replace('the file system', 'раздел с файловой системой');

describe.each([
  ['UTF-8', FRENCH, (text) => Buffer.from(text)],
  ['UTF-8 with a BOM', RUSSIAN, (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', RUSSIAN, (text) => utf16(`\uFEFF${text}`)],
  ['big-endian UTF-16', FRENCH, (text) => utf16(`\uFEFF${text}`).swap16()],
])('a config in %s', (_, text, encode) => {
  it('is read as it was typed, and a save changes only the edited bytes', async () => {
    const opened = await open(encode(text));
    expect(opened).toMatchObject({ text, diagnostics: [] });
    const saved = await saveWithFirstPartition(opened, { endBlock: 7 });
    expect(saved).toEqual(encode(text.replace('endblock = 3', 'endblock = 7')));
  });
});

describe('a config in a code page', () => {
  it('is read if only its comments show that, and a save keeps their bytes', async () => {
    const opened = await open(cyrillic(RUSSIAN));
    const saved = await saveWithFirstPartition(opened, { endBlock: 7 });
    expect(saved).toEqual(cyrillic(RUSSIAN.replace('endblock = 3', 'endblock = 7')));
    expect(opened.config).toEqual((await open(RUSSIAN)).config);
  });

  it('is not saved over once such a comment is edited', async () => {
    const opened = await open(cyrillic(RUSSIAN));
    const edited = { ...opened, text: opened.text.replace('\ufffd', 'K') };
    await expect(saveWithFirstPartition(edited, { endBlock: 7 })).rejects.toThrow(
      /comment that is not UTF-8/,
    );
    expect(readFileSync(path)).toEqual(cyrillic(RUSSIAN));
  });

  it('is refused at the line where a name would be misread', async () => {
    await expect(open(latin1(FRENCH))).rejects.toThrow(/line \d+: This line is not UTF-8/);
  });
});

it.each([
  ['random bytes', new Random(1).bytes(5000)],
  ['UTF-16 without a BOM', utf16(CONFIG)],
  ['zeros', new Uint8Array(5000)],
  ['a large file', new Uint8Array(2 ** 21).fill(0xff)],
])('asks whether %s are a dump', async (_, bytes) => {
  await expect(open(bytes)).rejects.toThrow('Is it a dump?');
});
