/**
 * Finds a spare run and a parity at once. With the part cancelled, three differences leave two values for each
 * run, and those of the two runs of a codeword have the same ratio. The lists are joined on that ratio.
 */
import { logQuotient, order } from './field';
import { note, noted, startNotes } from './latest';
import { Probe, Program, Run, RUN_BYTES } from './program';
import { checkPair, checkRun, part } from './reports';
import { differsInEach, lane, scaledFirstAt, sumsAt, valuesOf } from './sums';

function project(program: Program, probe: Probe): void {
  const sums = program.sums;
  const logs = program.logs;
  const projections = program.projections;
  const secondWeight = logQuotient(lane(part, 1), lane(part, 0));
  const thirdWeight = logQuotient(lane(part, 2), lane(part, 0));
  for (let at = probe.places, end = probe.placesEnd; at < end; at += 4) {
    const place = load<i32>(at);
    const values = sumsAt(sums, place);
    const second = lane(values, 1) ^ scaledFirstAt(logs, place, secondWeight);
    const third = lane(values, 2) ^ scaledFirstAt(logs, place, thirdWeight);
    store<i32>(projections + (place << 2), second | (third << 16));
  }
}

function projectionOf(projections: usize, run: Run): i32 {
  return load<i32>(projections + (run.from << 2)) ^ load<i32>(projections + (run.to << 2));
}

function spareAt(probe: Probe, index: i32): Run {
  return changetype<Run>(probe.spares + index * RUN_BYTES);
}

export function findPairs(program: Program, probe: Probe): void {
  if (lane(part, 2) === 0) return;
  project(program, probe);
  const projections = program.projections;
  const chain = program.chain;
  const count = ((probe.sparesEnd - probe.spares) / RUN_BYTES) as i32;
  const base = startNotes(count);
  // Far more than chance gives. Content with only a few values would make it as long as the list.
  const longestChain = 6 + (3 * count) / order;

  for (let i = 0; i < count; i++) {
    const spare = projectionOf(projections, spareAt(probe, i));
    if ((spare & 0xffff) === 0 || spare >> 16 === 0) continue;
    const ratio = logQuotient(spare >> 16, spare & 0xffff);
    store<i32>(chain + (i << 2), noted(base, ratio));
    note(base, ratio, i);
  }

  for (let at = probe.parities, end = probe.paritiesEnd; at < end; at += RUN_BYTES) {
    const run = changetype<Run>(at);
    const parity = projectionOf(projections, run);
    const second = parity & 0xffff;
    if (second === 0) checkRun(program, probe, run.from, run.to);
    if (second === 0 || parity >> 16 === 0) continue;
    let i = noted(base, logQuotient(parity >> 16, second));
    // Runs that only one page uses all have one ratio, and none of them is parity.
    if (i < 0 || !differsInEach(valuesOf(program.sums, run.from, run.to))) continue;
    for (let left = longestChain; i >= 0 && left > 0; left--, i = load<i32>(chain + (i << 2))) {
      const spare = spareAt(probe, i);
      if (spare.from < run.to && run.from < spare.to) continue;
      checkPair(program, probe, run, spare, logQuotient(second, projectionOf(projections, spare) & 0xffff));
    }
  }
}
