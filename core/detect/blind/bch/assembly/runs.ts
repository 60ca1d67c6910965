/** Finds one run of any place and length, as two places at which some function of the sums repeats. */
import { logQuotient, MOST_ELEMENTS } from './field';
import { note, noted, startNotes } from './latest';
import { Probe, Program } from './program';
import { checkRun, part, report } from './reports';
import { lane, scaledFirstAt, sumsAt, valuesOf } from './sums';

/** In a probe's places, which lie a byte apart or closer. */
const SHORTEST_WHOLE_RUN = 32;

function placeAt(probe: Probe, index: i32): i32 {
  return load<i32>(probe.places + (index << 2)) >> 1;
}

function canStartAt(probe: Probe, index: i32): bool {
  return (load<i32>(probe.places + (index << 2)) & 1) !== 0;
}

/** Otherwise the run only adds constant bits to one that has been tried. */
function endsOnChange(program: Program, probe: Probe, index: i32): bool {
  return valuesOf(program.sums, placeAt(probe, index - 1), placeAt(probe, index)) !== 0;
}

/** A codeword that is one run leaves the sums as they were. */
export function findWholeRuns(program: Program, probe: Probe): void {
  const count = ((probe.placesEnd - probe.places) >> 2) as i32;
  const base = startNotes(count);
  for (let i = 0; i < count; i++) {
    const to = placeAt(probe, i);
    const sums = sumsAt(program.sums, to);
    const key = (lane(sums, 0) ^ (40503 * lane(sums, 1))) & (MOST_ELEMENTS - 1);
    const earlier = noted(base, key);
    if (canStartAt(probe, i)) note(base, key, i);
    if (earlier < 0 || i - earlier < SHORTEST_WHOLE_RUN || !endsOnChange(program, probe, i)) continue;
    const from = placeAt(probe, earlier);
    const run = valuesOf(program.sums, from, to);
    if ((run as u32) === 0 && (lane(run, 2) === 0 || lane(run, 3) === 0)) report(probe, from, to, 0);
  }
}

/** The weight that cancels the part in two differences also cancels the run that completes it. */
export function findMissingRuns(program: Program, probe: Probe): void {
  const count = ((probe.placesEnd - probe.places) >> 2) as i32;
  const base = startNotes(count);
  const logWeight = logQuotient(lane(part, 1), lane(part, 0));
  for (let i = 0; i < count; i++) {
    const to = placeAt(probe, i);
    const sums = sumsAt(program.sums, to);
    const key = lane(sums, 1) ^ scaledFirstAt(program.logs, to, logWeight);
    const earlier = noted(base, key);
    if (canStartAt(probe, i)) note(base, key, i);
    if (earlier >= 0 && endsOnChange(program, probe, i))
      checkRun(program, probe, placeAt(probe, earlier), to);
  }
}
