import { InputError } from '../../errors';
import type { Config, DumpForm } from '../../layout/model';
import { Refusal } from '../diagnostics';
import { keyFilesOf } from '../key-files';
import { NANDTOOL_LAYOUT_KEYS } from '../nandtool-keys';
import { outline } from '../positions';
import { readConfig, type Reading } from '../read/config';
import { parseToml } from '../read/syntax';
import { commentsIn, parseable } from '../tokens';
import { sameEntries, type Section } from '../write/document';
import { isOwnComment } from '../write/layout';
import { missingFeature } from '../write/nandtool';
import { sectionsOf, serializeConfig } from '../write/serialize';
import { updateDocument } from './document';
import { namesInFile } from './names';
import { lineEndOf } from './text-edits';

/** What a text says, if it can be read. Its key files are those of `config`, or else left empty. */
function tryReading(text: string, config: Config): Reading | undefined {
  const files = keyFilesOf(config);
  const readKeyFile = (name: string) => files.find((file) => file.name === name)?.bytes ?? new Uint8Array();
  try {
    return readConfig(parseToml(text), [], readKeyFile);
  } catch (error) {
    if (error instanceof InputError || error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * An unchanged table stays as it is. The exception is a layout in which someone typed what nandtool would
 * skip: it gets the keys that make nandtool agree or stop.
 */
function isSettled(
  { config, layoutTables }: Reading,
  form: DumpForm | undefined,
  before: Section,
  after: Section,
): boolean {
  if (!sameEntries(before.entries, after.entries)) return false;
  if (before.kind !== 'layout') return true;
  const layout = config.layouts.find(({ name }) => name === before.table);
  const table = layoutTables.get(before.table);
  if (!layout || !table || missingFeature(layout, form)) return false;
  return Object.keys(table.values).every((key) => NANDTOOL_LAYOUT_KEYS.some((known) => known === key));
}

/** Where editing fails: a new text, headed by the comments of the old one. */
function writtenAnew(openedText: string, fresh: string): string {
  const comments = commentsIn(parseable(openedText)).filter((comment) => !isOwnComment(comment));
  const head = comments.length > 0 ? `${comments.join('\n')}\n\n` : '';
  return (head + fresh).replaceAll('\n', lineEndOf(openedText));
}

/**
 * The text of an opened config, changed to say `config`. Every comment stays, and so do line ends, spellings and
 * table names where their keys survive. Throws if the text cannot be read, since editing it would lose it.
 */
export function updateConfigText(openedText: string, config: Config): string {
  const fresh = serializeConfig(config);
  if (openedText.trim() === '') return fresh;
  const reading = tryReading(openedText, config);
  if (!reading) throw new InputError("The config's text has an error. Mend that first.");
  if (serializeConfig(reading.config) === openedText) return fresh;

  const lacksLastLineEnd = !/[\r\n]$/.test(openedText);
  const text = lacksLastLineEnd ? openedText + lineEndOf(openedText) : openedText;
  const syntax = outline(text);
  if (!syntax) return serializeConfig(reading.config) === fresh ? openedText : writtenAnew(openedText, fresh);
  const { sections: before, names } = namesInFile(reading);
  const after = sectionsOf(config, names);
  for (const rewriteValues of [false, true]) {
    const updated = updateDocument(text, syntax, before, after, {
      rewriteValues,
      isSettled: (old, section) => isSettled(reading, config.form, old, section),
    });
    const check = tryReading(updated, config);
    if (!check || serializeConfig(check.config) !== fresh) continue;
    return lacksLastLineEnd ? updated.replace(/\r?\n$|\r$/, '') : updated;
  }
  return writtenAnew(openedText, fresh);
}
