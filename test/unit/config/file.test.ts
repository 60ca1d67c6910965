import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../../core/random';
import { readConfigFile, saveConfigFile, saveConfigText } from '../../../electron/engine/config-file';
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
  ['UTF-16 without a BOM', CONFIG, utf16],
  ['big-endian UTF-16 without a BOM', FRENCH, (text) => utf16(text).swap16()],
  ['Windows-1252', FRENCH, latin1],
  ['Windows-1252 whose only accent comes last', `${CONFIG}# café`, latin1],
  ['Windows-1251 with CRLF', RUSSIAN.replaceAll('\n', '\r\n'), cyrillic],
])('a config in %s', (_, text, encode) => {
  it('is read as it was typed, and a save changes only the edited bytes', async () => {
    const opened = await open(encode(text));
    expect(opened).toMatchObject({ text, diagnostics: [] });
    const saved = await saveWithFirstPartition(opened, { endBlock: 7 });
    expect(saved).toEqual(encode(text.replace('endblock = 3', 'endblock = 7')));
  });
});

describe('a config in a code page', () => {
  it('keeps every byte of a comment in an encoding that is not recognised', async () => {
    const text = `# ${String.fromCharCode(...Array.from({ length: 128 }, (_, index) => 128 + index))}\n${CONFIG}`;
    const saved = await saveWithFirstPartition(await open(latin1(text)), { endBlock: 7 });
    expect(saved).toEqual(latin1(text.replace('endblock = 3', 'endblock = 7')));
  });

  it('takes a name that the code page lacks', async () => {
    await saveWithFirstPartition(await open(cyrillic(RUSSIAN)), { name: '引导' });
    expect((await readConfigFile(path)).config.partitions[0].name).toBe('引导');
  });

  it('is left alone if a comment cannot be written in it', async () => {
    const { bytes } = await open(latin1(FRENCH));
    const saving = saveConfigText(path, `\n# 引导\n${FRENCH}`, { force: true, openedBytes: bytes });
    await expect(saving).rejects.toThrow(/line 2: The file is in Windows-1252, which has no "引"/);
    expect(readFileSync(path)).toEqual(latin1(FRENCH));
  });
});

it.each([
  ['random bytes', new Random(1).bytes(5000)],
  ['zeros', new Uint8Array(5000)],
  ['a large file', new Uint8Array(2 ** 21).fill(0xff)],
])('asks whether %s are a dump', async (_, bytes) => {
  await expect(open(bytes)).rejects.toThrow('Is it a dump?');
});
