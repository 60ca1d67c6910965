/** Drives the LZMA kernel in `assembly`, a piece of input and of output at a time. */
import { growTo } from '../../binary/wasm-memory';
import { Malformed } from '../../binary/malformed';
import type { Block } from './block';
import { WASM_BYTES } from './generated/wasm';

/** How many bits choose a literal's probabilities, from the byte before and from the position; and a packet's. */
export interface LzmaProperties {
  readonly lc: number;
  readonly lp: number;
  readonly pb: number;
}

export function lzmaProperties(byte: number): LzmaProperties {
  if (byte >= 9 * 5 * 5) throw new Malformed('These are no LZMA properties.');
  return { lc: byte % 9, lp: Math.floor(byte / 9) % 5, pb: Math.floor(byte / 45) };
}

interface Kernel extends Record<'INPUT' | 'DICTIONARY' | 'code' | 'read' | 'written', { value: number }> {
  readonly memory: WebAssembly.Memory;
  resetState(lc: number, lp: number, pb: number): void;
  startCoder(code: number): void;
  readFrom(address: number): void;
  unpackPackets(start: number, end: number, pauseAt: number, inputEnd: number): number;
}

const STOPS = ['paused', 'marked', 'dry', 'outside'] as const;
const INPUT_PIECE = 64 * 1024;
const OUTPUT_PIECE = 1024 * 1024;
/** More than one packet reads, and more than one writes. */
const [PACKET_INPUT, PACKET_OUTPUT] = [64, 512];
/** A kernel's memory never shrinks, so one that has outgrown this serves no further stream. */
const MOST_MEMORY_KEPT = 32 * 1024 * 1024;

let compiled: WebAssembly.Module | undefined;
let kept: Kernel | undefined;

/** One dictionary, which starts at the end of the block's output. A decoder is void once its thread makes the next. */
export class LzmaDecoder {
  private readonly kernel = (kept ??= new WebAssembly.Instance(
    (compiled ??= new WebAssembly.Module(WASM_BYTES)),
  ).exports as unknown as Kernel);
  private readonly origin: number;
  /** How much of the dictionary the kernel has. It lacks what was stored without packing. */
  private known = 0;

  constructor(private readonly block: Block) {
    this.origin = block.written;
  }

  /** Forgets all but the dictionary. It comes before the first `decode`. */
  reset({ lc, lp, pb }: LzmaProperties): this {
    this.memoryFor(0);
    this.kernel.resetState(lc, lp, pb);
    return this;
  }

  /**
   * Reads one range-coded stretch, until the output reaches `end`, the end mark comes, or the input runs out.
   * After `full`, `isFlushed` tells whether the encoder stopped there too.
   */
  decode(end: number): 'full' | 'marked' | 'dry' {
    const { block } = this;
    if (block.byte() !== 0) throw new Malformed('LZMA data starts with a zero.');
    this.kernel.startCoder(block.take(4).reduce((code, byte) => (code << 8) | byte, 0));
    while (block.written < end) {
      // One byte past the most is enough for the block to refuse it.
      const stop = this.decodePiece(Math.min(end, block.maxOutput + 1, block.written + OUTPUT_PIECE));
      if (stop === 'outside') throw new Malformed('A match starts outside the output.');
      if (stop !== 'paused') return stop;
    }
    return 'full';
  }

  get isFlushed(): boolean {
    return this.kernel.code.value === 0;
  }

  private decodePiece(end: number): (typeof STOPS)[number] {
    const { block, kernel, origin } = this;
    const [inputAt, dictionaryAt] = [kernel.INPUT.value, kernel.DICTIONARY.value];
    const memory = this.memoryFor(end - origin);
    memory.set(block.output.subarray(origin + this.known, block.written), dictionaryAt + this.known);

    const input = block.input.subarray(block.read, block.read + INPUT_PIECE);
    const inputEnd = inputAt + input.length;
    const isLast = block.read + input.length === block.input.length;
    memory.set(input, inputAt);
    memory.fill(0, inputEnd, inputEnd + PACKET_INPUT);
    kernel.readFrom(inputAt);

    const start = block.written - origin;
    const stop = kernel.unpackPackets(
      start,
      end - origin,
      isLast ? inputEnd : inputEnd - PACKET_INPUT,
      inputEnd,
    );
    this.known = kernel.written.value;
    block.read += Math.min(kernel.read.value, inputEnd) - inputAt;
    block.append(memory.subarray(dictionaryAt + start, dictionaryAt + this.known));
    return STOPS[stop];
  }

  private memoryFor(dictionaryBytes: number): Uint8Array {
    const { memory, DICTIONARY } = this.kernel;
    const size = DICTIONARY.value + dictionaryBytes + PACKET_OUTPUT;
    growTo(memory, size);
    if (size > MOST_MEMORY_KEPT) kept = undefined;
    return new Uint8Array(memory.buffer);
  }
}
