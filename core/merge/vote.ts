/** Each bit as most reads have it. In a tie the first read decides. */
export function voteBytes(reads: readonly Uint8Array[]): Uint8Array {
  const [first, ...others] = reads;
  const voted = Uint8Array.from(first);
  if (reads.length < 3) return voted;
  const disputed = new Uint8Array(first.length);
  for (const read of others) for (let at = 0; at < first.length; at++) disputed[at] |= read[at] ^ first[at];

  for (let at = 0; at < first.length; at++) {
    for (let bits = disputed[at]; bits !== 0; bits &= bits - 1) {
      const mask = bits & -bits;
      let against = 0;
      for (const read of others) if ((read[at] ^ first[at]) & mask) against++;
      if (2 * against > reads.length) voted[at] ^= mask;
    }
  }
  return voted;
}
