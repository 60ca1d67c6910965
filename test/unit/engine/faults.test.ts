import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, vi } from 'vitest';
import { InputError } from '../../../core/errors';
import { TestEngine } from '../../support/engine';
import { bundlePath } from '../../../electron/engine/bundles';
import { serializeConfig } from '../../../core/config';
import {
  configOf,
  flip,
  type Folder,
  LAYOUT,
  makeChip,
  makeLargeChip,
  RAW,
  RAW_BLOCK,
  sha256,
  test,
} from './support';

// Small jobs run on this thread, where a disk can be made to fail.
vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, readSync: vi.fn(real.readSync), writeSync: vi.fn(real.writeSync) };
});
afterEach(() => void vi.resetAllMocks());

const config = configOf();
const large = makeLargeChip();

function failWith(code: string, errno: number) {
  return () => {
    throw Object.assign(new Error(code), { code, errno, syscall: 'io' });
  };
}

/** The real worker, which first runs `before` with each task's message. */
function workerThat(folder: Folder, before: string) {
  const source = `
    import * as fs from 'node:fs';
    import run from ${JSON.stringify(pathToFileURL(bundlePath('worker.js')))};
    const inFolder = (name) => ${JSON.stringify(folder.root)} + '/' + name;
    export default (message) => { ${before}; return run(message); };`;
  return folder.write('worker.mjs', source);
}

async function withEngine(options, use: (engine: TestEngine) => Promise<void>) {
  const engine = new TestEngine(options);
  await use(engine).finally(() => engine.close());
}

function earlierExport(folder: Folder) {
  fs.mkdirSync(folder.path('out'));
  folder.write('out/all.bin', 'earlier');
  folder.write('out/report.json', '{}');
  return () => {
    const visible = folder.list('out').filter((name) => !name.startsWith('.'));
    expect(visible.map((name) => folder.text('out', name))).toEqual(['earlier', '{}']);
  };
}

test('a closed engine leaves no worker, and starts none', async ({ open }) => {
  const live = new Set();
  const onWorker = (worker) => live.add(worker.once('exit', () => live.delete(worker)));
  const dump = await open(large.raw);
  process.on('worker', onWorker);
  await withEngine({ threads: 2 }, async (engine) => {
    await engine.scan(dump, config);
    expect(live.size).toBeGreaterThan(0);
  });
  await new Promise(setImmediate);
  process.off('worker', onWorker);
  expect(live.size).toBe(0);
});

describe('a dump that fails during a scan', () => {
  test.for([
    ['shrinks', `fs.truncateSync(inFolder('dump.bin'), 9e6)`, /shrank/],
    ['vanishes', `fs.rmSync(inFolder('dump.bin'), { force: true })`, /deleted|no such file/],
  ] as const)(
    'gives an error when it %s, and the pool lives on',
    async ([, harm, message], { folder, open }) => {
      const [dump, other] = [await open(large.raw), await open(large.raw, 'other.bin')];
      const workerFile = workerThat(
        folder,
        `if (message.input.range?.firstPage > 0 && message.input.dump.files[0].path.endsWith('dump.bin')) ${harm}`,
      );
      await withEngine({ threads: 2, workerFile }, async (engine) => {
        const error = await engine.scan(dump, config).catch((thrown) => thrown);
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(message);
        expect((await engine.scan(other, config)).totals.codewords.clean).toBe((4 * large.raw.length) / RAW);
      });
    },
  );

  test('names an I/O error', async ({ engine, open }) => {
    const dump = await open(makeChip(2).raw);
    vi.mocked(fs.readSync).mockImplementation(failWith('EIO', -5));
    await expect(engine.scan(dump, config)).rejects.toThrow(/Cannot read .*dump\.bin: i\/o error/i);
  });

  test('is not hashed as if it were the file that was unpacked', async ({ engine, open, folder }) => {
    const packed = gzipSync(makeChip(2).raw);
    const dump = await open(packed);
    fs.utimesSync(folder.write('dump.bin', packed.reverse()), 1, 1);
    await expect(engine.export(dump, { config, directory: folder.path('out') })).rejects.toThrow(
      'was changed',
    );
    expect(folder.list()).toEqual(['dump.bin']);
  });
});

describe('a worker that dies', () => {
  test('has its task done again', async ({ folder, open }) => {
    const dump = await open(large.raw);
    const once = `try { fs.writeFileSync(inFolder(message.name), '', { flag: 'wx' }); process.exit(1); } catch {}`;
    await withEngine({ threads: 2, workerFile: workerThat(folder, once) }, async (engine) => {
      const { partitions } = await engine.export(dump, { config, directory: folder.path('out') });
      expect(folder.list()).toEqual(expect.arrayContaining(['decodeSlice', 'hashSource', 'hashOutput']));
      expect([partitions[0].output?.sha256, folder.hash('out', 'all.bin')]).toEqual(
        Array(2).fill(sha256(large.user)),
      );
    });
  });

  test('again and again fails the job plainly, and the pool recovers', async ({ folder, open }) => {
    const dump = await open(makeChip(2).raw);
    folder.write('poison', '');
    const workerFile = workerThat(folder, `if (fs.existsSync(inFolder('poison'))) process.exit(1)`);
    await withEngine({ threads: 1, workerFile }, async (engine) => {
      engine.warmUp();
      await expect(engine.scan(dump, config)).rejects.toThrow('A worker thread stopped 3 times');
      fs.rmSync(folder.path('poison'));
      expect((await engine.scan(dump, config)).totals.codewords.clean).toBe(32);
    });
  });
});

