import { parseTOML, type AST } from 'toml-eslint-parser';
import type { Path } from './diagnostics';

/** The tables and keys of a TOML text, with their places. */
export function outline(text: string): AST.TOMLProgram {
  return parseTOML(text, { tomlVersion: '1.1' });
}

export function keyPath(key: AST.TOMLKey): string[] {
  return key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
}

interface LineTree {
  readonly line?: number;
  readonly children: Map<string | number, LineTree>;
}

function descend(tree: LineTree, path: Path, node: AST.TOMLNode): LineTree {
  return path.reduce((parent, step) => {
    const child = parent.children.get(step) ?? { line: node.loc.start.line, children: new Map() };
    parent.children.set(step, child);
    return child;
  }, tree);
}

function record(tree: LineTree, node: AST.TOMLNode): void {
  if (node.type === 'TOMLTable') {
    const table = descend(tree, node.resolvedKey, node);
    for (const entry of node.body) record(table, entry);
  } else if (node.type === 'TOMLKeyValue') {
    record(descend(tree, keyPath(node.key), node), node.value);
  } else if (node.type === 'TOMLArray') {
    node.elements.forEach((element, index) => record(descend(tree, [index], element), element));
  } else if (node.type === 'TOMLInlineTable' || node.type === 'TOMLTopLevelTable') {
    for (const entry of node.body) record(tree, entry);
  }
}

/** Finds the line of a path, or of as much of it as the text has. */
export function lineFinder(text: string): (path: Path) => number | undefined {
  const root: LineTree = { children: new Map() };
  try {
    record(root, outline(text).body[0]);
  } catch {
    // The two parsers disagree on some corner of TOML. The messages still name their table and key.
  }
  return (path) => {
    let tree = root;
    for (const step of path) {
      const child = tree.children.get(step);
      if (!child) break;
      tree = child;
    }
    return tree.line;
  };
}
