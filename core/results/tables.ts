import { finding, type Finding } from '../findings';
import type { ContentLabel, PartitionTable } from '../formats/partitions';
import type { Config } from '../layout/model';

export interface FoundTable extends PartitionTable {
  /** The config that was searched with, holding this table's partitions. It is not plain JSON. */
  readonly config: Config;
}

export interface TablesResult {
  /** Best first. Tables that conflict stay apart. Even the first may be one that `isRejected`. */
  readonly tables: readonly FoundTable[];
  /** The titles of the kinds of table that were looked for. */
  readonly sought: readonly string[];
  /** Of the whole dump. */
  readonly badBlocks: readonly number[];
  readonly reservedBlocks: readonly number[];
  readonly findings: readonly Finding[];
}

export interface PartitionContent {
  readonly name: string;
  readonly content: ContentLabel;
}

/** What a user must know about the first of `tables`, and about those that it was preferred to. */
export function choiceFindings(tables: readonly PartitionTable[]): Finding[] {
  const best = tables.at(0)?.isRejected ? undefined : tables.at(0);
  if (best && best.kind !== 'content') return [];
  const outcome = finding(best ? 'derived-partitions' : 'no-table', {});
  const index = tables.findIndex(
    ({ isRejected, findings }) => isRejected && !findings.some(({ kind }) => kind === 'table-other-device'),
  );
  if (index < 0) return [outcome];
  const { places, findings } = tables[index];
  const [{ description, block }] = places;
  const early = findings.find((found) => found.kind === 'table-content-early');
  if (!early) return [finding('contradicted-table', { description, table: index + 1 }, { block }), outcome];
  const { format, name, by } = early.facts;
  return [finding('shifted-content', { description, format, name, by }, { block }), outcome];
}
