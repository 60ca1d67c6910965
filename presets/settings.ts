/** From a user's parameters to one setting of a controller, and from a setting to its layout. */
import type { PresetParameters } from '../core/detect/rank';
import { InputError } from '../core/errors';
import { assertDecodable } from '../core/layout/check';
import { DEFAULT_PAGES_PER_BLOCK, makeLayout } from '../core/layout/layout';
import type { Layout } from '../core/layout/model';
import { joinAdjacent } from '../core/layout/ranges';
import { linuxTable } from '../core/volume/bad-blocks/rules';
import { markerIsFree } from './bad-blocks';
import type { Chip, Controller, EccMode, Setting, Standing } from './controller';

const LEAST_PAGE = 256;
const MOST_PAGE = 32768;
const MOST_LISTED = 12;

const listOf = (items: readonly (string | number)[]) =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(items.map(String));

function chipOf(controller: Controller, parameters: PresetParameters): Chip {
  const { pageSize, oobSize, pagesPerBlock = DEFAULT_PAGES_PER_BLOCK, busWidth = 8 } = parameters;
  if (pageSize === undefined || oobSize === undefined) {
    throw new InputError(
      `The preset ${controller.name} needs the page and OOB sizes, as in --page 2048 --oob 64.`,
    );
  }
  assertDecodable(makeLayout({ pageSize, oobSize, pagesPerBlock }, { name: controller.name }));
  if (busWidth !== 8 && busWidth !== 16)
    throw new InputError(`The bus width is ${busWidth}; it must be 8 or 16.`);
  const { usedOob = oobSize } = parameters;
  if (usedOob > oobSize)
    throw new InputError(`--used-oob is ${usedOob}, but there are only ${oobSize} OOB bytes.`);
  return { pageSize, oobSize: usedOob, pagesPerBlock, busWidth };
}

function drivesPage({ pageSizes, ecc }: Controller, { pageSize }: Chip): boolean {
  if (pageSizes) return pageSizes.includes(pageSize);
  return ecc === 'none' || (pageSize >= LEAST_PAGE && pageSize <= MOST_PAGE && pageSize % LEAST_PAGE === 0);
}

/** Every mode of a variant for this page size, also those that need more spare than the chip has. */
export function offeredModes(controller: Controller, chip: Chip, variant: string): EccMode[] {
  if (!drivesPage(controller, chip)) return [];
  return controller.modes(chip, variant).filter(({ step }) => step <= chip.pageSize);
}

export const fits = (mode: EccMode, chip: Chip) => mode.leastOob <= chip.oobSize;

export function fittingModes(controller: Controller, chip: Chip, variant: string): EccMode[] {
  return offeredModes(controller, chip, variant).filter((mode) => fits(mode, chip));
}

/** The mode's full name for `--ecc`. */
export function modeName({ kind, strength, step }: EccMode): string {
  if (kind === 'none') return kind;
  return `${kind}${kind === 'hamming' ? '' : strength}/${step}`;
}

/** The same without the step, unless that is needed to tell it from another of `modes`. */
export function shortModeName(mode: EccMode, modes: readonly EccMode[]): string {
  const oneStep = modes.every(({ kind, step }) => kind !== mode.kind || step === mode.step);
  return oneStep ? modeName(mode).split('/')[0] : modeName(mode);
}

/** The most corrections a page, and on a tie the larger step. */
function strongestMode(modes: readonly EccMode[]): EccMode | undefined {
  return modes.toSorted((a, b) => b.strength / b.step - a.strength / a.step || b.step - a.step).at(0);
}

/** What the driver takes when it is told to maximize. */
export function maximizedMode(
  { maximizeStep }: Controller,
  fitting: readonly EccMode[],
): EccMode | undefined {
  return strongestMode(fitting.filter(({ step }) => step === maximizeStep)) ?? strongestMode(fitting);
}

export function defaultMode(controller: Controller, chip: Chip, variant: string): EccMode | undefined {
  const fitting = fittingModes(controller, chip, variant);
  if (fitting.length === 0) return undefined;
  return controller.defaultMode?.(fitting, chip, variant) ?? strongestMode(fitting);
}

const MODE_PATTERN = /^(bch|rs|hamming|ham|none)-?(\d+)?(?:\/(\d+k?))?$/;

function modeMatcher(text: string): (mode: EccMode) => boolean {
  const match = MODE_PATTERN.exec(text);
  if (!match) {
    throw new InputError(`"${text}" is not an ECC mode. Write it as bch8, bch24/1024, rs4, hamming or max.`);
  }
  const kind = match[1] === 'ham' ? 'hamming' : match[1];
  const [number, stepText] = [match.at(2), match.at(3)];
  // "hamming512" can only mean the step.
  const numberIsStep = kind === 'hamming' && number !== undefined && number !== '1';
  const strength = number === undefined || numberIsStep ? undefined : Number(number);
  const step = numberIsStep
    ? Number(number)
    : stepText && parseInt(stepText, 10) * (stepText.endsWith('k') ? 1024 : 1);
  return (mode) =>
    mode.alias === text ||
    (mode.kind === kind &&
      mode.strength === (strength ?? mode.strength) &&
      mode.step === (step ?? mode.step));
}

function tooLittleSpare(controller: Controller, chip: Chip, modes: readonly EccMode[]): string {
  const smallest = modes.reduce((a, b) => (b.leastOob < a.leastOob ? b : a));
  const name = shortModeName(smallest, modes);
  return (
    `${controller.name} needs ${smallest.leastOob} OOB bytes for ${name} on ${chip.pageSize}-byte pages, ` +
    `but there are ${chip.oobSize}.`
  );
}

