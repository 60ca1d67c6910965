/** A listing as a tree, and the rows that are left of it once it is filtered and folded. */
import type { FileAddress, ListedEntry, ListedFileSystem } from '../../core/results/files';

export interface TreeNode {
  readonly at: FileAddress;
  readonly entry: ListedEntry;
  /** A root has that of its file system. */
  readonly name: string;
  readonly depth: number;
  readonly parent?: TreeNode;
  readonly children: TreeNode[];
  /** Every state of the file at this path, itself included, from the oldest to the newest. */
  versions: readonly TreeNode[];
  /** The worse of the two verdicts, if a live entry below it has either. */
  holds?: 'doubtful' | 'damaged';
}

/** The nodes of each file system, in the order of its entries. */
export type Forest = readonly (readonly TreeNode[])[];

const AGES = { earlier: 0, deleted: 1, live: 2 };

const byAge = ({ entry: a }: TreeNode, { entry: b }: TreeNode) =>
  AGES[a.state] - AGES[b.state] || (a.past?.version ?? 0) - (b.past?.version ?? 0);

const isFolder = ({ entry }: TreeNode) => entry.type === 'dir';

function inShownOrder(a: TreeNode, b: TreeNode): number {
  if (isFolder(a) !== isFolder(b)) return isFolder(a) ? -1 : 1;
  return a.name === b.name ? byAge(b, a) : a.name < b.name ? -1 : 1;
}

export const isUnsound = ({ verdict }: ListedEntry) => verdict === 'damaged' || verdict === 'doubtful';

function markFolders({ entry: { state, verdict }, parent }: TreeNode) {
  if (state !== 'live' || (verdict !== 'damaged' && verdict !== 'doubtful')) return;
  for (let above = parent; above && above.holds !== 'damaged'; above = above.parent) above.holds = verdict;
}

function treeOf({ name: rootName, entries }: ListedFileSystem, fileSystem: number): TreeNode[] {
  const folders = new Map<string, TreeNode>();
  const versions = new Map<string, TreeNode[]>();
  const nodes = entries.map((entry, index) => {
    const cut = entry.path.lastIndexOf('/');
    const folder = folders.get(entry.path.slice(0, cut) || '/');
    const parent = folder ?? folders.get('/');
    const node: TreeNode = {
      at: { fileSystem, entry: index },
      entry,
      name: parent ? entry.path.slice(folder ? cut + 1 : 1) : rootName,
      depth: parent ? parent.depth + 1 : 0,
      parent,
      children: [],
      versions: [],
    };
    parent?.children.push(node);
    markFolders(node);
    if (isFolder(node) && !folders.has(entry.path)) folders.set(entry.path, node);
    if (entry.type === 'file') {
      const ofPath = versions.get(entry.path) ?? [];
      versions.set(entry.path, ofPath);
      ofPath.push(node);
      node.versions = ofPath;
    }
    return node;
  });
  for (const ofPath of versions.values()) ofPath.sort(byAge);
  for (const { children } of folders.values()) children.sort(inShownOrder);
  return nodes;
}

export const forestOf = (fileSystems: readonly ListedFileSystem[]): Forest => fileSystems.map(treeOf);

/** An earlier version hides behind the newest, unless it is asked for. */
export const newestOf = (node: TreeNode) =>
  node.entry.state === 'earlier' ? (node.versions.at(-1) ?? node) : node;

export const FILTERS = {
  all: (node: TreeNode) => newestOf(node) === node,
  damaged: ({ entry }: TreeNode) => isUnsound(entry) && entry.state !== 'earlier',
  deleted: ({ entry }: TreeNode) => entry.state === 'deleted',
  earlier: ({ entry }: TreeNode) => entry.state === 'earlier',
};

export type Filter = keyof typeof FILTERS;

/** The nodes that pass a filter and hold some text. Text with a "/" is looked for in the whole path. */
export function matchesIn(forest: Forest, filter: Filter, text: string): TreeNode[] {
  const sought = text.trim().toLowerCase();
  const nameOf = (node: TreeNode) => (sought.includes('/') ? node.entry.path : node.name);
  return forest
    .flat()
    .filter((node) => FILTERS[filter](node) && (!sought || nameOf(node).toLowerCase().includes(sought)));
}

/** Those, and the folders that lead to them. */
export function nodesShown(forest: Forest, filter: Filter, text: string): ReadonlySet<TreeNode> {
  const shown = new Set<TreeNode>();
  for (const node of matchesIn(forest, filter, text)) {
    for (let each: TreeNode | undefined = node; each && !shown.has(each); each = each.parent) shown.add(each);
  }
  return shown;
}

export interface Row {
  readonly node: TreeNode;
  /** From 1, among the `siblings` that are shown. */
  readonly position: number;
  readonly siblings: number;
  /** Undefined if there is nothing to open. */
  readonly isOpen?: boolean;
}

export function rowsOf(
  forest: Forest,
  shown: ReadonlySet<TreeNode>,
  isOpen: (node: TreeNode) => boolean,
): Row[] {
  const rows: Row[] = [];
  function add(nodes: readonly TreeNode[]) {
    const kept = nodes.filter((node) => shown.has(node));
    kept.forEach((node, index) => {
      const opened = node.children.some((child) => shown.has(child)) ? isOpen(node) : undefined;
      rows.push({ node, position: index + 1, siblings: kept.length, isOpen: opened });
      if (opened) add(node.children);
    });
  }
  add(forest.flatMap((nodes) => nodes.slice(0, 1)));
  return rows;
}

export function foldersAbove({ parent }: TreeNode): TreeNode[] {
  return parent ? [...foldersAbove(parent), parent] : [];
}
