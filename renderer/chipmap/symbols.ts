import type { BlockHealth } from '../../core/results/chip-map';

/** An SVG path around the origin, for a cell of side 1. */
interface Mark {
  readonly path: string;
  /** The path is filled, and not stroked. */
  readonly solid?: boolean;
}

export interface Look {
  readonly label: string;
  readonly fill: `--${string}`;
  readonly ink?: `--${string}`;
  readonly mark?: Mark;
}

const MARKS = {
  dot: { path: 'M-.12-.12h.24v.24h-.24z', solid: true },
  triangle: { path: 'M0-.3L.32.3H-.32z', solid: true },
  rising: { path: 'M-.3.3L.3-.3' },
  falling: { path: 'M-.3-.3L.3.3' },
  cross: { path: 'M-.3.3L.3-.3M-.3-.3L.3.3' },
  level: { path: 'M-.3 0H.3' },
  plus: { path: 'M-.3 0H.3M0-.3V.3' },
} satisfies Record<string, Mark>;

/** Each health has a mark or a lightness of its own, as well as a colour. */
export const LOOKS: Readonly<Record<BlockHealth, Look>> = {
  uncovered: {
    label: 'not covered',
    fill: '--health-uncovered',
    ink: '--border-strong',
    mark: MARKS.falling,
  },
  pending: { label: 'not scanned', fill: '--health-uncovered' },
  unchecked: { label: 'unchecked', fill: '--health-unchecked', ink: '--surface', mark: MARKS.level },
  erased: { label: 'erased', fill: '--health-erased' },
  clean: { label: 'clean', fill: '--health-clean' },
  corrected: { label: 'corrected', fill: '--health-clean', ink: '--text', mark: MARKS.dot },
  worn: { label: 'worn', fill: '--health-worn', ink: '--on-worn', mark: MARKS.triangle },
  failed: { label: 'failed', fill: '--health-failed', ink: '--surface', mark: MARKS.cross },
  reserved: { label: 'table', fill: '--health-unchecked', ink: '--surface', mark: MARKS.plus },
  bad: { label: 'bad', fill: '--health-bad', ink: '--surface', mark: MARKS.rising },
};

/** What a block map, or a comparison with another dump, says of a block. */
export type Flag = 'remapped' | 'duplicate' | 'stale' | 'missing' | 'different';

const flag = (label: string, path: string, solid = true): Look => ({
  label,
  fill: '--health-uncovered',
  ink: '--role-field',
  mark: { path, solid },
});

/** Each takes another edge of the cell, and leaves the middle to the health. */
export const FLAG_LOOKS: Readonly<Record<Flag, Look>> = {
  remapped: flag('remapped', 'M.5-.5V.1L-.1-.5z'),
  duplicate: flag('duplicate', 'M-.5-.5h1v.24h-1z'),
  stale: flag('older copy', 'M-.5.26h1V.5h-1z'),
  missing: flag('missing', 'M-.4-.4h.8v.8h-.8z', false),
  different: flag('different', 'M-.5-.5h.3v1h-.3z'),
};