function whatFits(fitting: readonly EccMode[]): string {
  const names = fitting.map((mode) => shortModeName(mode, fitting));
  if (names.length <= MOST_LISTED) return `Use --ecc ${listOf(names)}.`;
  const strongest = shortModeName(strongestMode(fitting) ?? fitting[0], fitting);
  return `The modes that fit run from ${names[0]} to ${strongest}.`;
}

/** Why no mode of these variants suits the chip. */
function refusal(controller: Controller, chip: Chip, variants: readonly string[]): InputError {
  const { name, pageSizes, summary } = controller;
  if (pageSizes && !drivesPage(controller, chip)) {
    return new InputError(`${name} works with pages of ${listOf(pageSizes)} bytes, not ${chip.pageSize}.`);
  }
  const offered = variants.flatMap((variant) => offeredModes(controller, chip, variant));
  if (offered.length > 0) return new InputError(tooLittleSpare(controller, chip, offered));
  const form =
    variants.length === 1 && Object.keys(controller.variants).length > 1 ? ` (${variants[0]})` : '';
  return new InputError(
    `${name}${form} has no layout for pages of ${chip.pageSize}+${chip.oobSize} bytes. ${summary}`,
  );
}

function variantsToTry({ name, variants }: Controller, given: string | undefined): string[] {
  const names = Object.keys(variants);
  if (given === undefined) return names;
  if (names.includes(given.toLowerCase())) return [given.toLowerCase()];
  throw new InputError(`${name} has no variant "${given}". Use --variant ${listOf(names)}.`);
}

function namedMode(controller: Controller, chip: Chip, variant: string, ecc: string | undefined) {
  const usual = defaultMode(controller, chip, variant);
  if (ecc === undefined) return usual;
  const matching = modesNamed(controller, chip, offeredModes(controller, chip, variant), ecc);
  return matching.find((mode) => usual && modeName(mode) === modeName(usual)) ?? matching.at(0);
}

/** Those of the offered modes that fit, and that `--ecc` may mean. */
export function modesNamed(
  controller: Controller,
  chip: Chip,
  offered: readonly EccMode[],
  ecc: string | undefined,
): EccMode[] {
  const fitting = offered.filter((mode) => fits(mode, chip));
  const wanted = ecc?.trim().toLowerCase();
  if (wanted === undefined) return fitting;
  const strongest = maximizedMode(controller, fitting);
  return fitting.filter(wanted === 'max' ? (mode) => mode === strongest : modeMatcher(wanted));
}

/** Without a variant, the first that offers the mode is taken. Without a mode, the driver's choice. */
export function chooseSetting(controller: Controller, parameters: PresetParameters): Setting {
  const chip = chipOf(controller, parameters);
  const wanted = parameters.ecc?.trim().toLowerCase();
  const variants = variantsToTry(controller, parameters.variant);
  const idleOob = (parameters.oobSize ?? 0) - chip.oobSize;
  for (const variant of variants) {
    const ecc = namedMode(controller, chip, variant, wanted);
    if (ecc) return { chip, ecc, variant, ...(idleOob > 0 && { idleOob }) };
  }

  const usable = variants
    .map((variant) => fittingModes(controller, chip, variant))
    .find((modes) => modes.length > 0);
  const isWanted = wanted === undefined || wanted === 'max' ? undefined : modeMatcher(wanted);
  const tooLarge = variants
    .flatMap((variant) => offeredModes(controller, chip, variant))
    .filter((mode) => isWanted?.(mode));
  if (tooLarge.length > 0) {
    throw new InputError(
      `${tooLittleSpare(controller, chip, tooLarge)} ${usable ? whatFits(usable) : ''}`.trim(),
    );
  }
  if (!usable) throw refusal(controller, chip, variants);
  throw new InputError(`${controller.name} has no mode ${wanted} for this chip. ${whatFits(usable)}`);
}

/** The parameters that choose exactly this setting. */
export function parametersOf(
  controller: Controller,
  { chip, ecc, variant, idleOob }: Setting,
  offered = offeredModes(controller, chip, variant),
): PresetParameters & { ecc: string } {
  const spare = idleOob ? { oobSize: chip.oobSize + idleOob, usedOob: chip.oobSize } : {};
  return { ...chip, ...spare, variant, ecc: shortModeName(ecc, offered) };
}

export function standingOf({ standing }: Controller, setting: Setting): Standing {
  return typeof standing === 'function' ? standing(setting) : standing;
}

/** A table counts only where it is found, so every layout names one, unless its controller has another. */
function completed(name: string, { chip, idleOob = 0 }: Setting, fields: Partial<Layout>): Layout {
  const { pageSize, oobSize, pagesPerBlock } = chip;
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const layout = makeLayout(
    { pageSize, oobSize: oobSize + idleOob, pagesPerBlock },
    { name, badBlockTable: linuxTable(chip, 'data'), ...Object.fromEntries(given) },
  );
  const { marker, ...unmarked } = { ...layout, user: joinAdjacent(layout.user) };
  return markerIsFree(layout) ? { ...unmarked, marker } : unmarked;
}

/** One layout, or for a setting whose code is not known, each that is possible. */
export function buildLayouts(controller: Controller, setting: Setting): Layout[] {
  return [controller.layout(setting)].flat().map((fields) => completed(controller.name, setting, fields));
}

export const buildLayout = (controller: Controller, setting: Setting) => buildLayouts(controller, setting)[0];
