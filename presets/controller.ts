/** What a file in `controllers/` exports: the settings that a controller offers, and the layout of each. */
import type { Code, Geometry, Layout } from '../core/layout/model';

export type BusWidth = 8 | 16;

export interface Chip extends Geometry {
  readonly busWidth: BusWidth;
}

/** `strength` bits (symbols, for Reed-Solomon) in every `step` data bytes. */
export interface EccNeed {
  readonly strength: number;
  readonly step: number;
}

export interface EccMode extends EccNeed {
  readonly kind: Code['kind'] | 'none';
  /** The smallest spare area that this mode fits in. */
  readonly leastOob: number;
  /** Another name that `--ecc` accepts. */
  readonly alias?: string;
}

export interface Setting<Variant extends string = string> {
  /** As its driver takes it to be. */
  readonly chip: Chip;
  readonly ecc: EccMode;
  readonly variant: Variant;
  /** Spare bytes that end each page of the dump, and that the driver does not know of. */
  readonly idleOob?: number;
}

export interface Controller<Variant extends string = string> {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** The modes as `list` shows them. */
  readonly ecc: string;
  /** A summary for each. The default is the first that has a mode for the chip. */
  readonly variants: Readonly<Record<Variant, string>>;
  /** The page sizes that it can drive. Any whole number of steps if absent. */
  readonly pageSizes?: readonly number[];
  /**
   * Bus widths and block sizes that change its layout or key. A dump does not show them, so each is tried.
   */
  readonly otherChips?: readonly Partial<Pick<Chip, 'busWidth' | 'pagesPerBlock'>>[];
  /** A sentence on which modes were checked against what. */
  readonly basis: string;
  /** Every mode for this page size, also those that need more spare. Empty if the variant has none. */
  modes(chip: Chip, variant: Variant): EccMode[];
  /** Which of the modes that fit the driver would choose. The strongest if it names none. */
  defaultMode?(fitting: readonly EccMode[], chip: Chip, variant: Variant): EccMode | undefined;
  /** The only step that the driver considers when asked for its strongest mode. */
  readonly maximizeStep?: number;
  /**
   * For `checked`, the code and the rule for its positions were reproduced on bytes that others wrote. For
   * `positions-only`, `layout` gives a code of the right size and the real one is fitted on the dump.
   */
  readonly standing: Standing | StandingRule<Variant>;
  /** What `list` says where the standing depends on the mode, and none is checked. */
  readonly listedStanding?: Standing;
  /**
   * A bad-block marker in the result is dropped if its byte holds data or parity. Where the driver leaves the field,
   * the padding or the protected bytes open, a `positions-only` setting gives each possibility, the likeliest first.
   */
  layout(setting: Setting<Variant>): Partial<Layout> | Partial<Layout>[];
}

export type Standing = 'checked' | 'described' | 'positions-only';

/** Written as a method so that controllers with different variants can share one list. */
type StandingRule<Variant extends string> = { rule(setting: Setting<Variant>): Standing }['rule'];

/** Infers the variants' names, so that a mistyped one is a type error. */
export function defineController<Variant extends string>(controller: Controller<Variant>): Controller {
  return controller;
}
