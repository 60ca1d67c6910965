/** Stored bytes that their format does not allow, such as a length that leads past the end of its buffer. */
export class Malformed extends Error {
  override name = 'Malformed';
}

/** What `parse` gives, or undefined if its input is malformed. Any other error is a bug, and passes on. */
export function unlessMalformed<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}
