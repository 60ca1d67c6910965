import { setTimeout as delay } from 'node:timers/promises';
import * as z from 'zod';
import { InputError } from '../../../core/errors';
import type { RunOptions } from '../../engine';
import type { Failure, Outcome, Params, Reply, RequestName, Update, WindowEvent } from '../../protocol';
import { Declined, Refusal } from '../refusal';
import { SCHEMAS } from './schemas';

type Job<Name extends RequestName> = RunOptions<Update<Name>> & { readonly signal: AbortSignal };

export type Handlers = {
  [Name in RequestName]: (params: Params<Name>, job: Job<Name>) => Reply<Name> | Promise<Reply<Name>>;
};

const envelope = z.strictObject({
  id: z.int(),
  name: z.enum(Object.keys(SCHEMAS) as RequestName[]),
  params: z.unknown(),
  urgent: z.boolean().optional(),
});

/** How long the page may be kept from painting. */
const COLLECT_WAIT_MS = 6;

export function checked<Value>(schema: z.ZodType<Value>, message: unknown): Value {
  const result = schema.safeParse(message);
  if (result.success) return result.data;
  const [{ path, message: fault }] = result.error.issues;
  throw new Refusal(`Malformed request: ${[path.join('.'), fault].filter(Boolean).join(': ')}`);
}

function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', message: error.message };
  if (error instanceof Declined) return { kind: 'declined', message: 'Cancelled.' };
  if (error instanceof Refusal) return { kind: 'refused', message: error.message };
  if (error instanceof Error && error.name === 'AbortError')
    return { kind: 'cancelled', message: 'Cancelled.' };
  console.error(error);
  return { kind: 'fault', message: `Something went wrong inside nandscope: ${String(error)}` };
}

/** Checks each request, runs it as a job that can be cancelled, and always answers. */
export class Dispatcher {
  private readonly running = new Map<
    number,
    { name: RequestName; controller: AbortController; done: Promise<unknown> }
  >();
  private urgent?: { id: number; outcome: Promise<Outcome<unknown>> };

  constructor(
    private readonly handlers: Handlers,
    private readonly send: (event: WindowEvent) => void,
  ) {}

  async answer(message: unknown): Promise<Outcome<unknown>> {
    try {
      const { id, name, params, urgent } = checked(envelope, message);
      if (this.running.has(id)) throw new Refusal(`Request ${id} is already running.`);
      const controller = new AbortController();
      const done = this.run(id, name, params, controller.signal).finally(() => this.running.delete(id));
      this.running.set(id, { name, controller, done });
      const outcome = done.then(
        (value) => ({ value }),
        (error: unknown) => ({ failure: failureOf(error) }),
      );
      if (urgent) this.urgent = { id, outcome };
      return await outcome;
    } catch (error) {
      return { failure: failureOf(error) };
    }
  }

  async collect(id: unknown): Promise<Outcome<unknown> | null> {
    const { urgent } = this;
    return urgent && urgent.id === id ? Promise.race([urgent.outcome, delay(COLLECT_WAIT_MS, null)]) : null;
  }

  isRunning(...names: RequestName[]): boolean {
    return [...this.running.values()].some(({ name }) => names.includes(name));
  }

  cancel(id: unknown): void {
    if (typeof id === 'number') this.running.get(id)?.controller.abort();
  }

  /** Settles once every job has cleaned up after itself. */
  async cancelAll(): Promise<void> {
    const jobs = [...this.running.values()];
    for (const { controller } of jobs) controller.abort();
    await Promise.allSettled(jobs.map(({ done }) => done));
  }

  private async run<Name extends RequestName>(
    request: number,
    name: Name,
    params: unknown,
    signal: AbortSignal,
  ) {
    return this.handlers[name](checked(SCHEMAS[name], params), {
      signal,
      onProgress: (progress) => this.send({ type: 'progress', request, progress }),
      onUpdate: (update) => this.send({ type: 'update', request, update }),
    });
  }
}
