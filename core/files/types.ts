import type { Finding } from '../findings';
import type { Doubt, InnerVolume, Inode, Past } from '../formats/model/files';
import type { CodewordPosition, Volume } from '../volume';

/** From best to worst. docs/files.md gives their meanings. */
export const FILE_VERDICTS = ['intact', 'corrected', 'rescued', 'unchecked', 'doubtful', 'damaged'] as const;
export type FileVerdict = (typeof FILE_VERDICTS)[number];

/** Bytes `[start, end)` of a file that are lost or wrong. A checksum can fail with no uncorrectable codeword. */
export interface DamagedRange {
  readonly start: number;
  readonly end: number;
  readonly codewords: readonly CodewordPosition[];
}

/** Plain data. */
export interface Judgement {
  readonly verdict: FileVerdict;
  readonly damaged: readonly DamagedRange[];
  /** Why it is doubtful, or damaged beyond its own bytes: a `Doubt`'s reason, "metadata", "encrypted"… */
  readonly reason?: Doubt['reason'] | string;
  /** The uncorrectable codewords behind that reason. */
  readonly codewords?: readonly CodewordPosition[];
}

/** One name in a tree. It is plain data, so any worker can read it. */
export interface Entry extends Omit<
  Inode,
  'metadata' | 'doubt' | 'unreadable' | 'target' | 'xattrs' | 'number'
> {
  /** Starts with "/". No part of it is empty, "." or "..". Past entries may share one with any other entry. */
  readonly path: string;
  /** The stored name in hex, where the path could not hold it as it is. */
  readonly rawName?: string;
  readonly inode?: number;
  readonly state: 'live' | Past['state'];
  readonly past?: Omit<Past, 'state'>;
  readonly target?: string;
  /** The stored target in hex, where it is not UTF-8. */
  readonly rawTarget?: string;
  /** Values in hex. */
  readonly xattrs?: Readonly<Record<string, string>>;
  /** What its metadata and its path allow. `readEntry` adds what its bytes say. */
  readonly basis: Judgement;
}

export interface FoundFileSystem {
  readonly type: string;
  /** The UBI volume that it lies in. */
  readonly volume: string | null;
  /** Names that tell it from all others in the partition, such as `["rootfs"]`. They are not yet safe as paths. */
  readonly folder: readonly string[];
  /** Where it starts in its partition, volume or container's file. */
  readonly offset: number;
  /** What the entries' runs lie in. */
  readonly stored: Volume;
  /** A folder comes before what it holds, and live entries before past ones. The first is the root. */
  readonly entries: readonly Entry[];
}

export interface FoundVolume extends Omit<InnerVolume, 'withLeftovers'> {
  readonly folder: readonly string[];
}

export interface Survey {
  readonly fileSystems: FoundFileSystem[];
  readonly volumes: FoundVolume[];
  readonly findings: Finding[];
}
