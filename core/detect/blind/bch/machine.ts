import { growTo, WASM_PAGE } from '../../../binary/wasm-memory';
import type { Image } from '../../../ecc/plan/image';
import { WASM_BYTES } from './generated/wasm';

interface ScannerExports {
  readonly memory: WebAssembly.Memory;
  freeMemory(): number;
  reportsAddress(): number;
  useField(poly: number): void;
  scan(program: number, step: number, inverse: number, ...pages: number[]): number;
}

/** As in assembly/reports.ts. */
export interface Report {
  readonly from: number;
  readonly to: number;
  readonly probe: number;
  readonly partFactor: number;
  readonly spareFrom: number;
  readonly spareTo: number;
  readonly spareFactor: number;
}

const REPORT_WORDS = 7;

/** The instance of `assembly/`. A thread has one, which its scanners take turns in. */
class Machine {
  readonly run = new WebAssembly.Instance(new WebAssembly.Module(WASM_BYTES))
    .exports as unknown as ScannerExports;
  /** Where programs go. */
  readonly origin = Math.ceil(this.run.freeMemory() / WASM_PAGE) * WASM_PAGE;
  private image?: Image;
  private poly?: number;

  load(image: Image, poly: number): void {
    if (poly !== this.poly) this.run.useField((this.poly = poly));
    if (image === this.image) return;
    const { memory } = this.run;
    growTo(memory, image.end + WASM_PAGE);
    (this.image = image).copyTo(new Uint8Array(memory.buffer));
  }

  reports(count: number): Report[] {
    const words = new Int32Array(this.run.memory.buffer, this.run.reportsAddress(), count * REPORT_WORDS);
    return Array.from({ length: count }, (_, i) => {
      const [from, to, probe, partFactor, spareFrom, spareTo, spareFactor] = words.subarray(i * REPORT_WORDS);
      return { from, to, probe, partFactor, spareFrom, spareTo, spareFactor };
    });
  }
}

let machine: Machine | undefined;

export function threadMachine(): Machine {
  return (machine ??= new Machine());
}
