import { hasSignature } from '../../binary/bytes';

/**
 * Finds many signatures in one pass, two bytes at a step. Wherever a signature of three bytes or more starts,
 * its first or its second pair of bytes is an aligned 16-bit word, so one table lookup rules out most steps.
 */
export class SignatureSearch<Sought extends { readonly signature: string }> {
  /** The most bytes that a signature reaches past its first. */
  readonly overlap: number;
  private readonly isCandidate = new Uint8Array(0x10000);
  private readonly candidates = new Map<number, { sought: Sought; shift: number }[]>();

  constructor(all: readonly Sought[]) {
    this.overlap = Math.max(...all.map(({ signature }) => signature.length)) - 1;
    for (const sought of all) {
      const { signature } = sought;
      for (const shift of [1, 0]) {
        const pair = Uint8Array.of(signature.charCodeAt(shift), signature.charCodeAt(shift + 1));
        const [word] = new Uint16Array(pair.buffer);
        this.isCandidate[word] = 1;
        this.candidates.set(word, [...(this.candidates.get(word) ?? []), { sought, shift }]);
      }
    }
  }

  /** Calls `onHit` for each signature that lies wholly in `bytes`. */
  scan(bytes: Uint8Array, onHit: (sought: Sought, offset: number) => void): void {
    const aligned = bytes.byteOffset % 2 === 0 ? bytes : Uint8Array.from(bytes);
    const words = new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length >>> 1);
    const { isCandidate } = this;
    for (let i = 0; i < words.length; i++) {
      if (isCandidate[words[i]] === 0) continue;
      for (const { sought, shift } of this.candidates.get(words[i]) ?? []) {
        if (hasSignature(bytes, 2 * i - shift, sought.signature)) onHit(sought, 2 * i - shift);
      }
    }
  }
}
