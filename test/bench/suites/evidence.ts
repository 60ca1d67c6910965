import { closeSync, copyFileSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Encoder } from '../../../core/ecc/encoder';
import { LAYOUT, PAGE, RAW_PAGE } from '../../support/small-chip';
import { measureCommand, timeCommand, timeProgram, writeConfig, writeDump } from '../command';
import { GiB, type Suite } from '../harness';

const CHANGED_PAGE = 6400;

function row(work: string, { ms, peakMB }: { ms: number; peakMB: number }, neededMs: number) {
  const ratio = ms / neededMs;
  return {
    work,
    seconds: ms / 1000,
    'what it needs, s': neededMs / 1000,
    '× as long': ratio,
    'peak, MB': peakMB,
    met: ratio <= 1.5 && peakMB < 400,
  };
}

export default {
  description: 'diff and verify of a large dump, against the scans and hashes that they need',
  run({ quick, folder }) {
    const [other, out] = [join(folder, 'other.bin'), join(folder, 'out')];
    const [dump, config] = [
      writeDump(join(folder, 'dump.bin'), quick ? GiB / 8 : 4 * GiB),
      writeConfig(folder),
    ];
    copyFileSync(dump, other);
    const equal = measureCommand(['diff', dump, other, '-c', config]);
    const descriptor = openSync(other, 'r+');
    const page = new Encoder(LAYOUT).encode(new Uint8Array(PAGE).fill(7), CHANGED_PAGE);
    writeSync(descriptor, page, 0, RAW_PAGE, CHANGED_PAGE * RAW_PAGE);
    closeSync(descriptor);

    const scanMs = timeCommand('scan', dump, '-c', config);
    const scansMs = scanMs + timeCommand('scan', other, '-c', config);
    const diff = measureCommand(['diff', dump, other, '-c', config], 1);
    rmSync(other);

    timeCommand('export', dump, '-c', config, '-o', out);
    const hashing = 'openssl dgst -sha256 "$0" & openssl dgst -sha256 "$1" & wait';
    const hashesMs = timeProgram('sh', ['-c', hashing, dump, join(out, 'whole_chip.bin')]).ms;
    const rows = [
      row('diff of equal dumps, against two scans', equal, scansMs),
      row('diff where one page of unknown content differs', diff, scansMs),
      row(
        'verify, against two hashes side by side and a scan',
        measureCommand(['verify', out]),
        hashesMs + scanMs,
      ),
    ];
    return [{ title: `${quick ? '128 MiB' : '4 GiB'} of BCH-8 pages with few flips`, rows }];
  },
} satisfies Suite;
