import type { ByteSource } from '../../../core/source';

export interface ServedFile {
  /** Whether some of its bytes may be unreadable while their neighbours are not. */
  readonly strict: boolean;
  readonly size: number;
  /** Called at the first read. */
  open(): ByteSource;
}

/** A file, a link if it has a `target`, or else a folder. */
export interface ServedEntry {
  /** From the mount point, with forward slashes. Its folder comes before it. */
  readonly path: string;
  readonly file?: ServedFile;
  readonly target?: string;
  /** Only its execute bits are served. */
  readonly mode?: number;
  readonly mtime?: number;
}

export interface TreeNode extends ServedEntry {
  readonly number: number;
  readonly name: string;
  readonly children: TreeNode[];
}

/** What a mount serves, by the numbers under which the kernel knows it. */
export class ServedTree {
  private readonly nodes: TreeNode[] = [];
  private readonly byPath = new Map<string, TreeNode>();

  constructor(
    entries: readonly ServedEntry[],
    private readonly rootNumber: number,
  ) {
    for (const entry of [{ path: '' }, ...entries]) {
      const slash = entry.path.lastIndexOf('/');
      const node = {
        ...entry,
        number: rootNumber + this.size,
        name: entry.path.slice(slash + 1),
        children: [],
      };
      this.byPath.get(entry.path.slice(0, Math.max(0, slash)))?.children.push(node);
      this.byPath.set(entry.path, node);
      this.nodes.push(node);
    }
  }

  get size(): number {
    return this.nodes.length;
  }

  at(number: number): TreeNode {
    return this.nodes[number - this.rootNumber];
  }

  child({ path }: TreeNode, name: string): TreeNode | undefined {
    return this.byPath.get(path === '' ? name : `${path}/${name}`);
  }
}
