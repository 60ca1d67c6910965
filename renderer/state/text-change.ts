export interface TextChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** One replacement that turns `before` into `after` and leaves their common start and end alone. */
export function textChange(before: string, after: string): TextChange {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

const LINE_END = /\r\n|\r|\n/g;

/**
 * The editor knows only LF. This makes the change that `typed` shows in `before`, where each line keeps the end
 * that it has, and a new line gets that of the first.
 */
export function withTypedChange(before: string, typed: string): string {
  const { from, to, insert } = textChange(before.replace(LINE_END, '\n'), typed);
  function offsetInBefore(offsetInEditor: number) {
    let offset = 0;
    for (let left = offsetInEditor; left > 0; left--) offset += before.startsWith('\r\n', offset) ? 2 : 1;
    return offset;
  }
  const lineEnd = before.match(LINE_END)?.[0] ?? '\n';
  return (
    before.slice(0, offsetInBefore(from)) +
    insert.replaceAll('\n', lineEnd) +
    before.slice(offsetInBefore(to))
  );
}
