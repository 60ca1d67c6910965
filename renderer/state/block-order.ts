import { BLOCK_ROLES, NOWHERE, type BlockMapResult, type BlockRole } from '../../core/results/block-map';

/** What a physical block is to the partition that reads it. */
export interface BlockPlace {
  readonly role: BlockRole;
  /** Its logical address, or for a stale block the one that it claims. */
  readonly logical?: number;
  /** Which of its partition's blocks it is, if it is read at all. */
  readonly index?: number;
}

/** A stand-in lies outside its partition's bounds, so every partition is asked, the `preferred` one first. */
export function placeOfBlock(
  order: BlockMapResult,
  block: number,
  preferred?: string,
): BlockPlace | undefined {
  const places = order.partitions
    .toSorted((a, b) => Number(b.name === preferred) - Number(a.name === preferred))
    .flatMap(({ firstPhysical, firstLogical, roles, logical: addresses }): BlockPlace[] => {
      const role = BLOCK_ROLES[roles[block - firstPhysical]];
      const logical = addresses[block - firstPhysical];
      if (role === undefined || role === 'unused') return [];
      if (logical === NOWHERE) return [{ role }];
      return [{ role, logical, index: role === 'stale' ? undefined : logical - firstLogical }];
    });
  return places.find(({ index }) => index !== undefined) ?? places.at(0);
}

const ROLE_WORDS: Partial<Record<BlockRole, string>> = {
  remapped: 'stands in for a worn block',
  duplicate: 'the newest copy',
  undecided: 'one of several copies, and maybe not the newest',
  stale: 'an older copy',
  unplaced: 'has no usable number',
  table: 'holds the remap table',
};

/** "logical block 7", "the newest copy". Nothing for a block that lies where it is read. */
export function describeBlockPlace(place: BlockPlace | undefined, block: number): string[] {
  if (!place) return [];
  const role = ROLE_WORDS[place.role];
  const isMoved = place.logical !== undefined && (place.logical !== block || role !== undefined);
  return [...(isMoved ? [`logical block ${place.logical}`] : []), ...(role ? [role] : [])];
}
