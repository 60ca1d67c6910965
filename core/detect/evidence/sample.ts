/** Finds pages that can tell layouts apart, in a bounded number of reads whatever the dump's size. */
import { Random } from '../../random';
import { GOLDEN_SECTION, readBytes, type ByteSource } from '../../source';

export interface SamplePage {
  /** Counted from the start of the source. */
  readonly index: number;
  readonly bytes: Uint8Array;
}

export function readPages(source: ByteSource, pageSize: number, indices: readonly number[]): SamplePage[] {
  return indices.map((index) => ({ index, bytes: readBytes(source, index * pageSize, pageSize) }));
}

export interface SampleOptions {
  readonly count: number;
  /** The stretch of the source to look in. All of it by default. */
  readonly firstPage?: number;
  readonly pageCount?: number;
  readonly exclude?: ReadonlySet<number>;
  readonly seed?: number;
}

/** How much a search may read before it settles for what it has. */
const READ_BUDGET = 96 * 2 ** 20;
const LEAST_READS = 8192;
/** Pages that differ in fewer words than this, flips aside, count as the same page. */
const DISTINCT_WORDS = 2;
/** A block is written from its first page, and nearly always has a multiple of this many. */
export const BLOCK_STRIDE = 32;
/** A walk from a written page ends after this many that add nothing. */
const WALK_PATIENCE = 4;
/** No spare area starts before this share of a raw page. */
const SURELY_MAIN = 0.85;

/** Whether two pages differ in more than flips, which seldom put three in one word. */
function differ(a: Int32Array, b: Int32Array, words = a.length): boolean {
  let differing = 0;
  for (let i = 0; i < words; i++) {
    const changed = a[i] ^ b[i];
    const pastFirst = changed & (changed - 1);
    if ((pastFirst & (pastFirst - 1)) !== 0 && ++differing >= DISTINCT_WORDS) return true;
  }
  return false;
}

class Sampler {
  readonly varied: SamplePage[] = [];
  /** Pages whose data is all 00 or all FF. They show little, and only make up the numbers. */
  readonly flat: SamplePage[] = [];
  private readonly visited = new Set<number>();
  private readonly buffer: Uint8Array;
  private readonly words: Int32Array;
  private readonly blanks: Int32Array[];
  private readonly kept: Int32Array[] = [];
  readonly mostReads: number;

  constructor(
    private readonly source: ByteSource,
    private readonly pageSize: number,
    private readonly first: number,
    private readonly end: number,
    private readonly options: SampleOptions,
  ) {
    this.buffer = new Uint8Array(pageSize);
    this.words = new Int32Array(this.buffer.buffer, 0, pageSize >> 2);
    this.blanks = [-1, 0].map((fill) => new Int32Array(this.words.length).fill(fill));
    this.mostReads = Math.max(LEAST_READS, Math.floor(READ_BUDGET / pageSize));
  }

  get done(): boolean {
    return this.varied.length >= this.options.count || this.visited.size >= this.mostReads;
  }

  /** Reads a page and keeps it if it adds something. */
  visit(index: number): boolean {
    if (index < this.first || index >= this.end || this.done || this.visited.has(index)) return false;
    this.visited.add(index);
    this.source.read(index * this.pageSize, this.buffer);
    const { words } = this;
    if (!this.blanks.every((blank) => differ(words, blank))) return false;
    // An excluded page still shows where written pages lie.
    if (this.options.exclude?.has(index)) return true;
    if (!this.kept.every((other) => differ(words, other))) return false;

    const mainWords = Math.floor(words.length * SURELY_MAIN);
    const list = this.blanks.every((blank) => differ(words, blank, mainWords)) ? this.varied : this.flat;
    if (list.length >= this.options.count) return false;
    const bytes = this.buffer.slice();
    list.push({ index, bytes });
    this.kept.push(new Int32Array(bytes.buffer, 0, words.length));
    return true;
  }

  /** Written pages lie in runs, so each find leads to more. The walks take turns, to keep the spread. */
  walkFrom(finds: readonly number[]): void {
    let walks = finds.flatMap((at) => [1, -1].map((direction) => ({ at, direction, misses: 0 })));
    while (walks.length > 0 && !this.done) {
      for (const walk of walks) {
        walk.at += walk.direction;
        walk.misses = this.visit(walk.at) ? 0 : walk.misses + 1;
      }
      walks = walks.filter(({ misses }) => misses < WALK_PATIENCE);
    }
  }
}

/** `count` offsets below `length`, each new one in a widest gap between those before it. */
function* spread(length: number, count: number, random: Random): Generator<number> {
  const start = random.fraction();
  for (let i = 0; i < count; i++) yield Math.floor(((start + i * GOLDEN_SECTION) % 1) * length);
}

/** Where writing starts: the first blocks, the last ones, and ever less round offsets between. */
function* blockStarts(length: number, count: number): Generator<number> {
  const blocks = Math.ceil(length / BLOCK_STRIDE);
  for (let i = 0; i < Math.min(blocks, count / 4); i++) yield i * BLOCK_STRIDE;
  for (let i = 1; i <= Math.min(blocks, count / 16); i++) yield (blocks - i) * BLOCK_STRIDE;
  for (let stride = 2 ** Math.floor(Math.log2(blocks)); stride >= 1 && blocks / stride < count; stride /= 2) {
    for (let block = stride; block < blocks; block += 2 * stride) yield block * BLOCK_STRIDE;
  }
}

/** Up to `count` written pages that differ from each other, spread over the source. Any prefix is spread too. */
export function samplePages(source: ByteSource, rawPageSize: number, options: SampleOptions): SamplePage[] {
  const { count, firstPage = 0, pageCount = Infinity, seed = 1 } = options;
  const end = Math.min(Math.floor(source.size / rawPageSize), firstPage + pageCount);
  const length = end - firstPage;
  if (length <= 0) return [];

  const sampler = new Sampler(source, rawPageSize, firstPage, end, options);
  const random = new Random(seed);
  const search = (offsets: Iterable<number>): number[] => {
    const finds: number[] = [];
    for (const offset of offsets) {
      if (sampler.done) break;
      if (sampler.visit(firstPage + offset)) finds.push(firstPage + offset);
    }
    return finds;
  };

  sampler.walkFrom(search(spread(length, Math.min(2 * length, 64 * count, sampler.mostReads / 8), random)));
  for (const start of blockStarts(length, sampler.mostReads / 3)) {
    if (sampler.done) break;
    sampler.walkFrom(search([start]));
  }
  // Three times as many offsets as pages leave no page out, so a small dump is searched in full.
  sampler.walkFrom(search(spread(length, 3 * Math.min(length, sampler.mostReads), random)));
  return [...sampler.varied, ...sampler.flat].slice(0, count);
}
