/** A FAT volume's boot sector, and the table that chains its clusters. */
import { uint16At, uint32At } from '../../../binary/bytes';
import { Malformed } from '../../../binary/malformed';
import { padding, struct, u16, u32, u8 } from '../../../binary/struct';
import { memoize } from '../../../memoize';
import { isRuined, type Run, type Volume } from '../../../volume';
import type { Metadata } from '../../model/files';
import { readerOf } from '../../reader';

/** Its first fields. The last three are FAT32's. */
const BOOT_SECTOR = struct('fat_boot_sector', {
  jump: u8,
  system_id: padding(10),
  sector_size: u16,
  sec_per_clus: u8,
  reserved: u16,
  fats: u8,
  dir_entries: u16,
  sectors: u16,
  media: u8,
  fat_length: u16,
  geometry: padding(8),
  total_sect: u32,
  length: u32,
  flags: u32,
  root_cluster: u32,
});

export const ENTRY_BYTES = 32;
const FIRST_CLUSTER = 2;
const MOST_FAT12_CLUSTERS = 4084;
const JUMPS = [0xeb, 0xe9];
const SECTOR_BYTES = 512;

const isPowerOfTwo = (value: number) => value > 0 && (value & (value - 1)) === 0;

export function isBootSector(head: Uint8Array): boolean {
  const { jump, sector_size, sec_per_clus, reserved, fats, media } = BOOT_SECTOR.read(head);
  const hasSizes = isPowerOfTwo(sector_size) && sector_size >= SECTOR_BYTES && isPowerOfTwo(sec_per_clus);
  return hasSizes && JUMPS.includes(jump) && reserved > 0 && (fats === 1 || fats === 2) && media >= 0xf0;
}

export interface Chain {
  readonly runs: Run[];
  /** The entries of the table that lead along it. */
  readonly metadata: Metadata[];
  /** It ends at an entry that is lost or makes no sense. */
  readonly isBroken: boolean;
}

export class Table {
  readonly length: number;
  private readonly clusterBytes: number;
  private readonly clusters: number;
  private readonly bits: number;
  private readonly copies: number[];
  private readonly dataStart: number;
  private readonly rootPlace: Run | number;

  constructor(private readonly volume: Volume) {
    const head = readerOf(volume)(0, SECTOR_BYTES);
    if (!isBootSector(head) || isRuined(volume, 0, BOOT_SECTOR.size))
      throw new Malformed('Its boot sector is damaged.');
    const { sector_size, sec_per_clus, reserved, fats, dir_entries, fat_length, ...boot } =
      BOOT_SECTOR.read(head);
    const tableBytes = (fat_length || boot.length) * sector_size;
    this.copies = Array.from({ length: fats }, (_, i) => reserved * sector_size + i * tableBytes);
    const rootStart = this.copies[0] + fats * tableBytes;
    this.dataStart = rootStart + Math.ceil((dir_entries * ENTRY_BYTES) / sector_size) * sector_size;
    this.clusterBytes = sec_per_clus * sector_size;
    const size = (boot.sectors || boot.total_sect) * sector_size;
    this.length = Math.min(size, volume.size);
    this.clusters = Math.floor((size - this.dataStart) / this.clusterBytes);
    this.bits = fat_length === 0 ? 32 : this.clusters > MOST_FAT12_CLUSTERS ? 16 : 12;
    this.rootPlace =
      fat_length === 0
        ? boot.root_cluster
        : { kind: 'copied', offset: rootStart, length: dir_entries * ENTRY_BYTES };
  }

  get hasWideClusters(): boolean {
    return this.bits === 32;
  }

  root(mostBytes: number): Chain {
    const { rootPlace } = this;
    return typeof rootPlace === 'number'
      ? this.chain(rootPlace, mostBytes)
      : { runs: [rootPlace], metadata: [], isBroken: false };
  }

  /** The clusters from `first` on, up to `mostBytes`. */
  chain(first: number, mostBytes: number): Chain {
    const runs: { kind: 'copied'; offset: number; length: number }[] = [];
    const metadata: Metadata[] = [];
    const seen = new Set<number>();
    const endMark = 2 ** Math.min(this.bits, 28) - 8;
    for (let cluster = first, left = mostBytes; left > 0 && cluster < endMark;) {
      if (cluster < FIRST_CLUSTER || cluster >= this.clusters + FIRST_CLUSTER || seen.has(cluster))
        return { runs, metadata, isBroken: true };
      seen.add(cluster);
      const [offset, length] = [
        this.dataStart + (cluster - FIRST_CLUSTER) * this.clusterBytes,
        Math.min(left, this.clusterBytes),
      ];
      const last = runs.at(-1);
      if (last && last.offset + last.length === offset) last.length += length;
      else runs.push({ kind: 'copied', offset, length });
      if ((left -= length) > 0) cluster = this.next(cluster, metadata);
    }
    return { runs, metadata, isBroken: false };
  }

  /** A piece of the table, from the first copy in which it is sound. It overlaps the next by a 12-bit entry's byte. */
  private readonly piece = memoize(
    256,
    (start: number) => start,
    (start) => {
      const length = SECTOR_BYTES + (this.bits === 12 ? 1 : 0);
      const copy = this.copies.find(
        (at) => at + start + length <= this.volume.size && !isRuined(this.volume, at + start, length),
      );
      return copy === undefined
        ? undefined
        : { offset: copy + start, length, bytes: readerOf(this.volume)(copy + start, length) };
    },
  );

  /** 0, which is no cluster, where the table is lost. */
  private next(cluster: number, metadata: Metadata[]): number {
    const at = Math.floor((cluster * this.bits) / 8);
    const piece = this.piece(at - (at % SECTOR_BYTES));
    if (!piece) return 0;
    if (metadata.at(-1)?.offset !== piece.offset)
      metadata.push({ offset: piece.offset, length: piece.length });
    if (this.bits === 32) return uint32At(piece.bytes, at % SECTOR_BYTES, 'little') % 2 ** 28;
    const word = uint16At(piece.bytes, at % SECTOR_BYTES, 'little');
    return this.bits === 16 ? word : (word >> (cluster % 2 === 1 ? 4 : 0)) & 0xfff;
  }
}
