const MOST_STEPS = 500;

/** Undo and redo over immutable values. */
export interface History<Value> {
  readonly past: readonly Value[];
  readonly present: Value;
  readonly future: readonly Value[];
  /** The gesture that made `present`, while it may still go on. */
  readonly gesture?: unknown;
}

export function startHistory<Value>(present: Value): History<Value> {
  return { past: [], present, future: [] };
}

/** Consecutive values of one gesture, such as a drag, make one step. */
export function record<Value>(history: History<Value>, present: Value, gesture?: unknown): History<Value> {
  const continues = gesture !== undefined && gesture === history.gesture;
  const past = continues ? history.past : [...history.past.slice(1 - MOST_STEPS), history.present];
  return { past, present, future: [], gesture };
}

export function stepBack<Value>(history: History<Value>): History<Value> {
  const { past, present, future } = history;
  if (past.length === 0) return history;
  return { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function stepForward<Value>(history: History<Value>): History<Value> {
  const { past, present, future } = history;
  if (future.length === 0) return history;
  return { past: [...past, present], present: future[0], future: future.slice(1) };
}
