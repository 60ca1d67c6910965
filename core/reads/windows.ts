import { type ByteSource, readBytes, spread } from '../source';

export const WINDOW_BYTES = 2048;
export const SAMPLED_WINDOWS = 256;

/** A sample of a file's bytes. Each window starts at an even offset. */
export function* windowsOf(source: ByteSource): Generator<Uint8Array> {
  for (const index of spread(Math.ceil(source.size / WINDOW_BYTES), SAMPLED_WINDOWS)) {
    const offset = index * WINDOW_BYTES;
    yield readBytes(source, offset, Math.min(WINDOW_BYTES, source.size - offset));
  }
}
