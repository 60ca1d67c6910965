/**
 * Where a page is signed as an on-flash table. That is the driver's and the board's choice, which the layout does not
 * show. So after the place that the layout names, the start of the data is tried, and then all of the spare bytes.
 */
import { isFilledWith, signatureFlips } from '../../binary/bytes';
import { rawPageSize } from '../../layout/layout';
import type { BadBlockTable, Layout } from '../../layout/model';
import { byteRange, intersect, subtract } from '../../layout/ranges';
import type { PageReader } from '../page-reader';

/** A signature in the spare is often outside the ECC. Where hundreds of places are tried, chance needs less room. */
const ALLOWED_FLIPS = { named: 2, sought: 1 };
/** A shorter one could turn up by chance, and counts only where the layout names it. */
const LEAST_SOUGHT_LENGTH = 4;
/** The version follows the signature, but for the Zynq drivers, which keep clear of on-die parity. In spare bytes. */
const VERSION_APART = { signature: 4, version: 20 };

export type CopyName = 'main' | 'mirror';

export interface Signature {
  readonly copy: CopyName;
  /** Null where parity lies over the version byte. */
  readonly version: number | null;
  /** Where the entries start in the block's user data. */
  readonly tableOffset: number;
  /** Some drivers sign just where the factory marks, so that the block only seems bad. */
  readonly coversMarker: boolean;
}

type Place = Pick<BadBlockTable, 'signatureIn' | 'signatureOffset' | 'versionOffset' | 'tableOffset'>;

function* otherPlaces({ geometry, user }: Layout, length: number): Generator<Place> {
  if (length < LEAST_SOUGHT_LENGTH) return;
  yield { signatureIn: 'data', signatureOffset: 0, versionOffset: length, tableOffset: length + 1 };
  for (const { start, end } of subtract([byteRange(0, rawPageSize(geometry))], user)) {
    for (let offset = Math.ceil(start / 8); offset + length <= end / 8; offset++) {
      const isApart = offset === geometry.pageSize + VERSION_APART.signature;
      const versionOffset = isApart ? geometry.pageSize + VERSION_APART.version : offset + length;
      yield { signatureIn: 'page', signatureOffset: offset, versionOffset, tableOffset: 0 };
    }
  }
}

function hasVersion({ codewords }: Layout, { signatureIn, versionOffset }: Place): boolean {
  const parity = codewords.flatMap((codeword) => codeword.parity);
  return (
    signatureIn === 'data' || intersect([byteRange(versionOffset, versionOffset + 1)], parity).length === 0
  );
}

function coversMarker({ marker }: Layout, { signatureIn, signatureOffset, versionOffset }: Place): boolean {
  if (!marker || signatureIn === 'data') return false;
  return marker.offset + marker.width > signatureOffset && marker.offset <= versionOffset;
}

/** Most blocks are good, so a table is mostly FF. Hardly any other written page is. */
const isMostlyBlank = (bytes: Uint8Array) =>
  bytes.reduce((count, byte) => count + Number(byte === 0xff), 0) > bytes.length / 2;

export function findSignature(pages: PageReader, rule: BadBlockTable, page: number): Signature | undefined {
  const { layout } = pages;
  const stored = pages.stored(page);
  if (isFilledWith(stored, 0xff) || !(layout.scrambler ?? isMostlyBlank(stored))) return undefined;
  const { raw, user } = pages.decoded(page);
  if (!isMostlyBlank(user)) return undefined;
  const texts = [
    ['main', rule.mainSignature],
    ['mirror', rule.mirrorSignature],
  ] as const;
  for (const [copy, text] of texts) {
    for (const place of [rule, ...otherPlaces(layout, text.length)]) {
      const signed = place.signatureIn === 'page' ? raw : user;
      const allowed = Math.min(place === rule ? ALLOWED_FLIPS.named : ALLOWED_FLIPS.sought, text.length >> 1);
      if (signatureFlips(signed, place.signatureOffset, text) > allowed) continue;
      const version = hasVersion(layout, place) ? (signed.at(place.versionOffset) ?? null) : null;
      return { copy, version, tableOffset: place.tableOffset, coversMarker: coversMarker(layout, place) };
    }
  }
  return undefined;
}
