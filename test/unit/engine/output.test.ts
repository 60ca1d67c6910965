import { chmodSync, lstatSync, mkdirSync, renameSync, statSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { OutputExistsError, partitionFileNames, saveFile } from '../../../electron/engine/output';
import { writeWhole } from '../../../electron/engine/output/write';
import { test } from './support';

describe('saving a file', () => {
  test('replaces it only with force, through a link and with its permissions', async ({ folder }) => {
    chmodSync(folder.write('real.toml', 'old'), 0o600);
    symlinkSync(folder.path('real.toml'), folder.path('link.toml'));
    await expect(saveFile(folder.path('link.toml'), 'new')).rejects.toThrow(OutputExistsError);
    await saveFile(folder.path('link.toml'), 'new', { force: true });

    expect(folder.text('real.toml')).toBe('new');
    expect(lstatSync(folder.path('link.toml')).isSymbolicLink()).toBe(true);
    expect(statSync(folder.path('real.toml')).mode & 0o777).toBe(0o600);
  });

  test('leaves the earlier file when the writing fails', async ({ folder }) => {
    const saving = writeWhole([folder.write('a', 'old')], { force: true }, async (file) => {
      await file.append('half');
      throw new Error('stopped');
    });
    await expect(saving).rejects.toThrow('stopped');
    expect([folder.list(), folder.text('a')]).toEqual([['a'], 'old']);
  });

  test('spares a file that appears while it is being written', async ({ folder }) => {
    const saving = writeWhole([folder.path('a')], {}, async () => folder.write('a', 'theirs'));
    await expect(saving).rejects.toThrow(OutputExistsError);
    expect([folder.list(), folder.text('a')]).toEqual([['a'], 'theirs']);
  });

  test('spares an input that is moved to its name meanwhile', async ({ folder }) => {
    const rules = { force: true, inputs: [folder.write('dump', 'evidence')] };
    const saving = writeWhole([folder.path('a')], rules, async () =>
      renameSync(folder.path('dump'), folder.path('a')),
    );
    await expect(saving).rejects.toThrow('never overwritten');
    expect([folder.list(), folder.text('a')]).toEqual([['a'], 'evidence']);
  });

  test('names what is wrong with a path', async ({ folder }) => {
    mkdirSync(folder.path('dir'));
    await expect(saveFile(folder.path('dir'), '', { force: true })).rejects.toThrow('it is a folder');
    await expect(saveFile(folder.path('no', 'a'), '')).rejects.toThrow('its folder does not exist');
    await expect(saveFile(`${folder.path('new')}/`, '')).rejects.toThrow('that names a folder');
    await expect(saveFile(folder.path('caf\ufffd'), '')).rejects.toThrow('not valid UTF-8');
    expect(folder.list()).toEqual(['dir']);
  });
});

describe('file names for partitions', () => {
  test('stay as they are where they can', () => {
    expect(partitionFileNames(['a:b', 'a_b', 'système', 'u-boot.env', 'a_b'])).toEqual([
      'a_b_2',
      'a_b',
      'système',
      'u-boot.env',
      'a_b_3',
    ]);
  });

  test('keep the letters of every script', () => {
    const names = ['ядро', 'корень', '系统', '数据', 'größe', 'données'];
    expect(partitionFileNames(names)).toEqual(names);
  });

  test('are safe and distinct whatever the names', () => {
    const pieces = [
      '..',
      '/',
      '\\',
      'a',
      'A',
      '_2',
      'nul',
      'é',
      'e\u0301',
      ' ',
      ':',
      '\0',
      '\u202e',
      '語'.repeat(90),
    ];
    const name = fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((parts) => parts.join(''));
    const property = fc.property(fc.array(name, { maxLength: 12 }), (names) => {
      const files = partitionFileNames(names).map((stem) => `${stem}.bin`);
      expect(new Set(files.map((file) => file.normalize().toLowerCase())).size).toBe(names.length);
      for (const file of files) {
        expect(file).not.toMatch(/^\.|^nul *\.|[/\\:\p{C}]/iu);
        expect(Buffer.byteLength(file)).toBeLessThan(240);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
