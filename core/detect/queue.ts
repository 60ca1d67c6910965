/**
 * The one queue of a search. A lead is a piece of work that may bring hypotheses or further leads. It falls due at
 * the work that its kind has had so far, divided by the odds that this kind is the right one. Likely and cheap leads
 * thus come first, and none waits for ever.
 *
 * Results are used strictly in that order. Spare threads only work ahead, so their number never changes a result.
 */

export interface Lead<Result> {
  readonly due: number;
  /** Must depend on nothing but what it was made with. */
  run(): Promise<Result>;
  use(result: Result): void;
  /** False once its result could no longer matter. */
  isLive?(): boolean;
}

/** Scoring and refining what has been found goes before all searching. */
export const AT_ONCE = -1;

/** Work that is done further ahead is too often overtaken. */
const MOST_LEADS_AHEAD = 12;

interface Entry extends Lead<unknown> {
  result?: Promise<unknown>;
}

export class Queue {
  private entries: Entry[] = [];
  private running = 0;

  constructor(private readonly threads: number) {}

  add<Result>(lead: Lead<Result>): void {
    const later = this.entries.findIndex(({ due }) => due > lead.due);
    this.entries.splice(later < 0 ? this.entries.length : later, 0, { ...lead });
  }

  /** Follows the leads until none is left. */
  async drain(): Promise<void> {
    try {
      for (let next = this.take(); next; next = this.take()) {
        const result = this.start(next);
        this.workAhead();
        next.use(await result);
      }
    } finally {
      this.entries = [];
    }
  }

  private take(): Entry | undefined {
    this.entries = this.entries.filter(({ isLive }) => isLive?.() ?? true);
    return this.entries.shift();
  }

  private start(entry: Entry): Promise<unknown> {
    if (entry.result) return entry.result;
    this.running++;
    entry.result = entry.run();
    const finish = () => {
      this.running--;
      this.workAhead();
    };
    // A failure is thrown where the result is used.
    entry.result.then(finish, () => this.running--);
    return entry.result;
  }

  private workAhead(): void {
    for (const entry of this.entries.slice(0, MOST_LEADS_AHEAD)) {
      if (this.threads === 1 || this.running > this.threads) return;
      if (entry.isLive?.() ?? true) void this.start(entry);
    }
  }
}
