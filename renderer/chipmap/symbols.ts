import type { BlockHealth } from '../../core/results/chip-map';
import { themeToken } from '../state/preferences';

/** A path in a unit square. */
type Outline = readonly (readonly [x: number, y: number])[];

interface Look {
  readonly label: string;
  readonly fill: `--${string}`;
  readonly ink?: `--${string}`;
  /** Closed outlines are filled, and those of two points are lines. */
  readonly marks?: readonly Outline[];
}

// prettier-ignore
const MARKS = {
  dot: [[0.38, 0.38], [0.62, 0.38], [0.62, 0.62], [0.38, 0.62]],
  triangle: [[0.5, 0.2], [0.82, 0.8], [0.18, 0.8]],
  rising: [[0.2, 0.8], [0.8, 0.2]],
  falling: [[0.2, 0.2], [0.8, 0.8]],
  level: [[0.2, 0.5], [0.8, 0.5]],
  upright: [[0.5, 0.2], [0.5, 0.8]],
} satisfies Record<string, Outline>;

/** Each health has a mark or a lightness of its own, as well as a colour. */
export const LOOKS: Readonly<Record<BlockHealth, Look>> = {
  uncovered: {
    label: 'not covered',
    fill: '--health-uncovered',
    ink: '--border-strong',
    marks: [MARKS.falling],
  },
  pending: { label: 'not scanned', fill: '--health-uncovered' },
  unchecked: { label: 'unchecked', fill: '--health-unchecked', ink: '--surface', marks: [MARKS.level] },
  erased: { label: 'erased', fill: '--health-erased' },
  clean: { label: 'clean', fill: '--health-clean' },
  corrected: { label: 'corrected', fill: '--health-clean', ink: '--text', marks: [MARKS.dot] },
  worn: { label: 'worn', fill: '--health-worn', ink: '--surface', marks: [MARKS.triangle] },
  failed: {
    label: 'failed',
    fill: '--health-failed',
    ink: '--surface',
    marks: [MARKS.rising, MARKS.falling],
  },
  reserved: {
    label: 'table',
    fill: '--health-unchecked',
    ink: '--surface',
    marks: [MARKS.level, MARKS.upright],
  },
  bad: { label: 'bad', fill: '--health-bad', ink: '--surface', marks: [MARKS.rising] },
};

const LARGEST_MARK = 18;

/** Draws a cell at the origin. */
export function drawCell(
  context: CanvasRenderingContext2D,
  health: BlockHealth,
  width: number,
  height: number,
) {
  const { fill, ink = fill, marks = [] } = LOOKS[health];
  context.fillStyle = themeToken(fill);
  context.fillRect(0, 0, width, height);
  context.fillStyle = context.strokeStyle = themeToken(ink);
  const side = Math.min(width, height, LARGEST_MARK);
  context.lineWidth = side < 10 ? 1 : 1.5;
  for (const outline of marks) {
    context.beginPath();
    for (const [x, y] of outline) context.lineTo(width / 2 + (x - 0.5) * side, height / 2 + (y - 0.5) * side);
    if (outline.length > 2) context.fill();
    else context.stroke();
  }
}
