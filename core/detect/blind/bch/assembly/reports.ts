/** Sifts the coincidences, nearly all of which are chance, and reports the rest. */
import { abut } from './abut';
import { exp, logQuotient, scale } from './field';
import { Piece, PIECE_BYTES, Probe, Program, Run } from './program';
import { differsInEach, lane, logOfPower, scaleLanes, valuesOf } from './sums';

/** The run is `partFactor` times the part plus `spareFactor` times the spare run. Absent ones have the factor 0. */
@unmanaged
class Report extends Run {
  probe!: i32;
  partFactor!: i32;
  spareFrom!: i32;
  spareTo!: i32;
  spareFactor!: i32;
}

/** Repeating content passes for a codeword at every root, and must not hold the search up. */
const MOST_REPORTS = 64;
const REPORTS = memory.data(MOST_REPORTS * 28, 16);

export let reportCount = 0;
/** The values of the current probe's part. */
export let part: u64 = 0;

export function reportsAddress(): usize {
  return REPORTS;
}

export function forgetReports(): void {
  reportCount = 0;
}

/** Gives false if two of the pages have the same part, since they then tell nothing. */
export function takePart(program: Program, probe: Probe): bool {
  part = 0;
  for (let at = probe.pieces; at < probe.piecesEnd; at += PIECE_BYTES) {
    const piece = changetype<Piece>(at);
    part ^= scaleLanes(valuesOf(program.sums, piece.from, piece.to), logOfPower(piece.zero));
  }
  return probe.pieces === probe.piecesEnd || differsInEach(part);
}

/** A run that is the same in two pages agrees with anything. */
function agrees(run: u64, index: i32, logPartFactor: i32): bool {
  return lane(run, index) !== 0 && lane(run, index) === scale(lane(part, index), logPartFactor);
}

export function report(probe: Probe, from: i32, to: i32, partFactor: i32): Report {
  reportCount = min(reportCount + 1, MOST_REPORTS);
  const entry = changetype<Report>(REPORTS + (reportCount - 1) * offsetof<Report>());
  entry.probe = probe.number;
  entry.from = from;
  entry.to = to;
  entry.partFactor = partFactor;
  entry.spareFactor = 0;
  return entry;
}

/** For a run that is a multiple of the part in the first two differences. */
export function checkRun(program: Program, probe: Probe, from: i32, to: i32): void {
  const run = valuesOf(program.sums, from, to);
  if (lane(run, 0) === 0) return;
  const logFactor = logQuotient(lane(run, 0), lane(part, 0));
  if (agrees(run, 2, logFactor) || agrees(run, 3, logFactor)) report(probe, from, to, exp(logFactor));
}

/** For a parity that is a multiple of the spare run plus one of the part in the first three differences. */
export function checkPair(
  program: Program,
  probe: Probe,
  parity: Run,
  spare: Run,
  logSpareFactor: i32,
): void {
  const ofSpare = scale(lane(valuesOf(program.sums, spare.from, spare.to), 0), logSpareFactor);
  const ofPart = lane(valuesOf(program.sums, parity.from, parity.to), 0) ^ ofSpare;
  if (ofPart === 0) return;
  const logFactor = logQuotient(ofPart, lane(part, 0));
  if (!abut(program, probe, parity, spare, logFactor, logSpareFactor)) return;
  const entry = report(probe, parity.from, parity.to, exp(logFactor));
  entry.spareFrom = spare.from;
  entry.spareTo = spare.to;
  entry.spareFactor = exp(logSpareFactor);
}
