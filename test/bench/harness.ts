/** What a benchmark suite is, and the timing helpers that the suites share. */

export interface SuiteContext {
  /** Smaller inputs and fewer rounds: enough to see that the suite works, not to quote. */
  readonly quick: boolean;
  /** An empty folder, removed afterwards. */
  readonly folder: string;
  /** Progress, on standard error. */
  log(line: string): void;
}

/** Column headings with their cells. Units belong in the headings; a `met` column holds whether a target is. */
export type Row = Record<string, string | number | boolean | undefined>;

export interface Table {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly notes?: readonly string[];
}

/** The default export of each file in `suites/`, which gives the suite its name. */
export interface Suite {
  readonly description: string;
  run(context: SuiteContext): Promise<Table[]> | Table[];
}

export const MiB = 1024 * 1024;
export const GiB = 1024 * MiB;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the contenders in turns, so that a busy moment hits them alike, and gives each one's median result. */
export async function mediansInTurns<Name extends string>(
  rounds: number,
  contenders: Record<Name, () => number | Promise<number>>,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const results = names.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, name] of names.entries()) results[i].push(await contenders[name]());
  }
  return Object.fromEntries(names.map((name, i) => [name, median(results[i])])) as Record<Name, number>;
}

/** In millions of bytes a second. */
export function megabytesPerSecond(bytes: number, ms: number): number {
  return bytes / 1000 / ms;
}
