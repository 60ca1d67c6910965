import type { TaskMessage, TaskReply } from '../worker';
import type { Slice } from '../worker/decode';
import { clockMs } from './clock';
import { takeTurn } from './here';
import { Pace } from './pace';

/** A helper holds more than one, since the caller hands out none while it decodes. */
export const SLICES_PER_HELPER = 3;

type Run = (message: TaskMessage) => Promise<TaskReply>;

/** Slices that the calling thread decodes together with helpers. Whoever is free takes the oldest. */
export class SliceQueue {
  /** The caller's own. */
  readonly pace = new Pace();
  private readonly waiting: ((run: Run) => void)[] = [];
  /** How many more slices the helpers can take. */
  private room = 0;

  constructor(private readonly runInHelper: Run) {}

  /** Call it only once the helper is warm, or the caller would wait for its first results. */
  addHelper(): void {
    this.room += SLICES_PER_HELPER;
    this.handOut();
  }

  run(message: TaskMessage): Promise<TaskReply> {
    return new Promise((resolve, reject) => {
      this.waiting.push((run) => resolve(run(message)));
      // There are as many turns as slices, so none is left over.
      takeTurn().then((runHere) => {
        const oldest = this.waiting.shift();
        this.handOut();
        oldest?.((slice) => this.timed(runHere, slice));
      }, reject);
    });
  }

  private async timed(run: Run, message: TaskMessage): Promise<TaskReply> {
    const start = clockMs();
    const reply = await run(message);
    this.pace.note(message.input as Slice, clockMs() - start);
    return reply;
  }

  private handOut(): void {
    for (const start of this.waiting.splice(0, this.room)) {
      this.room--;
      start((message) => this.runInHelper(message).finally(() => this.room++));
    }
  }
}
