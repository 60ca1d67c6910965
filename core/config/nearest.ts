import { distance } from 'fastest-levenshtein';
import { quoted } from './diagnostics';

const LONGEST_COMPARED = 64;

const letters = (name: string) => name.slice(0, LONGEST_COMPARED).toLowerCase().replace(/[-_ ]/g, '');

export interface Nearest {
  readonly name: string;
  /** Near enough to be a slip of the fingers. */
  readonly close: boolean;
}

export function nearestName(typed: string, names: readonly string[]): Nearest {
  const wanted = letters(typed);
  const [best = { name: '', edits: Infinity }] = names
    .map((name) => ({ name, edits: distance(wanted, letters(name)) }))
    .sort((a, b) => a.edits - b.edits);
  return { name: best.name, close: best.edits <= Math.max(2, wanted.length / 3) };
}

/** A sentence to append to a message, or nothing if no name is close. */
export function didYouMean(typed: string, names: readonly string[]): string {
  const nearest = nearestName(typed, names);
  return nearest.close ? ` Did you mean ${quoted(nearest.name)}?` : '';
}

/** Stricter than `close`: one wrong letter, two in a longer name, or the right letters in another order. */
export function isMisspelling(typed: string, name: string): boolean {
  const [given, right] = [letters(typed), letters(name)];
  const sorted = (word: string) => [...word].sort().join('');
  const mostEdits = right.length < 6 ? 1 : Math.max(2, right.length / 4);
  return distance(given, right) <= mostEdits || sorted(given) === sorted(right);
}
