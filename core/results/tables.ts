import type { Finding } from '../findings';
import type { ContentLabel, PartitionTable } from '../formats/partitions';
import type { Config } from '../layout/model';

export interface FoundTable extends PartitionTable {
  /** The config that was searched with, holding this table's partitions. It is not plain JSON. */
  readonly config: Config;
}

export interface TablesResult {
  /** Best first. Tables that conflict stay apart. */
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
