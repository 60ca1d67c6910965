/** Holds a table against the content at its bounds. Each test here asks for content that is recognised, never for its absence. */
import { type Finding, finding } from '../../findings';
import { printable } from '../model/names';
import { holds, overlaps, type TableEntry } from '../model/table';
import type { Content } from './contents';

/** What a partition's name promises. The first that matches counts, so "kernel_env" is an environment. */
const ROLES = [
  { names: /(^|[^a-z]|boot)env/i, formats: ['U-Boot environment'] },
  { names: /dtb|fdt|device.?tree/i, formats: ['device tree'] },
  { names: /kernel|linux/i, formats: ['uImage', 'FIT', 'zImage', 'Android boot image'], isSystem: true },
  { names: /^(root|ubi)/i, formats: ['UBI', 'JFFS2', 'SquashFS', 'CramFS'], isSystem: true },
  { names: /data|system|overlay|firmware/i, formats: ['UBI', 'JFFS2', 'SquashFS', 'CramFS', 'TRX'] },
];
const [ENVIRONMENT] = ROLES[0].formats;

/** A reader that leaves bad blocks out moves what follows by their count: 2% at most, or a few that lie together. */
const mostShift = (block: number) => Math.max(4, block * 0.02);

const roleOf = ({ name }: TableEntry) => ROLES.find(({ names }) => names.test(name));
const suits = (entry: TableEntry, { format }: Content) =>
  roleOf(entry)?.formats.includes(format?.name ?? '') ?? false;

function factsOf({ format, startBlock, endBlock }: Content, { name }: TableEntry) {
  return { format: format?.name ?? '', startBlock, endBlock, name: printable(name) };
}

/** It starts just before a partition that is named for it and lacks it, in one that is named for something else. */
function early(
  entries: readonly TableEntry[],
  content: Content,
  contents: readonly Content[],
): Finding | undefined {
  const start = { startBlock: content.startBlock, endBlock: content.startBlock };
  const isAtHome = (entry: TableEntry) =>
    holds(entry, start) &&
    (suits(entry, content) || (entry.startBlock === start.startBlock && !roleOf(entry)));
  if (entries.some(isAtHome)) return undefined;
  const due = entries.find(
    (entry) =>
      entry.startBlock > content.startBlock &&
      entry.startBlock - content.startBlock <= mostShift(entry.startBlock) &&
      suits(entry, content) &&
      !contents.some((other) => other !== content && holds(entry, other) && suits(entry, other)),
  );
  return (
    due &&
    finding('table-content-early', { ...factsOf(content, due), by: due.startBlock - content.startBlock })
  );
}

/** Writing a kernel or a root file system would wipe an environment that lay in its partition. */
function buried(entries: readonly TableEntry[], content: Content): Finding | undefined {
  const holders = entries.filter((entry) => holds(entry, content));
  if (content.format?.name !== ENVIRONMENT || !holders.every((entry) => roleOf(entry)?.isSystem))
    return undefined;
  return holders[0] && finding('table-buries-content', factsOf(content, holders[0]));
}

function cut(entries: readonly TableEntry[], content: Content): Finding | undefined {
  const parts = entries.filter((entry) => overlaps(entry, content));
  if (parts.length === 0 || parts.some((entry) => holds(entry, content))) return undefined;
  const { runs, startBlock, endBlock } = content;
  if (content.isWhole) {
    // Some images hold a kernel and a file system, which then have a partition each.
    const isJoint = parts.some((entry) =>
      runs.slice(1).some((run) => run.format && run.startBlock === entry.startBlock),
    );
    return isJoint ? undefined : finding('table-cuts-content', factsOf(content, parts[0]));
  }
  // Images without a sequence number cannot be told apart, and copies of one image each have a volume table.
  const ubi = runs.filter(({ ubiImage }) => ubiImage);
  const lacksTable = (entry: TableEntry) =>
    ubi.some((run) => overlaps(entry, run)) && !ubi.some((run) => run.volumeTable && overlaps(entry, run));
  return parts.some(lacksTable) ? finding('table-cuts-ubi', { startBlock, endBlock }) : undefined;
}

/** `isInEnvironment` excuses the environment's own place: the board boots by that table, wherever it keeps it. */
export function contradictions(
  entries: readonly TableEntry[],
  contents: readonly Content[],
  isInEnvironment: boolean,
): Finding[] {
  const known = contents.filter(({ format }) => format);
  return known.flatMap(
    (content) =>
      early(entries, content, known) ??
      (isInEnvironment ? undefined : buried(entries, content)) ??
      cut(entries, content) ??
      [],
  );
}

/** The share of the recognised contents that start a partition. */
export function agreement(entries: readonly TableEntry[], contents: readonly Content[]): number {
  const starts = new Set(entries.map(({ startBlock }) => startBlock));
  const known = contents.filter(({ format }) => format);
  return known.filter(({ startBlock }) => starts.has(startBlock)).length / Math.max(1, known.length);
}
