import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { wholeChipConfig } from '../../core/layout/layout';
import { BLOCK, LAYOUT, randomData, rawImage, writeChip } from '../support/small-chip';
import { expect, test } from './support/fixtures';
import { exportTo, jobCard, writeInto } from './support/tools';
import { button } from './support/window';

const PAGE_URL = 'nandscope://app/index.html';
const RAW = rawImage(randomData(1));

test('the page is sandboxed, runs only its own script, and reaches nothing', async ({ launch }) => {
  let connections = 0;
  const server = createServer((_, response) => response.end('hello')).on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  try {
    const { app, page } = await launch();
    await expect(button(page, 'Try the sample')).toBeVisible();

    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    expect(
      await page.evaluate(() => ['require', 'process', 'Buffer'].filter((name) => name in window)),
    ).toEqual([]);
    expect(await page.evaluate(() => Object.keys(window.nandscope).sort())).toEqual([
      'acceptDrop',
      'cancel',
      'collect',
      'listen',
      'request',
    ]);

    const violations = await page.evaluateHandle((url) => {
      const seen = new Set<string>();
      addEventListener('securitypolicyviolation', (event) =>
        seen.add(`${event.effectiveDirective} ${event.blockedURI.slice(0, 4)}`),
      );
      const add = (tag: string, fields: object) =>
        document.body.append(Object.assign(document.createElement(tag), fields));
      add('script', { textContent: 'window.ran = true' });
      add('script', { src: url });
      add('style', { textContent: 'body { display: none }' });
      add('img', { src: url });
      add('iframe', { src: url });
      fetch(url).catch(() => {});
      setTimeout('window.ran = true');
      return seen;
    }, url);
    await expect
      .poll(() => violations.evaluate((seen) => [...seen].sort()))
      .toEqual([
        'connect-src http',
        'frame-src http',
        'img-src http',
        'script-src eval',
        'script-src-elem http',
        'script-src-elem inli',
        'style-src-elem inli',
      ]);
    expect(await page.evaluate(() => 'ran' in window)).toBe(false);

    // Behind the CSP, the session itself has no network.
    const fetched = app.evaluate(
      ({ session }, url) => session.defaultSession.fetch(url).then(() => 'fetched', String),
      url,
    );
    expect(await fetched).toContain('ERR_BLOCKED_BY_CLIENT');

    expect(await page.evaluate((url) => window.open(url) === null, url)).toBe(true);
    const where = await app.evaluate(async ({ BrowserWindow }, url) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const attempt = new Promise((resolve) => webContents.once('will-frame-navigate', resolve));
      await webContents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
      const { defaultPrevented } = await attempt;
      return [defaultPrevented, BrowserWindow.getAllWindows().map((window) => window.webContents.getURL())];
    }, url);
    expect(where).toEqual([true, [PAGE_URL]]);
    expect(connections).toBe(0);

    // The server was there to be reached.
    expect(await (await fetch(url)).text()).toBe('hello');
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test('malformed messages and paths that the user never chose are refused', async ({ launch, folder }) => {
  const { dump, config: configFile } = writeChip(folder, RAW);
  const unchosen = writeInto(folder, 'unchosen.toml', 'private');
  const output = join(folder, 'output');
  const { page } = await launch([dump, '-c', configFile]);
  await expect(page.getByRole('status')).toContainText('100% valid');

  const ask = (name, params, id: unknown = 1e6) =>
    page.evaluate((message) => window.nandscope.request(...message), [id, name, params]);
  const config = wholeChipConfig(LAYOUT);
  const { geometry } = LAYOUT;
  const range = { firstPage: 0, pageCount: 1 };
  expect(await ask('readRaw', { dump: 1, geometry, range })).toHaveProperty('value');

  const malformed = [
    ['noSuchRequest', null],
    ['constructor', null],
    ['start', null, 'one'],
    ['readRaw', undefined],
    ['readRaw', { dump: 1, geometry, range, extra: true }],
    ['readRaw', { dump: 1, geometry, range: { firstPage: -1, pageCount: 1 } }],
    ['readRaw', { dump: 1, geometry, range: { firstPage: 0, pageCount: 2 ** 40 } }],
    ['readRaw', { dump: 1, geometry: { ...geometry, pageSize: NaN }, range }],
    ['scan', { dump: 1, config: { ...config, layouts: [{ ...LAYOUT, user: 'all' }] } }],
    ['readConfig', { path: [configFile] }],
    ['choosePaths', { purpose: 'anything' }],
  ];
  for (const [name, params, id] of malformed) {
    const failure = { kind: 'refused', message: expect.stringContaining('Malformed') };
    expect(await ask(name, params, id), JSON.stringify([name, params])).toEqual({ failure });
  }

  const document = { text: '', keyFiles: {} };
  const neverChosen = [
    ['openDump', { paths: [unchosen] }],
    ['openDump', { paths: [dump], oobFile: unchosen }],
    ['readConfig', { path: unchosen }],
    ['readSmallFile', { path: `${dump}/../unchosen.toml` }],
    ['saveConfig', { path: unchosen, text: '' }],
    // Chosen, but only to be read.
    ['saveConfig', { path: dump, text: '' }],
    ['export', { dump: 1, config, directory: output }],
    ['encode', { config, data: dump, output }],
    ['repair', { dump: 1, config, output: configFile }],
    ['merge', { paths: [dump, dump], output }],
    ['mount', { dump: 1, config, mountPoint: output }],
    ['showInFolder', { path: unchosen }],
    ['openReport', { path: dump }],
    ['reportState', { hasDump: true, unsaved: { files: { paths: [unchosen] }, document } }],
  ];
  for (const [name, params] of neverChosen) {
    const failure = { kind: 'refused', message: expect.stringContaining('was not chosen') };
    expect(await ask(name, params), name).toEqual({ failure });
  }
  expect(await page.evaluate((path) => window.nandscope.acceptDrop([new File([], path)]), unchosen)).toEqual(
    [],
  );

  expect(existsSync(output)).toBe(false);
  expect(readFileSync(unchosen, 'utf8')).toBe('private');
  expect(readFileSync(dump).equals(RAW)).toBe(true);
});

test('names from a dump or a config stay text', async ({ launch, folder }) => {
  const markup = '<img src=x id=planted>';
  const data = randomData(2);
  data.write(`\0mtdparts=nand0:128k(${markup}),128k(../../up)\0`, BLOCK + 100);
  const partitions = [{ name: `${markup}1`, startBlock: 0, endBlock: -1, layout: LAYOUT.name }];
  const { config } = writeChip(folder, RAW, { layouts: [LAYOUT], partitions });
  const out = join(folder, 'deep', 'out');
  mkdirSync(out, { recursive: true });
  const running = await launch([writeInto(folder, `${markup}.bin`, rawImage(data)), '-c', config]);
  const { page } = running;
  const planted = page.locator('#planted');

  await expect(page.getByRole('heading', { level: 1 })).toHaveText(`${markup}.bin`);
  await expect(page.getByRole('region', { name: 'Partitions panel' })).toContainText(`${markup}1`);
  await page.keyboard.press('Control+t');
  await expect(page.getByRole('dialog').getByRole('cell', { name: markup })).toBeVisible();
  await expect(planted).toHaveCount(0);
  await button(page.getByRole('dialog'), 'Apply').click();

  await exportTo(running, out);
  await expect(jobCard(page).getByTitle('SHA-256')).toHaveCount(2);
  await expect(planted).toHaveCount(0);
  expect(readdirSync(out).filter((name) => name.endsWith('.bin'))).toHaveLength(2);
  expect(readdirSync(join(folder, 'deep'))).toEqual(['out']);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).not.toContain(markup);
});
