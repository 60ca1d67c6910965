import sanitize from 'sanitize-filename';
import { isDeviceName } from '../windows-names';

/** Leaves room for a number and an extension within the usual 255 bytes. */
const MAX_STEM_BYTES = 200;
/** Control and direction marks, which can make a name read as another. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
/** One of those, and so free to carry a colon past the sanitizer. */
const COLON_STAND_IN = '\u2060';

/**
 * A file name without extension for each partition name. Each stays in its folder on every system, and no two
 * are the same where case or accents are folded. A name that is fine as it is keeps it. Real tables have names
 * like "0:SBL1", so `colons` lets those stay where the file system takes them.
 */
export function partitionFileNames(names: readonly string[], { colons = false } = {}): string[] {
  const stems = names.map((name) => safeStem(name, colons));
  const owners = new Map<string, number>();
  stems.forEach((stem, index) => {
    if (stem === names[index] && !owners.has(fold(stem))) owners.set(fold(stem), index);
  });
  return stems.map((stem, index) => {
    let name = stem;
    for (let copy = 2; (owners.get(fold(name)) ?? index) !== index; copy++) name = `${stem}_${copy}`;
    owners.set(fold(name), index);
    return name;
  });
}

function safeStem(name: string, colons: boolean): string {
  const visible = name.replace(INVISIBLE, '_').replace(/^[.\-\s]+/, (lead) => '_'.repeat(lead.length));
  const guarded = isDeviceName(visible) ? `_${visible}` : visible;
  const stem = sanitize(colons ? guarded.replaceAll(':', COLON_STAND_IN) : guarded, {
    replacement: '_',
  }).replaceAll(COLON_STAND_IN, ':');
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(MAX_STEM_BYTES));
  return stem.slice(0, read).replace(/[. ]$/, '_') || '_';
}

/** A name that every system can hold, and that keeps its extension. */
export function portableName(name: string): string {
  const [, dot, stem, extension = ''] = /^(\.?)(.*?)(\.\w{1,16})?$/s.exec(name) ?? [];
  return dot + safeStem(stem, false) + extension;
}

export function fold(name: string): string {
  return name.normalize('NFKC').toUpperCase().toLowerCase();
}
