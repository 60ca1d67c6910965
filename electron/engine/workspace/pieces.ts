/** Files that are named together are pieces of one dump. This checks that they are, and that none is missing. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../core/errors';
import { finding, type Finding } from '../../../core/findings';
import { type DumpSpec, fileOrigin, isFile, type SourcePlan } from '../../../core/input';
import type { Config } from '../../../core/layout/model';
import { areReadsOfOneChip } from '../../../core/reads';
import { extentOf, selectRegions } from '../../../core/volume';
import { type Dump, openSource } from '../source';

/** As splitters number their pieces: dump.001, dump.bin.000.gz. */
const SPLIT_NAME = /^(.*\.)(00[01])(\.[a-z]\w*)?$/i;
/** Names that people give to pieces, but also to dumps of single partitions. */
const PART_NAME = /^(.*(?:part|piece|chunk)[-_.]?)(0*[01])(\D*)$/i;

/** So many numbers are tried after the last that exists, lest a missing piece pass for the end. */
const LONGEST_SKIP = 3;

/** The files that carry on the numbering of `path`. */
function followers(path: string, pattern: RegExp): string[] {
  const [, before, digits, after = ''] = pattern.exec(path) ?? [];
  const found: string[] = [];
  const nameOf = (number: number) => before + String(number).padStart(digits.length, '0') + after;
  for (
    let number = Number(digits) + 1, last = number - 1;
    digits && number <= last + LONGEST_SKIP;
    number++
  ) {
    if (existsSync(nameOf(number))) found.push(nameOf((last = number)));
  }
  return found;
}

/** The one number in which the names differ, if they differ in nothing else. */
function numbersOf(paths: readonly string[]): number[] | undefined {
  const parts = paths.map((path) => path.split(/(\d+)/));
  const varying = [...parts[0].keys()].filter((index) =>
    parts.some((each) => each[index] !== parts[0][index]),
  );
  const isNumbered =
    varying.length === 1 && varying[0] % 2 === 1 && parts.every(({ length }) => length === parts[0].length);
  return isNumbered ? parts.map((each) => Number(each[varying[0]])) : undefined;
}

/** A shell sorts part10 before part2, in some locales even before part1. */
function isShellOrder(paths: readonly string[]): boolean {
  const collator = new Intl.Collator('en', { ignorePunctuation: true });
  const isSorted = (before: (a: string, b: string) => boolean) =>
    paths.slice(1).every((path, i) => before(paths[i], path));
  return isSorted((a, b) => a < b) || isSorted((a, b) => collator.compare(a, b) < 0);
}

/** Numbers that rise in larger steps throughout may be offsets, unless a splitter gave them. */
function refuseGaps(sorted: readonly string[], areCounted = false): void {
  const numbers = numbersOf(sorted) ?? [];
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const gap = steps.findIndex((step) => step > 1);
  if (gap < 0 || !(areCounted || steps.includes(1))) return;
  throw new InputError(
    `The piece after ${sorted[gap]} is missing: the next is ${sorted[gap + 1]}. ` +
      'Find it, or add --join concat to take just the files that are named.',
  );
}

/** The paths to open, in order. With `join` given, none is added or missed. */
export function piecesOf({ paths, join }: DumpSpec): { paths: readonly string[]; findings: Finding[] } {
  if (paths.length === 1 && join === undefined) {
    const [file] = paths;
    const [pieces, [next]] = [followers(file, SPLIT_NAME), followers(file, PART_NAME)];
    const last = basename(pieces.at(-1) ?? '');
    if (last) refuseGaps([file, ...pieces], true);
    if (last) return { paths: [file, ...pieces], findings: [finding('added-pieces', { last }, { file })] };
    return { paths, findings: next ? [finding('unnamed-piece', { next: basename(next) }, { file })] : [] };
  }
  const numbers = paths.length > 1 ? numbersOf(paths) : undefined;
  if (!numbers) return { paths, findings: [] };
  const order = [...paths.keys()].sort((a, b) => numbers[a] - numbers[b]);
  if (join === undefined) refuseGaps(order.map((index) => paths[index]));
  if (order.every((index, i) => index === i) || !isShellOrder(paths)) return { paths, findings: [] };
  return { paths: order.map((index) => paths[index]), findings: [finding('sorted-pieces', {})] };
}

function joinedPieces(plan: SourcePlan): readonly SourcePlan[] {
  if (isFile(plan)) return [];
  return plan.kind === 'concat' ? plan.inputs : joinedPieces(plan.inputs[0]);
}

const refusal = (why: string) =>
  new InputError(
    `${why} Files that are named together are joined into one dump. Use "nandscope merge" for reads of one chip, ` +
      '"nandscope batch" for several dumps, or --join concat for pieces.',
  );

/** Refuses joined files of which two hold the same. */
export function refuseSeveralReads({ plan, spec }: Dump): void {
  const sources = joinedPieces(plan).slice(0, 2).map(openSource);
  try {
    if (sources.length === 2 && areReadsOfOneChip(sources[0], sources[1]))
      throw refusal(
        `${basename(spec.paths[0])} and ${basename(spec.paths[1])} are two reads of the same chip.`,
      );
  } finally {
    sources.forEach((source) => source.close());
  }
}

/** Refuses joined files of which the last lies beyond every partition, so that nothing would look at it. */
export function refuseUnreadFiles({ plan, size, spec: { paths } }: Dump, config: Config): void {
  const regions = selectRegions(config, size).filter(({ pageCount }) => pageCount > 0);
  const lastPages = regions.map((region) => extentOf({ ...region, pageCount: region.pageCount - 1 }).end);
  const run = lastPages.length > 0 ? fileOrigin(plan, Math.max(...lastPages), 1).at(0) : undefined;
  const unread = run && run.kind !== 'lost' ? paths.at(paths.lastIndexOf(run.file) + 1) : undefined;
  if (unread)
    throw refusal(`The config's partitions end before ${basename(unread)} begins, so it would not be read.`);
}
