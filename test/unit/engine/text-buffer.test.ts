import { expect, test } from 'vitest';
import type { PendingFile } from '../../../electron/engine/output/pending-file';
import { TextBuffer, utf8 } from '../../../electron/engine/report/text-buffer';

test('a text buffer spells whole numbers of every length, between pieces of any length', async () => {
  const edges = [...Array.from({ length: 16 }, (_, digits) => 10 ** digits), 2 ** 31, 2 ** 32];
  const numbers = [...edges.flatMap((edge) => [edge - 1, edge]), Number.MAX_SAFE_INTEGER];
  let written = '';
  const file = { append: async (bytes: Uint8Array) => void (written += Buffer.from(bytes)) };
  const out = new TextBuffer(file as PendingFile);
  const pieceAfter = (index: number) => 'é'.repeat(index ** 3);
  numbers.forEach((value, i) =>
    out
      .number(value)
      .text(utf8(pieceAfter(i)))
      .character(0x2c),
  );
  await out.flush();
  expect(written).toBe(numbers.map((value, i) => `${value}${pieceAfter(i)},`).join(''));
});