describe('the helpers of a waiting caller', () => {
  const blocks = large.raw.length / RAW_BLOCK;
  const start = configOf({ all: [0, blocks - 1] });

  /** The hole after the partition makes the dump look long enough for helpers. */
  function writeLongDump(folder: Folder, raw: Uint8Array): string {
    fs.truncateSync(folder.write('dump.bin', raw), 2 ** 18 * RAW_BLOCK);
    return folder.path('dump.bin');
  }

  test.skipIf(availableParallelism() < 2).for([
    ['give what it would alone', ''],
    ['have a slice done again if they die', `process.exit(1)`],
  ])('%s', async ([, atFirstSlice], { engine: plain, folder }) => {
    const raw = Buffer.from(large.raw);
    for (let page = 0; page < raw.length / RAW; page += 97) flip(raw, page, page % 4, page % 11);
    const paths = [writeLongDump(folder, raw)];
    const scan = async (engine: TestEngine) => {
      const { partitions, findings } = await engine.scan(await engine.openDump({ paths }), start, {
        rescue: false,
      });
      return { partitions, findings };
    };
    const expected = await scan(plain);
    const workerFile = workerThat(
      folder,
      `try { fs.writeFileSync(inFolder(message.name), '', { flag: 'wx' }); if (message.name === 'decodeSlice') { ${atFirstSlice} } } catch {}`,
    );
    await withEngine({ threads: 2, callerWaits: true, workerFile }, async (engine) => {
      while (!folder.list().includes('decodeSlice')) expect(await scan(engine)).toEqual(expected);
      expect(folder.list()).toContain('rehearseSlice');
    });
  });

  test('leave it the work if they cannot start', async ({ folder }) => {
    const workerFile = folder.write('worker.mjs', 'process.exit(1)');
    await withEngine({ threads: 2, callerWaits: true, workerFile }, async (engine) => {
      const { totals } = await engine.scan(
        await engine.openDump({ paths: [writeLongDump(folder, large.raw)] }),
        start,
      );
      expect(totals.codewords.clean).toBe((4 * large.raw.length) / RAW);
    });
  });
});

test('workers that cannot start fail the job plainly', async ({ folder, open }) => {
  const dump = await open(large.raw);
  await withEngine(
    { threads: 2, workerFile: folder.write('worker.mjs', 'process.exit(1)') },
    async (engine) => {
      await expect(engine.scan(dump, config)).rejects.toThrow('A worker thread stopped 3 times');
    },
  );
});

describe('a long job', () => {
  test('holds up neither the pages in view, an estimate, nor its own cancel', async ({ folder, open }) => {
    const dump = await open(large.raw);
    const stall = `if (message.name === 'decodeSlice') while (!Atomics.load(message.stopped, 0)) Atomics.wait(message.stopped, 0, 0, 5)`;
    await withEngine({ threads: 1, workerFile: workerThat(folder, stall) }, async (engine) => {
      engine.warmUp();
      const controller = new AbortController();
      const scanning = engine.scan(dump, config, { signal: controller.signal });
      expect((await engine.readPages(dump, LAYOUT, { firstPage: 0, pageCount: 2 })).pageCount).toBe(2);
      expect((await engine.estimate(dump, config)).totals.codewords.uncorrectable).toBe(0);
      controller.abort(new Error('enough'));
      await expect(scanning).rejects.toThrow('enough');
      expect(await engine.labelPartitions(dump, config)).toHaveLength(1);
    });
  });
});

describe('an export that is cut off leaves the earlier one, and nothing partial', () => {
  test('when it is cancelled', async ({ engine, open, folder }) => {
    const expectIntact = earlierExport(folder);
    const controller = new AbortController();
    const exporting = engine.export(
      await open(large.raw),
      { config, directory: folder.path('out'), force: true },
      { signal: controller.signal, onProgress: () => controller.abort() },
    );
    await expect(exporting).rejects.toMatchObject({ name: 'AbortError' });
    expectIntact();
    expect(folder.list('out')).toHaveLength(2);
  });

  test('when the disk fills', async ({ engine, open, folder }) => {
    const expectIntact = earlierExport(folder);
    const dump = await open(makeChip(2).raw);
    vi.mocked(fs.writeSync).mockImplementation(failWith('ENOSPC', -28));
    await expect(engine.export(dump, { config, directory: folder.path('out'), force: true })).rejects.toThrow(
      /Cannot write .*all\.bin: the disk is full/,
    );
    expectIntact();
    expect(folder.list('out')).toHaveLength(2);
  });

  test.skipIf(process.platform === 'win32')(
    'when the process is killed',
    async ({ engine, open, folder }) => {
      const expectIntact = earlierExport(folder);
      const dump = await open(makeChip(2).raw);
      const dieAtFirstWrite = `
      const fs = require('node:fs');
      const { writeSync } = fs;
      fs.writeSync = (...args) => (writeSync(...args), process.kill(process.pid, 'SIGKILL'));
      require('node:module').syncBuiltinESMExports();`;
      const { signal } = spawnSync(process.execPath, [
        ...['--require', folder.write('die.cjs', dieAtFirstWrite), bundlePath('cli.js')],
        ...['export', folder.path('dump.bin'), '-c', folder.write('layout.toml', serializeConfig(config))],
        ...['-o', folder.path('out'), '--force'],
      ]);

      expect(signal).toBe('SIGKILL');
      expectIntact();
      expect(folder.list('out').join()).toContain('.partial');
      await engine.export(dump, { config, directory: folder.path('out'), force: true });
      expect(folder.list('out').join()).not.toContain('.partial');
    },
  );
});
