import { once } from 'node:events';
import type { Engine } from '../engine';
import type { JobOptions } from '../engine/requests';
import type { Terminal } from './terminal/terminal';

export const EXIT = {
  fine: 0,
  /** Uncorrectable data in a strict partition, or nothing found. */
  lacking: 1,
  badInput: 2,
  /** Plus the signal's number, as shells count. */
  signalBase: 128,
} as const;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Interruption extends Error {
  constructor(readonly signal: (typeof STOP_SIGNALS)[number]) {
    super(`Stopped by ${signal}`);
  }
}

/** What one run of a command shares: the terminal, the engine, and the way to cancel. */
export class Session {
  status: number = EXIT.fine;
  private readonly stopper = new AbortController();
  private engine?: Engine;

  constructor(readonly terminal: Terminal) {}

  /** For the engine's jobs, which then show their progress and stop at Ctrl-C. */
  get job(): Required<JobOptions> {
    return { signal: this.stopper.signal, onProgress: (progress) => this.terminal.progress(progress) };
  }

  /** From here on, Ctrl-C lets the running job clean up. A second one ends the process at once. */
  async startEngine(threads?: number): Promise<Engine> {
    const { Engine } = await import('../engine');
    await this.terminal.prepareProgress();
    for (const signal of STOP_SIGNALS)
      process.once(signal, () => this.stopper.abort(new Interruption(signal)));
    this.engine = new Engine({ threads });
    return this.engine;
  }

  /** Resolves at Ctrl-C, for a command that runs until then. */
  async interrupted(): Promise<void> {
    if (!this.stopper.signal.aborted) await once(this.stopper.signal, 'abort');
  }

  async close(): Promise<void> {
    await this.engine?.close();
  }
}
