import { spawnSync } from 'node:child_process';
import { linkSync, mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { COMMAND_NAMES, opensWindow } from '../../../electron/cli/command-line';
import { version } from '../../../package.json';
import { configOf, makeChip, ruin, sha256 } from '../engine/support';
import { CLI, test } from './support';

const { raw } = makeChip(2);

describe('help', () => {
  test('names every command and the exit statuses', async ({ run }) => {
    const { status, stdout } = await run('--help');
    expect(status).toBe(0);
    for (const name of COMMAND_NAMES) expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
    expect(stdout).toMatch(/Examples:[^]*Exit status:/);
    expect((await run('--version')).stdout).toBe(`${version}\n`);
  });

  test.for(COMMAND_NAMES)('of %s has examples, whose options exist', async (name, { run }) => {
    const { status, stdout } = await run([name, '--help']);
    const [options, examples] = stdout.split('Examples:');
    const own = examples.split('\n').filter((line) => line.startsWith(`  nandscope ${name}`));
    expect([status, own.length > 0]).toEqual([0, true]);
    for (const flag of own
      .map((line) => line.split('|')[0])
      .join()
      .match(/ --?[a-z][\w-]*/g) ?? [])
      expect(options).toContain(flag);
  });
});

test('without a command, the window opens', () => {
  const opens = (line: string) => opensWindow(line.split(' ').filter(Boolean));
  expect(
    ['', 'dump.bin -c scan', '--page 2048 ./scan', '--no-sandbox'].filter((line) => !opens(line)),
  ).toEqual([]);
  expect(['scan dump.bin', '--threads 2 scan d.bin', 'scna', '--help'].filter(opens)).toEqual([]);
});

test('list shows controllers and devices, and how well each is checked', async ({ run, json }) => {
  expect((await run('list')).stdout).toMatch(/^qcom_nandc .*checked[^]*^Volvo_TCAM /m);
  expect((await json('list qcom_nandc')).presets).toMatchObject([{ name: 'qcom_nandc', kind: 'controller' }]);
});

describe('bad input gets status 2 and one message', () => {
  test.for([
    ['scna dump.bin', /Did you mean "scan"/],
    ['scan dump.bin --ecc bch8', /--ecc is for a controller preset/],
    ['cat dump.bin', /argument 'PATH'/],
    ['scan dump.bin -c layout.toml --treads 2', /Did you mean --threads/],
    ['scan dump.bin -c layout.toml --swap 24', /--swap.*16 or 32/],
    ['scan dump.bin -c layout.toml --page 4096', /--page 4096.*pagesize = 2048/],
    ['scan dump.bin -c layout.toml --skip 1M', /dump\.bin has 16896 bytes/],
    ['scan dump.bin -c qcom_nand', /Did you mean "qcom_nandc"/],
    ['scan dump.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch8', /needs 80 OOB bytes/],
    ['export missing.bin -c layout.toml -o out', /missing\.bin: no such file/],
    ['export empty.bin -c layout.toml -o out', /empty\.bin is empty/],
    ['export dump.bin -c missing.toml -o out', /missing\.toml: no such file/],
    ['export dump.bin -c layout.toml -o out -p root', /no partition "root". It has: all/],
    ['export dump.bin -c layout.toml -o dump.bin', /dump\.bin: it is a file/],
    ['merge dump.bin -o out', /2 to 64 reads/],
    ['chip', /FILE or --id/],
    ['chip dump.bin', /dump\.bin: .*no parameter page/],
    ['mount dump.bin -c layout.toml', /-m, --mount-point <DIR>/],
  ] as const)('%s', async ([args, message], { refuses, folder }) => {
    folder.write('dump.bin', raw);
    folder.write('empty.bin', '');
    await refuses(args, message);
  });

  test.for([
    ['pagesize = 2048', 'pagesize = = 2048', /line \d+|:\d+:/],
    ['pagesize', 'pagesiez', /pagesiez.*pagesize/],
    ['[2099, 2112]', '[2199, 2212]', /ecc.*(outside|past|beyond)/],
    ['[2099, 2112]', '[2099, 2111]', /13 parity bytes/],
    ['0x201B', '0x201D', /poly.*not primitive/],
  ] as const)('for a config with %s as %s', async ([from, to, message], { refuses, folder }) => {
    folder.write('dump.bin', raw);
    folder.write('broken.toml', folder.text('layout.toml').replace(from, to));
    await refuses('export dump.bin -c broken.toml -o out', new RegExp(`broken\\.toml.*(${message.source})`));
  });

  test('which is also the JSON document', async ({ json }) => {
    expect((await json('scan missing.bin -c layout.toml', 2)).error).toContain('missing.bin');
  });
});

describe('an output', () => {
  test.for([
    'repair dump.bin -c layout.toml -o dump.bin',
    'encode dump.bin -c layout.toml -o soft',
    'merge dump.bin soft -c layout.toml -o hard',
    'partitions dump.bin -c layout.toml -o hard',
    'detect dump.bin -o soft',
    'export dump.bin -c layout.toml -o out',
  ])('is never the dump: %s --force', async (args, { refuses, folder }) => {
    const dump = folder.write('dump.bin', raw);
    mkdirSync(folder.path('out'));
    for (const name of ['soft', 'out/all.bin']) symlinkSync(dump, folder.path(name));
    linkSync(dump, folder.path('hard'));
    await refuses(`${args} --force`, /never overwritten/);
    expect(folder.hash('dump.bin')).toBe(sha256(raw));
  });

  test('is replaced only with --force', async ({ run, refuses, folder }) => {
    folder.write('dump.bin', 'earlier');
    await refuses('sample -o dump.bin', /already exists.*--force/);
    expect((await run('sample -o dump.bin --force')).status).toBe(0);
    expect((await run('export dump.bin -c linux_bch -o out')).status).toBe(0);
    await refuses(
      'export dump.bin -c layout.toml -o out',
      /report\.json.* already exist.*--force|and \d more already/,
    );
  });
});

describe('the terminal', () => {
  test('gets no control character from a name', async ({ run, folder }) => {
    const name = 'a\x1b[2J\x9b\u202e\nb';
    folder.write('odd.toml', serializeConfig(configOf({ [name]: [0, 9] })));
    const damaged = Buffer.from(raw);
    ruin(damaged, 0, 0);
    folder.write('dump.bin', damaged);
    const [text, document] = [
      await run('scan dump.bin -c odd.toml'),
      await run('scan dump.bin -c odd.toml --json'),
    ];
    expect(text.stdout + text.stderr + document.stdout).not.toMatch(/(?!\n)[\p{Cc}\u202e]|^b/mu);
    expect(document.json().partitions[0].name).toBe(name);
  });

  const hasScript = spawnSync('script', ['--version']).stdout?.includes('util-linux');
  test.skipIf(!hasScript)('gets a progress bar, and a pipe does not', async ({ run, folder }) => {
    folder.write('dump.bin', raw);
    const overlapping = Object.fromEntries([...'abcd'].map((name) => [name, [0, -1]]));
    folder.write('four.toml', serializeConfig(configOf(overlapping)));
    // Each read takes long enough for the bar to appear, however quick the machine.
    const slowDisk = folder.write(
      'slow.cjs',
      `const fs = require('node:fs');
      const { readSync } = fs;
      const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
      fs.readSync = (...args) => (pause(), readSync(...args));
      require('node:module').syncBuiltinESMExports();`,
    );
    const env = { NODE_OPTIONS: `--require "${slowDisk}"`, TERM: 'xterm' };
    const command = `${CLI.map((word) => `"${word}"`).join(' ')} scan dump.bin -c four.toml`;
    const onTerminal = spawnSync('script', ['-qec', command, '/dev/null'], {
      cwd: folder.root,
      env: { ...process.env, ...env },
      encoding: 'utf8',
    });
    expect(onTerminal.stdout).toMatch(/Scanning █+░* \d+%[^]*100% valid/);
    expect((await run('scan dump.bin -c four.toml', { env })).stderr).toBe('');
  });
});
