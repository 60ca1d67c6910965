import type { Finding } from '../../findings';

/** What a chip says about itself. It is plain JSON, and null stands for what the record does not tell. */
export interface ChipIdentity {
  readonly kind: 'onfi' | 'jedec' | 'spi-nand' | 'read-id';
  readonly manufacturer: string | null;
  readonly model: string | null;
  readonly pagesize: number | null;
  readonly oobsize: number | null;
  readonly pagesPerBlock: number | null;
  /** In all LUNs together. */
  readonly blocks: number | null;
  /** The least ECC that the chip needs: `strength` bits in every `step` bytes. */
  readonly ecc: { readonly strength: number | null; readonly step: number | null };
  /** The SDR timing modes that it supports. */
  readonly timingModes: readonly number[];
  readonly manufacturerId: number;
  readonly luns: number | null;
  readonly bitsPerCell: number | null;
  readonly busWidth: 8 | 16 | null;
  /** The newest revision of the standard that it follows, such as "2.2". */
  readonly revision: string | null;
  readonly maxBadBlocks: number | null;
  /** `valid`: a copy's CRC holds. `majority`: it holds for the bitwise vote. `unchecked`: there is no CRC. */
  readonly crc: 'valid' | 'majority' | 'unchecked';
  /** What is missing or doubtful. */
  readonly findings: readonly Finding[];
}
