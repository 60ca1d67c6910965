/** A command that is given a case file in place of its dump. */
import { type StepResult, withStep } from '../../core/case';
import { readCase, writeCase } from '../engine/case-file';
import { specOfCase } from '../engine/case/restore';
import type { Options } from '../engine/options/option';
import { valuesIn } from '../engine/options/option';

/** The command's values with the case's evidence and config. Whatever the user has typed goes first. */
export async function valuesOnCase(file: string, options: Options, typed: object): Promise<object> {
  const saved = await readCase(file);
  const { paths, ...given } = valuesIn(options, typed) as {
    paths?: unknown;
    config?: unknown;
    expectHash?: string[];
  };
  const recorded = saved.evidence.files.flatMap(({ sha256 }) => sha256 ?? []);
  return {
    ...(await specOfCase(saved, file, 'config' in options && given.config === undefined)),
    ...given,
    ...('expectHash' in options && { expectHash: [...recorded, ...(given.expectHash ?? [])] }),
  };
}

/** The case is read anew, as another command may have added to it meanwhile. */
export async function recordStep(
  file: string,
  name: string,
  options: object,
  result: StepResult,
): Promise<void> {
  await writeCase(file, withStep(await readCase(file), name, options, result), {});
}
