import type { AST } from 'toml-eslint-parser';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Collects changes to a TOML text whose every line ends in a line feed. Offsets stay those of the original. */
export class TextEdits {
  private readonly edits: Edit[] = [];

  constructor(readonly text: string) {}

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

  /** Removes a key or table with the comments that stand directly above it. */
  remove(node: AST.TOMLKeyValue | AST.TOMLTable): void {
    let start = this.lineStart(node.range[0]);
    while (/^\s*#/.test(this.lineBefore(start))) start -= this.lineBefore(start).length;
    if (node.type === 'TOMLTable' && this.lineBefore(start) === '\n') start--;
    this.splice(start, this.after(node), '');
  }

  apply(): string {
    let position = 0;
    let result = '';
    for (const { start, end, text } of this.edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.text.slice(position, Math.max(position, start)) + text;
      position = Math.max(position, end);
    }
    return result + this.text.slice(position);
  }
}
