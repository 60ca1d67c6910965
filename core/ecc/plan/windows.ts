/** Builds the windows of `../assembly/windows.ts`. */

const VECTOR = 16;
const WINDOW_BYTES = 32;

/** Covers the bits that are set in a mask as long as the page. */
export function packWindows(pageMask: Uint8Array): Uint8Array {
  const offsets: number[] = [];
  for (let offset = 0; offset < pageMask.length; offset++) {
    if (pageMask[offset] === 0) continue;
    offsets.push(offset);
    offset += VECTOR - 1;
  }
  const packed = new Uint8Array(offsets.length * WINDOW_BYTES);
  const words = new Int32Array(packed.buffer);
  offsets.forEach((offset, index) => {
    for (let i = 0; i < VECTOR; i++) packed[index * WINDOW_BYTES + i] = pageMask[offset + i];
    words[(index * WINDOW_BYTES + VECTOR) / 4] = offset;
  });
  return packed;
}
