import type { Engine } from '../engine';
import type { JobOptions } from '../engine/requests';
import type { Terminal } from './terminal/terminal';

/** Beside 0 and 1, which `assess` gives. */
export const EXIT = {
  /** Standard output has a part of the bytes, so some are lost. */
  cutStream: 1,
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
  private readonly stopper = new AbortController();
  private started?: Engine;

  constructor(readonly terminal: Terminal) {}

  get engine(): Engine {
    if (!this.started) throw new Error('The engine has not been started.');
    return this.started;
  }

  /** For the engine's work, which then shows its progress and findings, and stops at Ctrl-C. */
  get job(): JobOptions {
    return {
      signal: this.stopper.signal,
      onProgress: (progress) => this.terminal.progress(progress),
      onFinding: (found) => this.terminal.tell([found]),
    };
  }

  async startEngine(threads?: number): Promise<void> {
    const { Engine } = await import('../engine');
    this.started = new Engine({ threads, callerWaits: true });
  }

  /** From here on, Ctrl-C lets the running job clean up. A second one ends the process at once. */
  async prepareForJobs(): Promise<void> {
    await this.terminal.prepareProgress();
    for (const signal of STOP_SIGNALS)
      process.once(signal, () => this.stopper.abort(new Interruption(signal)));
  }

  async close(): Promise<void> {
    await this.started?.close();
  }
}
