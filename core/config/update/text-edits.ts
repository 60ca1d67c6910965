import type { AST } from 'toml-eslint-parser';
import { commentsIn, parseable } from '../tokens';
import { isOwnComment } from '../write/layout';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The line end that most lines of a text have. */
export function lineEndOf(text: string): string {
  const count = (lineEnd: string) =>
    (text.match(/\r\n|\r|\n/g) ?? []).filter((each) => each === lineEnd).length;
  return ['\n', '\r\n', '\r'].toSorted((a, b) => count(b) - count(a))[0];
}

/**
 * Collects changes to a TOML text whose last line is ended. Offsets stay those of the original, and so does every
 * character that no change covers. New text is given with line feeds, and gets the line ends of the original.
 */
export class TextEdits {
  /** The original as the parser saw it, in which every line ends in a line feed. */
  readonly text: string;
  private readonly edits: Edit[] = [];

  constructor(private readonly original: string) {
    this.text = parseable(original);
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** Where the line after this node begins. */
  after(node: AST.TOMLNode): number {
    return this.text.indexOf('\n', node.range[1]) + 1;
  }

  /** The line that ends where another starts. */
  lineBefore(start: number): string {
    return this.text.slice(this.lineStart(Math.max(0, start - 1)), start);
  }

  splice(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  replace(node: AST.TOMLNode, text: string): void {
    this.splice(...node.range, text);
  }

  insert(offset: number, text: string): void {
    this.splice(offset, offset, text);
  }

  /** The user's comments within a stretch of the text, each as a line of its own. */
  commentLines(start: number, end: number): string {
    return commentsIn(this.text.slice(start, end))
      .flatMap((comment) => (isOwnComment(comment) ? [] : [`${comment}\n`]))
      .join('');
  }

  /** Removes a key or a table. The user's comments on it stay where it stood. */
  remove(node: AST.TOMLKeyValue | AST.TOMLTable): void {
    const start = this.lineStart(node.range[0]);
    const above = this.lineBefore(start);
    const comments = this.commentLines(start, this.after(node));
    const leavesGap = node.type === 'TOMLTable' && comments === '' && /^\r?\n$/.test(above);
    this.splice(isOwnComment(above) || leavesGap ? start - above.length : start, this.after(node), comments);
  }

  apply(): string {
    const lineEnd = lineEndOf(this.original);
    let position = 0;
    let result = '';
    for (const { start, end, text } of this.edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.original.slice(position, Math.max(position, start)) + text.replaceAll('\n', lineEnd);
      position = Math.max(position, end);
    }
    return result + this.original.slice(position);
  }
}
