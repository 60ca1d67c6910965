import type { Finding } from '../findings';

/** The first dump, then the second. */
export type Pair<Value> = readonly [Value, Value];

/** `undecided`: it cannot be read whole in one of the dumps, so it may be the same. */
export type DifferenceKind = 'added' | 'removed' | 'changed' | 'undecided';

export interface PartitionComparison {
  readonly name: string;
  /** `rearranged`: the same content, in blocks that lie otherwise round other bad blocks. */
  readonly state: 'equal' | 'rearranged' | DifferenceKind;
  /** The unit of the block numbers. */
  readonly rawBlockSize: number;
  /** The physical blocks that differ. */
  readonly blocks: Pair<readonly number[]>;
  /** Those that differ only in pages with an uncorrectable codeword. */
  readonly undecidedBlocks: Pair<readonly number[]>;
}

export interface VolumeDifference {
  readonly partition: string;
  readonly name: string;
  readonly change: DifferenceKind;
}

export interface FileDifference {
  readonly partition: string;
  /** The name of its file system, as in "ubi/rootfs". */
  readonly fileSystem: string;
  readonly path: string;
  readonly change: DifferenceKind;
  /** Of a changed one: `content`, `type`, `mode`, `uid`, `gid`, `mtime`, `target`, `rdev` or `xattrs`. */
  readonly fields: readonly string[];
}

export interface VariableDifference {
  readonly partition: string;
  readonly volume: string | null;
  /** Of its copy of the environment, in the partition or the volume. */
  readonly offset: number;
  readonly name: string;
  /** Null where it is not set. */
  readonly values: Pair<string | null>;
}

/** Plain JSON. */
export interface DiffResult {
  readonly equal: boolean;
  /** All of them. Blocks outside any partition are listed as one named "blocks 10-19". */
  readonly partitions: PartitionComparison[];
  readonly volumes: VolumeDifference[];
  readonly files: FileDifference[];
  readonly variables: VariableDifference[];
  readonly findings: Finding[];
}
