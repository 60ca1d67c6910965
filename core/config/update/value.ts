/** Gives a key a new value. A list that holds comments is edited item by item, so that each stays by its item. */
import { getStaticTOMLValue, type AST } from 'toml-eslint-parser';
import { outline } from '../positions';
import { commentsIn } from '../tokens';
import type { TextEdits } from './text-edits';

/** A value of the new text. */
interface Source {
  readonly text: string;
  readonly node: AST.TOMLContentNode;
}

const spelling = ({ text, node }: Source) => text.slice(...node.range);
const meaning = (node: AST.TOMLContentNode) => JSON.stringify(getStaticTOMLValue(node));

class ValueEditor {
  constructor(
    private readonly edits: TextEdits,
    /** Where comments go whose item is replaced or removed: above the key. */
    private readonly keyLine: number,
  ) {}

  update(old: AST.TOMLContentNode, { text, node }: Source): void {
    if (meaning(old) === meaning(node)) return;
    const hasComments = commentsIn(this.edits.text.slice(...old.range)).length > 0;
    if (hasComments && old.type === 'TOMLArray' && node.type === 'TOMLArray') {
      this.updateItems(
        old,
        node.elements.map((element) => ({ text, node: element })),
      );
    } else this.replace(old, spelling({ text, node }));
  }

  replace(old: AST.TOMLContentNode, text: string): void {
    this.edits.insert(this.keyLine, this.edits.commentLines(...old.range));
    this.edits.replace(old, text);
  }

  /** Items that are the same at both ends stay. Between them, old and new ones are paired in order. */
  private updateItems(list: AST.TOMLArray, items: readonly Source[]): void {
    const olds = list.elements;
    const shorter = Math.min(olds.length, items.length);
    let tail = 0;
    while (
      tail < shorter &&
      meaning(olds[olds.length - 1 - tail]) === meaning(items[items.length - 1 - tail].node)
    ) {
      tail++;
    }
    const paired = shorter - tail;
    items.slice(0, paired).forEach((item, index) => this.update(olds[index], item));
    for (const old of olds.slice(paired, olds.length - tail)) this.removeItem(old);

    const added = items.slice(paired, items.length - tail).map(spelling);
    if (added.length === 0) return;
    const last = olds.at(-1);
    if (tail === 0 && last && this.commaAfter(last) === undefined) this.edits.insert(last.range[1], ',');
    this.insertItems(tail === 0 ? list.range[1] - 1 : olds[paired].range[0], added);
  }

  /** On lines of their own if `offset` begins its line. */
  private insertItems(offset: number, items: readonly string[]): void {
    const lineStart = this.edits.lineStart(offset);
    const indent = this.edits.text.slice(lineStart, offset);
    if (indent.trim() !== '') this.edits.insert(offset, items.map((item) => `${item}, `).join(''));
    else this.edits.insert(lineStart, items.map((item) => `${indent || '  '}${item},\n`).join(''));
  }

  private removeItem(item: AST.TOMLContentNode): void {
    const { edits } = this;
    const [start, end] = item.range;
    const comma = this.commaAfter(item);
    const lineStart = edits.lineStart(start);
    const restOfLine = edits.text.slice(lineStart, start) + edits.text.slice(end, edits.after(item));
    edits.insert(this.keyLine, edits.commentLines(start, end));
    edits.splice(start, end, '');
    if (comma !== undefined) edits.splice(comma, comma + 1, '');
    if (/^\s*,?\s*$/.test(restOfLine)) edits.splice(lineStart, edits.after(item), '');
  }

  private commaAfter({ range: [, end] }: AST.TOMLContentNode): number | undefined {
    const gap = /^(?:\s|#[^\n]*\n)*,/.exec(this.edits.text.slice(end));
    return gap ? end + gap[0].length - 1 : undefined;
  }
}

/** `keyLine` is where the entry's lines begin. */
export function updateValue(edits: TextEdits, entry: AST.TOMLKeyValue, value: string, keyLine: number): void {
  const editor = new ValueEditor(edits, keyLine);
  const text = `value = ${value}`;
  const parsed = entry.value.type === 'TOMLArray' ? outline(text)?.body[0] : undefined;
  if (parsed?.type === 'TOMLKeyValue') editor.update(entry.value, { text, node: parsed.value });
  else editor.replace(entry.value, value);
}
