/**
 * The inner loops of the blind BCH search, in AssemblyScript. `../scan.ts` explains the method, and
 * `../program.ts` prepares what is done here for each root and each choice of pages.
 */
import { findPairs } from './pairs';
import { Probe, PROBE_BYTES, ProbeKind, Program } from './program';
import { forgetReports, reportCount, takePart } from './reports';
import { findMissingRuns, findWholeRuns } from './runs';
import { sumUp, useRoot } from './sums';

export { useField } from './field';
export { reportsAddress } from './reports';

/** The first address that the scanner does not use itself. */
export function freeMemory(): usize {
  return __heap_base;
}

/** Works on the differences of four pages from a reference, and gives the number of reports. */
export function scan(
  program: Program,
  step: i32,
  inverse: i32,
  reference: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
): i32 {
  useRoot(step, inverse);
  sumUp(program, reference, a, b, c, d);
  forgetReports();
  for (let at = program.probes; at < program.probesEnd; at += PROBE_BYTES) {
    const probe = changetype<Probe>(at);
    if (!takePart(program, probe)) continue;
    if (probe.kind === ProbeKind.WholeRun) findWholeRuns(program, probe);
    else if (probe.kind === ProbeKind.MissingRun) findMissingRuns(program, probe);
    else if (probe.kind === ProbeKind.Pairs) findPairs(program, probe);
  }
  return reportCount;
}
