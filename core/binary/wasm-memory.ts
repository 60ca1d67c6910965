/** WebAssembly's memory grows by so many bytes at a time. */
export const WASM_PAGE = 65536;

/** Growing detaches every view of the memory. */
export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / WASM_PAGE));
}
