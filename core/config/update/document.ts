/** Brings the tables of a text in line with new sections: edits, renames, removes and adds them. */
import type { AST } from 'toml-eslint-parser';
import { foldName } from '../nandtool-keys';
import { keyPath } from '../positions';
import { printSection, type Section } from '../write/document';
import { tableName } from '../write/values';
import { updateTable } from './section';
import { TextEdits } from './text-edits';

/** Each new section's old one: that of the same name, or else the next of its kind whose name is gone. */
function pairUp(before: readonly Section[], after: readonly Section[]): Map<Section, Section | undefined> {
  const nameOf = ({ kind, table }: Section) => `${kind} ${table}`;
  const byName = new Map(before.map((section) => [nameOf(section), section]));
  const names = new Set(after.map(nameOf));
  const gone = before.filter((section) => !names.has(nameOf(section)));
  const takeGone = ({ kind }: Section) => {
    const index = gone.findIndex((section) => section.kind === kind);
    return index === -1 ? undefined : gone.splice(index, 1)[0];
  };
  return new Map(after.map((section) => [section, byName.get(nameOf(section)) ?? takeGone(section)]));
}

export interface UpdateRules {
  /** Whether a section's text may stay just as it is. */
  isSettled(before: Section, after: Section): boolean;
  /** Writes values anew even where they are unchanged. */
  readonly rewriteValues: boolean;
}

export function updateDocument(
  text: string,
  { body }: AST.TOMLTopLevelTable,
  before: readonly Section[],
  after: readonly Section[],
  { isSettled, rewriteValues }: UpdateRules,
): string {
  const edits = new TextEdits(text);
  const tables = new Map<string, AST.TOMLTable[]>();
  for (const node of body.filter((each) => each.type === 'TOMLTable')) {
    const name = foldName(keyPath(node.key)[0]);
    tables.set(name, [...(tables.get(name) ?? []), node]);
  }
  const nodesOf = (section?: Section) => (section && tables.get(foldName(section.table))) ?? [];
  const headOf = (section?: Section) => nodesOf(section).find(({ key }) => key.keys.length === 1);

  const usedHeads = new Set(before.map(headOf));
  const keptTables = new Set<AST.TOMLTable>();
  let previous: { kind: Section['kind']; end: number } | undefined;
  for (const [section, old] of pairUp(before, after)) {
    // A table that the file has but does not use is taken over by a section of its name.
    const owner = headOf(section) && !usedHeads.has(headOf(section)) ? section : old;
    const head = headOf(owner);
    const oldEntries = old && headOf(old) === head ? old.entries : [];
    const known = rewriteValues ? oldEntries.map((entry) => ({ ...entry, value: '' })) : oldEntries;
    const needsWork = rewriteValues || !old || headOf(old) !== head || !isSettled(old, section);

    if (section.kind === 'top') {
      const top = { body: body.filter((node) => node.type === 'TOMLKeyValue'), subtables: [], start: 0 };
      if (needsWork) updateTable(edits, top, known, section.entries);
    } else if (head) {
      const nodes = nodesOf(owner);
      for (const node of nodes) {
        keptTables.add(node);
        if (old?.table !== section.table) edits.replace(node.key.keys[0], tableName(section.table));
      }
      const table = { body: head.body, subtables: nodes.filter((node) => node !== head) };
      if (needsWork) updateTable(edits, { ...table, start: edits.after(head.key) }, known, section.entries);
      previous = { kind: section.kind, end: edits.after(head) };
    } else if (needsWork) {
      const follows = previous && (previous.kind === section.kind || section.kind !== 'partition');
      edits.insert(follows && previous ? previous.end : text.length, `\n${printSection(section)}`);
    }
  }
  for (const node of before.flatMap(nodesOf)) if (!keptTables.has(node)) edits.remove(node);
  return edits.apply();
}
