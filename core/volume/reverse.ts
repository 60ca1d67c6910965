import { firstIndexWhere } from '../input/gaps';
import type { Run } from './volume';

/** The numbers that are kept of each run, in one flat array, since a chip has millions. */
const Field = { start: 0, end: 1, list: 2, above: 3, isCopied: 4, count: 5 } as const;

/** Tells which of some lists of runs, such as the files of one file system, holds a byte of the layer below. */
export class ReverseIndex {
  private readonly fields: Float64Array;
  /** The runs by their starts. */
  private readonly order: number[];
  /** The furthest that any run up to this one in `order` reaches. */
  private readonly reach: number[];

  constructor(lists: Iterable<readonly Run[]>) {
    const fields: number[] = [];
    let list = 0;
    for (const runs of lists) {
      let above = 0;
      for (const run of runs) {
        if (run.kind === 'copied') fields.push(run.offset, run.offset + run.length, list, above, 1);
        else if (run.kind === 'decoded')
          fields.push(run.offset, run.offset + run.storedLength, list, above, 0);
        else if (run.kind === 'lost' && run.cause)
          fields.push(run.cause.offset, run.cause.offset + run.cause.length, list, above, 0);
        above += run.length;
      }
      list++;
    }
    this.fields = Float64Array.from(fields);
    this.order = Array.from({ length: fields.length / Field.count }, (_, i) => i * Field.count);
    this.order.sort((a, b) => fields[a] - fields[b]);
    let furthest = 0;
    this.reach = this.order.map((at) => (furthest = Math.max(furthest, fields[at + Field.end])));
  }

  /** Of several lists that share the byte, the first. */
  find(offset: number): { list: number; offset: number } | undefined {
    const { fields, order, reach } = this;
    let best: number | undefined;
    const after = firstIndexWhere(order, (at) => fields[at + Field.start] > offset);
    for (let i = after - 1; i >= 0 && reach[i] > offset; i--) {
      const at = order[i];
      if (fields[at + Field.end] > offset && (best === undefined || at < best)) best = at;
    }
    if (best === undefined) return undefined;
    const into = fields[best + Field.isCopied] ? offset - fields[best + Field.start] : 0;
    return { list: fields[best + Field.list], offset: fields[best + Field.above] + into };
  }
}
