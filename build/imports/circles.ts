/**
 * Finds imports that go round in a circle. Each folder is checked by itself: its files, and its subfolders taken
 * whole, must fit into one order. So `a/x.ts → b/y.ts` and `b/z.ts → a/w.ts` make the circle `a → b → a`, though
 * no file leads back to itself.
 */

/** Paths from the project's root, with forward slashes. */
export interface Import {
  readonly from: string;
  readonly to: string;
}

export interface Circle {
  /** Files or folders that lie side by side. Each imports the next, and the last imports the first. */
  readonly members: readonly string[];
  /** The imports of the step that has the fewest, which is the likeliest place to break the circle. */
  readonly weakestStep: readonly Import[];
}

type Graph = Map<string, Map<string, Import[]>>;

/** The two entries of one folder at which the paths part. */
function siblingsOf({ from, to }: Import): string[] {
  const paths = [from.split('/'), to.split('/')];
  const depth = paths[0].findIndex((name, i) => name !== paths[1][i]);
  return paths.map((names) => names.slice(0, depth + 1).join('/'));
}

function graphOf(imports: readonly Import[]): Graph {
  const graph: Graph = new Map();
  for (const each of imports.filter(({ from, to }) => from !== to)) {
    const [from, to] = siblingsOf(each);
    const steps = graph.get(from) ?? new Map<string, Import[]>();
    graph.set(from, steps.set(to, [...(steps.get(to) ?? []), each]));
  }
  return graph;
}

function shortestWayBack(graph: Graph, start: string): string[] | undefined {
  // A map's iterator also visits what is added on the way, so this is a breadth-first search.
  const ways = new Map([[start, [start]]]);
  for (const [at, way] of ways) {
    for (const next of graph.get(at)?.keys() ?? []) {
      if (next === start) return way;
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
  return undefined;
}

/** Shortest first. Once the weakest step of each is gone, no circle is left. */
export function findCircles(imports: readonly Import[]): Circle[] {
  const graph = graphOf(imports);
  const circles: Circle[] = [];
  for (;;) {
    const ways = [...graph.keys()].map((start) => shortestWayBack(graph, start));
    const [members] = ways.filter((way) => way !== undefined).sort((a, b) => a.length - b.length);
    if (!members) return circles;
    const steps = members.map((from, i) => graph.get(from)?.get(members[(i + 1) % members.length]) ?? []);
    const weakestStep = steps.reduce((a, b) => (b.length < a.length ? b : a));
    const [from, to] = siblingsOf(weakestStep[0]);
    graph.get(from)?.delete(to);
    circles.push({ members, weakestStep });
  }
}
