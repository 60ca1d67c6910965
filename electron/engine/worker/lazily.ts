import type { TaskContext } from './context';

type Task = (input: never, context: TaskContext) => unknown;

/** Tasks whose module is evaluated when the first of them runs, so that a scan does not wait for all the others. */
export function lazily<Tasks extends Record<Name, Task>, Name extends string>(
  load: () => Promise<Tasks>,
  names: Name[],
) {
  const taskOf =
    (name: Name): Task =>
    async (input, context) =>
      (await load())[name](input, context);
  return Object.fromEntries(names.map((name) => [name, taskOf(name)])) as {
    [Key in Name]: (
      input: Parameters<Tasks[Key]>[0],
      context: TaskContext,
    ) => Promise<Awaited<ReturnType<Tasks[Key]>>>;
  };
}
