import { constants } from 'node:os';
import { InputError } from '../../core/errors';
import { FaultError } from '../../core/findings';
import { opensWindow } from './command-line';
import { EXIT, Interruption, Session } from './session';
import { ClosedPipe, Terminal } from './terminal/terminal';

function reportFailure(terminal: Terminal, error: unknown): number {
  if (error instanceof ClosedPipe) return terminal.status;
  if (error instanceof Interruption) {
    terminal.fail('Cancelled. No partial file was left behind.');
    return EXIT.signalBase + constants.signals[error.signal];
  }
  if (error instanceof FaultError) {
    terminal.result({ findings: error.findings }, () => {});
    return terminal.status;
  }
  const message = error instanceof Error ? error.message : String(error);
  terminal.fail(error instanceof InputError ? message : `Unexpected failure: ${message}`);
  if (process.env.NANDSCOPE_DEBUG) console.error(error);
  return terminal.hasSentBytes ? EXIT.cutStream : EXIT.badInput;
}

/** Does what the arguments ask, and gives the exit status once all is done. */
export async function runCli(args: readonly string[]): Promise<number> {
  const terminal = new Terminal(args.includes('--json'));
  const session = new Session(terminal);
  try {
    if (opensWindow(args)) return await (await import('../launcher/window')).openWindow(args);
    await (await import('./program')).runProgram(args, session);
    await terminal.flush();
    return terminal.status;
  } catch (error) {
    const status = reportFailure(terminal, error);
    // The failure that is already reported counts, not a second one on the way out.
    await terminal.flush().catch(() => {});
    return status;
  } finally {
    await session.close();
  }
}
