import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Settings } from '../../../electron/main/settings';

function folderWith(text: string) {
  const folder = mkdtempSync(join(tmpdir(), 'nandscope-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'settings.json'), text);
  return folder;
}

test('a damaged setting takes no other with it', () => {
  const folder = folderWith('{"version": 1, "theme": "dark", "recentDumps": 7}');
  new Settings(folder).addRecent({ paths: ['/a'] });
  expect(new Settings(folder).preferences).toEqual({
    theme: 'dark',
    recentDumps: [{ paths: ['/a'] }],
    panes: {},
  });
});

test('the settings of a newer version are neither used nor changed', () => {
  const text = '{"version": 2, "theme": "dark"}';
  const folder = folderWith(text);
  const settings = new Settings(folder);
  expect(settings.problem).toContain('newer nandscope');
  expect(settings.values.theme).toBe('system');
  settings.change({ theme: 'light' });
  expect(readFileSync(join(folder, 'settings.json'), 'utf8')).toBe(text);
});
