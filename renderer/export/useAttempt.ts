import { useState } from 'react';
import { messageOf } from '../state/request';

/** For a dialog's main button: what stops the action is shown in the dialog, not behind it. */
export function useAttempt(action: () => Promise<unknown>): [attempt: () => void, problem?: string] {
  const [problem, setProblem] = useState<string>();
  function attempt() {
    setProblem(undefined);
    action().catch((error) => setProblem(messageOf(error)));
  }
  return [attempt, problem];
}
