import { useState } from 'react';
import { messageOf } from '../state/request';

/**
 * For a dialog's main button: what stops the action is shown in the dialog, not behind it. The message goes once
 * one of the `choices` that led to it changes.
 */
export function useAttempt(
  action: () => Promise<unknown>,
  ...choices: unknown[]
): [attempt: () => void, problem?: string] {
  const [failure, setFailure] = useState<{ message: string; choices: unknown[] }>();
  function attempt() {
    setFailure(undefined);
    action().catch((error) => setFailure({ message: messageOf(error), choices }));
  }
  const stands = failure?.choices.every((choice, index) => choice === choices[index]);
  return [attempt, stands ? failure?.message : undefined];
}
