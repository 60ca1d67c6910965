/** Reading a file's bytes. */
import { unlessMalformed } from '../binary/malformed';
import { isKnownMethod } from '../formats/compression';
import { runsWithin, unpackedVolume, unpackUnit } from '../formats/compression/units';
import { readBytes } from '../source';
import { health, type Run, runVolume, type Volume } from '../volume';
import { judgeContent, worst } from './judge';
import type { Entry, Judgement } from './types';

const PIECE_BYTES = 1024 * 1024;

/** Takes a file's bytes in order, and must not change them. A number stands for that many zeros. */
export type Sink = (piece: Uint8Array | number) => void;

type Content = Pick<Entry, 'runs' | 'size' | 'basis'>;

/** Hands out a run's bytes, and gives the run back as it turned out: lost, if it does not unpack. */
function readRun(stored: Volume, run: Run, sink?: Sink): Run {
  if (run.kind === 'decoded') {
    const unit = unlessMalformed(() => unpackUnit(run, stored));
    sink?.(unit ? unit.subarray(run.skip, run.skip + run.length) : run.length);
    return unit
      ? run
      : { kind: 'lost', length: run.length, cause: { offset: run.offset, length: run.storedLength } };
  }
  if (run.kind !== 'copied') sink?.(run.length);
  else if (sink) {
    for (let done = 0; done < run.length; done += PIECE_BYTES) {
      sink(readBytes(stored, run.offset + done, Math.min(PIECE_BYTES, run.length - done)));
    }
  }
  return run;
}

function readRuns(stored: Volume, { runs = [] }: Pick<Entry, 'runs'>, sink?: Sink): Run[] {
  return runsWithin(stored, runs).map((run) => readRun(stored, run, sink));
}

/** The verdict on an entry. Only unpacking shows whether a file is whole, so this reads it even without a `sink`. */
export function readEntry(stored: Volume, entry: Content, sink?: Sink): Judgement {
  const { runs, basis, size } = entry;
  if (!runs) return basis;
  const judged = judgeContent(health(runVolume(stored, readRuns(stored, entry, sink))));
  const unknown =
    judged.verdict === 'damaged' && runs.find((run) => run.kind === 'decoded' && !isKnownMethod(run.codec));
  const own =
    unknown && 'codec' in unknown ? { ...judged, reason: `${unknown.codec} is not supported` } : judged;
  if (basis.verdict !== 'damaged') return worst(own, basis);
  // Unsound metadata may have led to the wrong bytes anywhere.
  const codewords = [...(basis.codewords ?? []), ...own.damaged.flatMap((range) => range.codewords)];
  return { ...basis, damaged: size > 0 ? [{ start: 0, end: size, codewords }] : [] };
}

/** A file for random reads and for its origins. What is lost reads as zeros, so ask `readEntry` before trusting it. */
export function contentOf(stored: Volume, { runs = [] }: Pick<Entry, 'runs'>): Volume {
  return unpackedVolume(stored, runs);
}

/** The same with every unit tried first, so that its health is true. */
export function checkedContentOf(stored: Volume, entry: Pick<Entry, 'runs'>): Volume {
  return contentOf(stored, { runs: readRuns(stored, entry) });
}
