import { growTo, WASM_PAGE } from '../binary/wasm-memory';
import { WASM_BYTES } from './generated/wasm';
import type { Image } from './plan/image';

interface KernelExports {
  readonly memory: WebAssembly.Memory;
  freeMemory(): number;
  forgetTables(): void;
  decodePages(
    plan: number,
    pages: number,
    count: number,
    verdicts: number,
    firstKeyPage: number,
    keepScrambled: boolean,
  ): void;
  extractPages(extraction: number, pages: number, count: number, output: number): void;
}

/** Enough for all but huge keys. Memory that is never touched costs nothing, while growing it voids views. */
const PLAN_ROOM = 16 * 1024 * 1024;

/** The most that one call takes: pages, as in assembly/plan.ts, and bytes in each of the three areas. */
export const MAX_BATCH_PAGES = 1024;
export const AREA_BYTES = 1024 * 1024;

/**
 * The WebAssembly instance and its memory. A thread has one, which its decoders take turns in: each instance
 * reserves gigabytes of address space, and ranking presets makes decoders by the hundred.
 */
class Kernel {
  readonly run = new WebAssembly.Instance(new WebAssembly.Module(WASM_BYTES))
    .exports as unknown as KernelExports;
  // The gaps let vectors reach past either end of an area.
  readonly pages = (Math.ceil(this.run.freeMemory() / WASM_PAGE) + 1) * WASM_PAGE;
  readonly output = this.pages + AREA_BYTES + WASM_PAGE;
  readonly verdicts = this.output + AREA_BYTES + WASM_PAGE;
  readonly plan = this.verdicts + AREA_BYTES;
  private loaded?: Image;

  get memory(): ArrayBuffer {
    return this.run.memory.buffer;
  }

  load(image: Image): void {
    if (image === this.loaded) return;
    growTo(this.run.memory, Math.max(image.end + WASM_PAGE, this.plan + PLAN_ROOM));
    image.copyTo(new Uint8Array(this.memory));
    this.run.forgetTables();
    this.loaded = image;
  }
}

let kernel: Kernel | undefined;

export function threadKernel(): Kernel {
  return (kernel ??= new Kernel());
}
