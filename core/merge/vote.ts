const WORD_BYTES = 4;

const wordsOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Reads agree nearly everywhere, so this steps a word at a time. Gives the length if they agree to the end. */
function nextDifference(a: DataView, b: DataView, from: number): number {
  const { byteLength } = a;
  let at = from;
  while (at + WORD_BYTES <= byteLength && a.getInt32(at, true) === b.getInt32(at, true)) at += WORD_BYTES;
  while (at < byteLength && a.getUint8(at) === b.getUint8(at)) at++;
  return at;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return nextDifference(wordsOf(a), wordsOf(b), 0) === a.length;
}

/** Each bit as most reads have it. In a tie the first read decides. */
export function voteBytes(reads: readonly Uint8Array[]): Uint8Array {
  const [first, ...others] = reads;
  const voted = new Uint8Array(first);
  if (reads.length < 3) return voted;
  for (const other of others) {
    const [a, b] = [wordsOf(first), wordsOf(other)];
    for (let at = -1; (at = nextDifference(a, b, at + 1)) < first.length;) {
      for (let bits = first[at] ^ other[at]; bits !== 0; bits &= bits - 1) {
        const mask = bits & -bits;
        let against = 0;
        for (const read of others) if ((read[at] ^ first[at]) & mask) against++;
        if (2 * against > reads.length) voted[at] ^= (voted[at] ^ other[at]) & mask;
      }
    }
  }
  return voted;
}
