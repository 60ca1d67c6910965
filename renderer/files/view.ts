/** How the tree is filtered and folded, and which of its entries are selected. It lasts as long as the listing. */
import { create } from 'zustand';
import type { FileAddress } from '../../core/results/files';
import { useFiles } from '../state/files';
import { type Filter, FILTERS, foldersAbove, type Forest, forestOf, matchesIn, type TreeNode } from './tree';

interface View {
  readonly forest: Forest;
  readonly filter: Filter;
  /** What names must hold. */
  readonly name: string;
  /** The folders that the user has opened or closed. */
  readonly opened: ReadonlyMap<TreeNode, boolean>;
  /** The entry whose preview shows. */
  readonly current?: TreeNode;
  /** The bytes of it that the user is at. */
  readonly bytes?: { readonly start: number; readonly end: number };
  readonly selected: ReadonlySet<TreeNode>;
}

export const useView = create<View>(() => ({
  forest: [],
  filter: 'all',
  name: '',
  opened: new Map(),
  selected: new Set(),
}));

useFiles.subscribe(({ listing }, before) => {
  if (listing !== before.listing)
    useView.setState({ ...useView.getInitialState(), forest: forestOf(listing?.fileSystems ?? []) }, true);
});

export const isNarrowed = ({ filter, name }: Pick<View, 'filter' | 'name'>) =>
  filter !== 'all' || name.trim() !== '';

const withPathTo = (opened: View['opened'], node?: TreeNode) =>
  new Map([...opened, ...(node ? foldersAbove(node) : []).map((folder) => [folder, true] as const)]);

export function narrow(changes: Partial<Pick<View, 'filter' | 'name'>>) {
  const { current } = useView.getState();
  // What a filter hides must not be saved along unseen.
  const selected = new Set(current && [current]);
  useView.setState({ ...changes, opened: withPathTo(new Map(), current), selected });
}

export function setOpen(node: TreeNode, isOpen: boolean) {
  useView.setState(({ opened }) => ({ opened: new Map(opened).set(node, isOpen) }));
}

export function goTo(current: TreeNode, selected: Iterable<TreeNode> = [current]) {
  useView.setState({ current, selected: new Set(selected), bytes: undefined });
}

export function goToBytes(start: number, end = start + 1) {
  useView.setState({ bytes: { start, end } });
}

/** Selects an entry from outside the tree, and makes its row show. */
export function reveal(at: FileAddress, bytes?: View['bytes']) {
  const { forest, filter, opened } = useView.getState();
  const node = forest[at.fileSystem][at.entry];
  goTo(node);
  useView.setState({
    bytes,
    name: '',
    filter: FILTERS[filter](node) ? filter : 'all',
    opened: withPathTo(opened, node),
  });
}

export function goToFirstMatch() {
  const { forest, filter, name, opened } = useView.getState();
  const first = matchesIn(forest, filter, name).at(0);
  if (!first) return;
  goTo(first);
  useView.setState({ opened: withPathTo(opened, first) });
}
