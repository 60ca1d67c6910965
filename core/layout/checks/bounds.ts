/** Holds a value against the bounds that its description gives. */
import {
  recordOf,
  within,
  type AnyRecord,
  type Bounds,
  type Shape,
  type Surroundings,
} from '../../description';
import { LIMITS } from '../../limits';
import type { Geometry, MessagePart, Range } from '../model';
import { isByteAligned, isFill } from '../ranges';
import { isWithin, outOfBounds, type Fault } from './problem';

const FILL_BYTE = within('fill byte', 0, 0xff);
const FILL_LENGTH = within('fill length', 0, LIMITS.rawPageSize);
const MASK_BYTE = within("mask's byte", 0, 0xff);

function describeRange(range: Range): string {
  return isByteAligned(range)
    ? `[${range.start / 8}, ${range.end / 8}]`
    : `bits [${range.start}, ${range.end}]`;
}

class BoundsCheck {
  readonly faults: Fault[] = [];
  /** Ranges and pairs, each of which costs the decoder a step. */
  ranges = 0;
  private readonly path: (string | number)[] = [];

  constructor(private readonly page: Omit<Surroundings, 'own'>) {}

  /** `own` is the record that holds the value. */
  visit(shape: Shape, value: unknown, own: AnyRecord): void {
    switch (shape.kind) {
      case 'integer':
        this.expect(shape.bounds, value as number, own);
        break;
      case 'text':
        this.expect(shape.bounds, (value as string).length, own);
        break;
      case 'mask':
        if (Array.isArray(value)) for (const byte of value) this.expect(MASK_BYTE, byte, own);
        break;
      case 'range':
        this.ranges++;
        this.checkPart(shape.label, value as MessagePart);
        break;
      case 'pair':
      case 'list': {
        const items = value as unknown[];
        if (shape.kind === 'pair') this.ranges++;
        else if (!this.expect(shape.bounds, items.length, own)) break;
        items.forEach((item, index) => this.descend(index, shape.item, item, own));
        break;
      }
      case 'record':
      case 'variants': {
        const values = value as AnyRecord;
        const { fields } = recordOf(shape, values);
        for (const name in fields) {
          if (values[name] !== undefined) this.descend(name, fields[name].type, values[name], values);
        }
      }
    }
  }

  private descend(step: string | number, shape: Shape, value: unknown, own: AnyRecord): void {
    this.path.push(step);
    this.visit(shape, value, own);
    this.path.pop();
  }

  private report(message: string): void {
    this.faults.push({ path: [...this.path], message });
  }

  private expect(bounds: Bounds | undefined, value: number, own: AnyRecord = {}): boolean {
    if (!bounds) return true;
    const [least, most] = [bounds.least, bounds.most].map((bound) =>
      typeof bound === 'number' ? bound : bound({ ...this.page, own: own as Surroundings['own'] }),
    );
    if (isWithin(value, least, most)) return true;
    this.report(outOfBounds(bounds.label, value, least, most));
    return false;
  }

  private checkPart(label: string, part: MessagePart): void {
    const size = this.page.rawPageSize;
    if (isFill(part)) {
      this.expect(FILL_BYTE, part.fill);
      this.expect(FILL_LENGTH, part.bytes);
    } else if (!isWithin(part.start, 0, size * 8) || !isWithin(part.end, 0, size * 8)) {
      this.report(
        `The ${label} range ${describeRange(part)} lies outside the page, which has ${size} bytes with its OOB.`,
      );
    } else if (part.end < part.start) {
      const advice = 'A range is [start, end), not a start and a length.';
      this.report(`The ${label} range ${describeRange(part)} ends before it starts. ${advice}`);
    }
  }
}

const NO_PAGE: Geometry = { pageSize: 0, oobSize: 0, pagesPerBlock: 0 };

/** `geometry` is needed for a value that holds offsets or ranges. */
export function boundsFaults(shape: Shape, value: unknown, geometry = NO_PAGE): Fault[] {
  const { pageSize, oobSize, pagesPerBlock } = geometry;
  const check = new BoundsCheck({ rawPageSize: pageSize + oobSize, pagesPerBlock });
  check.visit(shape, value, {});
  if (check.ranges <= LIMITS.rangesPerLayout) return check.faults;
  return [
    {
      path: ['codewords'],
      message: outOfBounds('number of ranges', check.ranges, 0, LIMITS.rangesPerLayout),
    },
  ];
}
