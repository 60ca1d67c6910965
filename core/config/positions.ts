import { parseTOML, type AST } from 'toml-eslint-parser';
import type { Path } from './diagnostics';
import { parseable } from './tokens';

/** The syntax tree takes kilobytes for each value, so a text with more marks than any real config gets none. */
const MOST_MARKS = 30_000;

/** The keys and tables of a TOML text with their places, unless that costs too much or cannot be parsed. */
export function outline(text: string): AST.TOMLTopLevelTable | undefined {
  if (text.split(/[,=.[#]/, MOST_MARKS).length === MOST_MARKS) return undefined;
  try {
    return parseTOML(parseable(text), { tomlVersion: '1.1' }).body[0];
  } catch {
    return undefined;
  }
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

/** Without a syntax tree: the first line that starts like the table's header, and then like the key. */
function guessLine(lines: readonly string[], path: Path): number | undefined {
  const [first, second] = path;
  const header = lines.findIndex((line) => line.startsWith(`[${first}]`));
  const key = `${header === -1 ? first : second}`;
  const entry = lines.findIndex((line, index) => index > header && line.startsWith(key));
  return (entry === -1 ? header : entry) + 1 || undefined;
}

/** Finds the line of a path, or of as much of it as the text has. */
export function lineFinder(text: string): (path: Path) => number | undefined {
  const syntax = outline(text);
  if (!syntax) {
    const lines = parseable(text).split('\n');
    return (path) => guessLine(lines, path);
  }
  const root: LineTree = { children: new Map() };
  record(root, syntax);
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
