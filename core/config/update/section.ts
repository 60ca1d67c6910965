/** Brings one table of a text in line with a section, and touches as little as it can. */
import type { AST } from 'toml-eslint-parser';
import { BIT_KEYS, foldName } from '../nandtool-keys';
import { keyPath } from '../positions';
import { printComment, printEntry, type Entry } from '../write/document';
import { isOwnComment } from '../write/layout';
import type { TextEdits } from './text-edits';
import { updateValue } from './value';

export interface TableText {
  readonly body: readonly AST.TOMLKeyValue[];
  /** Tables within it that have a header of their own, as in `[main.scrambler]`. */
  readonly subtables: readonly AST.TOMLTable[];
  /** Where a key goes that belongs before all others. */
  readonly start: number;
}

const BLOCK_KEYS: readonly string[] = ['pages_per_block', 'block_pages'];

/** They may be set in a file although its config, as we write it, does without them. */
const NANDTOOL_SWITCHES: readonly string[] = [
  ...Object.values(BIT_KEYS).flatMap((keys) => [keys.nandtoolReverses, keys.nandtoolInverts]),
  'left_shift_ecc_buf',
];

function nodesOf({ body, subtables }: TableText, key: string): (AST.TOMLKeyValue | AST.TOMLTable)[] {
  const names = (BLOCK_KEYS.includes(key) ? BLOCK_KEYS : [key]).map(foldName);
  return [
    ...body.filter((node) => names.includes(foldName(keyPath(node.key)[0]))),
    ...subtables.filter((node) => names.includes(foldName(keyPath(node.key)[1]))),
  ];
}

function rewrite(edits: TextEdits, node: AST.TOMLKeyValue, entry: Entry, keepValue: boolean): void {
  const start = edits.lineStart(node.range[0]);
  const above = edits.lineBefore(start);
  const top = isOwnComment(above) ? start - above.length : start;
  if (!keepValue) updateValue(edits, node, entry.value, top);
  edits.splice(top, start, printComment(entry));
  if (foldName(keyPath(node.key)[0]) !== foldName(entry.key)) edits.replace(node.key, entry.key);
}

/** `before` is what the text stands for now. A value that stays the same keeps its spelling, such as hex. */
export function updateTable(
  edits: TextEdits,
  table: TableText,
  before: readonly Entry[],
  after: readonly Entry[],
): void {
  const kept = new Set<AST.TOMLNode>();
  let cursor = table.start;
  for (const entry of after) {
    const nodes = nodesOf(table, entry.key);
    const [node] = nodes;
    const isSame = before.some(({ key, value }) => key === entry.key && value === entry.value);
    if (node?.type === 'TOMLKeyValue' && node.key.keys.length === 1) {
      rewrite(edits, node, entry, isSame);
      kept.add(node);
      cursor = edits.after(node);
    } else if (node && isSame) nodes.forEach((each) => kept.add(each));
    else edits.insert(cursor, printEntry(entry));
  }

  const isOff = (node: AST.TOMLNode) =>
    node.type === 'TOMLKeyValue' && node.value.type === 'TOMLValue' && !node.value.value;
  const stale = [
    ...[...before, ...after].flatMap(({ key }) => nodesOf(table, key)),
    ...NANDTOOL_SWITCHES.flatMap((key) => nodesOf(table, key)).filter((node) => !isOff(node)),
  ];
  for (const node of new Set(stale)) if (!kept.has(node)) edits.remove(node);
}
