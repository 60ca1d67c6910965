import { useEffect, useRef } from 'react';
import { isFilledWith } from '../../../core/binary/bytes';
import { Banner } from '../../ui';
import { countOf, visibleText } from '../../ui/format';
import type { TreeNode } from '../tree';
import { goToBytes, useView } from '../view';
import { PART_BYTES, Parts, partStart } from './Parts';
import { piecesOf } from './pieces';
import { useBytes } from './useBytes';

export function TextPreview({ node }: { node: TreeNode }) {
  const chosen = useView((view) => view.bytes);
  const start = partStart(chosen?.start ?? node.entry.damaged.at(0)?.[0] ?? 0);
  const { reply: bytes, error } = useBytes(node, start, PART_BYTES);
  const text = useRef<HTMLPreElement>(null);
  useEffect(() => {
    text.current
      ?.querySelector(chosen ? '[data-chosen]' : '[data-damaged]')
      ?.scrollIntoView({ block: 'center' });
  }, [chosen, bytes]);

  if (error) return <Banner tone="danger">{error}</Banner>;
  const decoder = new TextDecoder();
  return (
    <>
      <pre
        ref={text}
        className="text-preview selectable"
        role="group"
        aria-label="Text of the file"
        tabIndex={0}
      >
        {bytes &&
          piecesOf({ start, end: start + bytes.length }, node.entry, chosen).map((piece) => {
            const Tag = piece.isDamaged || piece.isChosen ? 'mark' : 'span';
            const own = bytes.subarray(piece.start - start, piece.end - start);
            return (
              <Tag
                key={piece.start}
                title={piece.isDamaged ? 'Damaged' : undefined}
                data-damaged={piece.isDamaged || undefined}
                data-chosen={piece.isChosen || undefined}
              >
                {piece.isDamaged && isFilledWith(own, 0)
                  ? `[${countOf(own.length, 'byte')} lost]`
                  : visibleText(decoder.decode(own, { stream: piece.end < start + bytes.length }))}
              </Tag>
            );
          })}
      </pre>
      <Parts start={start} size={node.entry.size} onGo={goToBytes} />
    </>
  );
}
