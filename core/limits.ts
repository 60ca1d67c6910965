const KiB = 1024;
const MiB = 1024 * KiB;

/** Bounds far above any real chip, so that absurd input is refused before anything is allocated for it. */
export const LIMITS = {
  rawPageSize: 128 * KiB,
  /** What one page exports; ranges may repeat. */
  outputPageSize: 512 * KiB,
  pagesPerBlock: 16384,
  codewordsPerPage: 256,
  /** Reversing each word of a 16 KiB page takes 8,192 swaps. */
  rangesPerLayout: 16384,
  /** Distinct codes in one layout. */
  codesPerLayout: 8,
  spareFields: 32,
  partitions: 1024,
  /** Logical blocks of a partition whose blocks carry their numbers. */
  numberedBlocks: 4 * MiB,
  mergedReads: 64,
  bchStrength: 128,
  reedSolomonStrength: 16,
  erasedThreshold: 4095,
  /** A scrambler's key, spread over as many raw pages as it takes to repeat. */
  scramblerKeyBytes: 64 * MiB,
  /** A file in a file system. A sparse one can claim any size. */
  fileBytes: 64 * 1024 * MiB,
  /** What is unpacked in one piece: a block of a file, or a whole kernel or ramdisk. */
  unpackedUnitBytes: 512 * MiB,
  /** All files of one file system may take this much, and so many times their partition's size on top. */
  unpackedBytesAnyway: 2048 * MiB,
  unpackedRatio: 64,
  /** In characters. What lies deeper goes to /lost+found. */
  pathLength: 4096,
  /** Volumes and containers inside each other. */
  contentNesting: 8,
  /** The newest earlier versions of one file. */
  versionsPerFile: 100,
  /** In steps of a nanosecond or two: for a whole dump, and for one block or image. */
  rescueEffort: 2 ** 33,
  rescueEffortEach: 2 ** 32,
  configBytes: 1 * MiB,
  /** A case holds its config's key files. */
  caseBytes: 128 * MiB,
  /** A UBI volume in which an environment is set. */
  environmentVolumeBytes: 64 * MiB,
  configNesting: 16,
  inflatedDumpBytes: 256 * 1024 * MiB,
} as const;
