import type { Layout } from '../../../core/layout/model';

/** A layout on its way to a worker. Cloning loses its identity, so `id` tells the worker that it has met it. */
export interface SharedLayout {
  readonly id: number;
  readonly layout: Layout;
}

const shared = new WeakMap<Layout, SharedLayout>();
let lastId = 0;

export function shareLayout(layout: Layout): SharedLayout {
  const known = shared.get(layout) ?? { id: ++lastId, layout: withSharedKey(layout) };
  shared.set(layout, known);
  return known;
}

/** A scrambler's key can run to many megabytes, which must not be copied for every task. */
function withSharedKey(layout: Layout): Layout {
  const { scrambler } = layout;
  if (scrambler?.key.kind !== 'table') return layout;
  const bytes = new Uint8Array(new SharedArrayBuffer(scrambler.key.bytes.length));
  bytes.set(scrambler.key.bytes);
  return { ...layout, scrambler: { ...scrambler, key: { ...scrambler.key, bytes } } };
}
