/** The images of a FIT, which is a device tree with a node "images". */
import { alignUp, uint32At } from '../../../binary/bytes';
import type { Extent } from '../../../volume';
import type { FdtNode } from './fdt';

export const childNamed = ({ children }: FdtNode, wanted?: string) =>
  children.find(({ name }) => name === wanted);

export function numberIn({ properties }: FdtNode, name: string): number | undefined {
  const value = properties.get(name);
  return value && uint32At(value, 0, 'big');
}

/** Its data lies in the tree, or after it. */
export function extentOf(image: FdtNode, blob: Uint8Array): Extent | undefined {
  const data = image.properties.get('data');
  if (data) return { offset: data.byteOffset - blob.byteOffset, length: data.length };
  const [after, length] = [numberIn(image, 'data-offset'), numberIn(image, 'data-size')];
  const offset = after === undefined ? numberIn(image, 'data-position') : alignUp(blob.length, 4) + after;
  return offset === undefined || length === undefined ? undefined : { offset, length };
}
