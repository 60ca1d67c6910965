/** Bytes that no code corrects keep their flips, so an erased page may have one in this many bytes. */
const BYTES_PER_FLIP = 64;

export function isWritten(page: Uint8Array): boolean {
  let allowed = page.length / BYTES_PER_FLIP;
  for (let i = 0; i < page.length; i++) if (page[i] !== 0xff && --allowed < 0) return true;
  return false;
}
