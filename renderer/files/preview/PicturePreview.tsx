import { useEffect, useRef } from 'react';
import { useAnswer } from '../../state/useRequest';
import { EmptyState } from '../../ui';
import { formatSize } from '../../ui/format';
import type { TreeNode } from '../tree';
import { useBytes } from './useBytes';

const LARGEST_FILE = 16 * 1024 * 1024;
/** In pixels. A larger picture is drawn smaller. */
const LONGEST_SIDE = 4096;

/** PNG, JPEG, GIF, WebP, BMP and icons. SVG is markup, and shows only as text. */
// eslint-disable-next-line no-control-regex
const SIGNATURES = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|BM.{4}\0{4}|\0\0\x01\0[\x01-\x20]\0)/s;

export const startsPicture = (head: Uint8Array) =>
  SIGNATURES.test(String.fromCharCode(...head.subarray(0, 12)));

/** This decoder knows only formats of pixels, and the bytes never get a URL. */
const decode = (bytes: Uint8Array) => createImageBitmap(new Blob([bytes.slice()]));

export function PicturePreview({ node }: { node: TreeNode }) {
  const { size } = node.entry;
  const { reply: bytes, error } = useBytes(node, 0, size > LARGEST_FILE ? 0 : size);
  const { reply: picture, error: undecodable } = useAnswer(decode, bytes);
  const canvas = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    if (!picture || !canvas.current) return;
    const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
    const [width, height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale));
    Object.assign(canvas.current, { width, height })
      .getContext('2d')
      ?.drawImage(picture, 0, 0, width, height);
    return () => picture.close();
  }, [picture]);

  if (size > LARGEST_FILE)
    return <EmptyState>Pictures show up to {formatSize(LARGEST_FILE)}. Save this one to see it.</EmptyState>;
  if (error ?? undecodable) return <EmptyState>{error ?? 'The picture cannot be decoded.'}</EmptyState>;
  return (
    picture && (
      <>
        <div className="picture-preview">
          <canvas ref={canvas} role="img" aria-label="The file as a picture" />
        </div>
        <p className="preview-line row small muted">
          {picture.width} × {picture.height} pixels
        </p>
      </>
    )
  );
}
