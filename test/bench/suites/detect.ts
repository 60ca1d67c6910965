import { closeSync, fsyncSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { foundCode } from '../../../core/detect/result';
import { Random } from '../../../core/random';
import { generateSample } from '../../../core/sample';
import { TestEngine } from '../../support/engine';
import { exportsRightBytes, unknownChip } from '../../support/unknown-chips';
import { variedChip } from '../../support/unknown-chips/varied';
import { GiB, median, MiB, type Row, type Suite, type SuiteContext } from '../harness';

/** None of the seeds that the search was developed on. */
const FIRST_SEED = 900_001;
const SEEDS = Number(process.env.NANDSCOPE_SEEDS ?? 300);
const THREADS = 2;
const TARGETS = { share: 0.97, medianSeconds: 3, worstSeconds: 30, presetSeconds: 1 };

/** With an engine of its own, so that starting the workers counts. */
async function timeDetection(path: string) {
  const start = performance.now();
  const engine = new TestEngine({ threads: THREADS });
  try {
    const detection = await engine.detect(await engine.openDump({ paths: [path] }));
    return { detection, seconds: (performance.now() - start) / 1000 };
  } finally {
    await engine.close();
  }
}

async function randomLayouts({ quick, folder, log }: SuiteContext) {
  const path = join(folder, 'unknown.bin');
  const runs = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + (quick ? 6 : SEEDS); seed++) {
    const chip = variedChip(seed);
    writeFileSync(path, chip.raw);
    const { detection, seconds } = await timeDetection(path);
    const [best] = detection.candidates;
    const isRight = foundCode(detection) && exportsRightBytes(chip, best.config);
    const outcome = isRight
      ? 'right'
      : foundCode(detection)
        ? `wrong, called ${best.confidence}`
        : 'not found';
    log(`seed ${seed}: ${outcome} in ${seconds.toFixed(1)} s`);
    runs.push({
      seed,
      chip: { isReal: chip.isReal, traits: chip.traits },
      isFound: foundCode(detection),
      isRight,
      outcome,
      isProven: best?.confidence === 'proven',
      seconds,
    });
  }

  const rowOf = (layouts: string, own: typeof runs): Row => {
    const times = own.map(({ seconds }) => seconds);
    const right = own.filter(({ isRight }) => isRight);
    const wronglyProven = own.filter(({ isRight, isProven }) => isProven && !isRight).length;
    // Generated content may have nothing that tells its order. A real file system has.
    const wrongOnReal = own.filter(({ isRight, isFound, chip }) => isFound && !isRight && chip.isReal).length;
    return {
      layouts,
      drawn: own.length,
      right: right.length,
      'right and proven': right.filter(({ isProven }) => isProven).length,
      'wrong but proven': wronglyProven,
      'wrong on real content': wrongOnReal,
      'median s': median(times),
      'worst s': Math.max(...times),
      met:
        right.length >= TARGETS.share * own.length &&
        wronglyProven + wrongOnReal === 0 &&
        median(times) <= TARGETS.medianSeconds &&
        Math.max(...times) <= TARGETS.worstSeconds,
    };
  };
  return {
    title: `Random layouts, on ${THREADS} threads`,
    rows: [
      rowOf('all', runs),
      rowOf(
        'real content',
        runs.filter(({ chip }) => chip.isReal),
      ),
      rowOf(
        'worn',
        runs.filter(({ chip }) => chip.traits.includes('wear')),
      ),
    ].filter(({ drawn }) => drawn !== 0),
    notes: runs
      .filter(({ isRight }) => !isRight)
      .map(({ seed, outcome, chip }) => `Seed ${seed} (${chip.traits}): ${outcome}.`),
  };
}

/** `content` at the start of an erased chip of about `bytes`. */
function writeErasedChip(path: string, content: Uint8Array, bytes: number): void {
  const file = openSync(path, 'w');
  const erased = new Uint8Array(content.length).fill(0xff);
  for (let at = 0; at < bytes; at += content.length) writeSync(file, at === 0 ? content : erased);
  // Otherwise the system writes it out during the timed run.
  fsyncSync(file);
  closeSync(file);
}

async function bySize({ quick, folder }: SuiteContext) {
  const path = join(folder, 'chip.bin');
  const large = quick ? 64 * MiB : 2 * GiB;
  const [known, unknown] = [
    generateSample(),
    unknownChip(FIRST_SEED, { kind: 'bch', header: 0, scrambler: '', boot: false }).raw,
  ];
  const noise = new Random(1).bytes(4096 * 2112);
  const noParity = noise.map((byte, at) => (at % 2112 === 2048 ? 0xff : byte));
  const cases = [
    {
      dump: 'a known preset',
      content: known,
      bytes: known.length,
      limit: TARGETS.presetSeconds,
      hasCode: true,
    },
    { dump: 'a known preset', content: known, bytes: large, limit: TARGETS.presetSeconds, hasCode: true },
    {
      dump: 'an unknown layout',
      content: unknown,
      bytes: unknown.length,
      limit: TARGETS.worstSeconds,
      hasCode: true,
    },
    { dump: 'an unknown layout', content: unknown, bytes: large, limit: TARGETS.worstSeconds, hasCode: true },
    {
      dump: 'random bytes',
      content: noise,
      bytes: noise.length,
      limit: TARGETS.worstSeconds,
      hasCode: false,
    },
    {
      dump: 'pages with noise for parity',
      content: noParity,
      bytes: noise.length,
      limit: TARGETS.worstSeconds,
      hasCode: false,
    },
  ];
  const rows: Row[] = [];
  for (const { dump, content, bytes, limit, hasCode } of cases.filter(({ hasCode }) => hasCode || !quick)) {
    writeErasedChip(path, content, bytes);
    const { detection, seconds } = await timeDetection(path);
    const found = foundCode(detection);
    rows.push({
      dump,
      MiB: Math.round(bytes / MiB),
      code: found ? 'found' : 'none',
      s: seconds,
      met: found === hasCode && seconds <= limit,
    });
  }
  rmSync(path);
  return { title: `Detection by the dump's size, on ${THREADS} threads`, rows };
}

export default {
  description: 'detection of known presets and of random layouts',
  run: async (context) => [await bySize(context), await randomLayouts(context)],
} satisfies Suite;
