/** Builds, reads and traces plans, through the list of steps. */
import type { ByteSource } from '../source';
import type { DumpForm } from './form';
import { isFile, type FileNode, type FileRun, type Gap, type SourcePlan, type StepNode } from './plan';
import type { InputStep, Origin, PlainStep, Stage, StepContext } from './step';
import { INPUT_STEPS } from './steps';

const STEPS: readonly (InputStep | PlainStep)[] = INPUT_STEPS;

function stepOf({ kind }: StepNode): InputStep {
  const step = STEPS.find((each): each is InputStep => 'kind' in each && each.kind === kind);
  if (!step) throw new Error(`No input step is called ${kind}.`);
  return step;
}

/** Takes a form from `formInEffect`, and leaves one stream. */
export function applySteps(files: Stage, form: DumpForm, context: StepContext): Stage {
  return STEPS.reduce((stage, step) => step.apply?.(stage, form, context) ?? stage, files);
}

export function readPlan(plan: SourcePlan, openFile: (file: FileNode) => ByteSource): ByteSource {
  if (isFile(plan)) return openFile(plan);
  const inputs = plan.inputs.map((input) => readPlan(input, openFile));
  return { size: plan.size, read: stepOf(plan).reader(plan, inputs) };
}

function originOf(plan: SourcePlan): Origin {
  if (!isFile(plan)) return stepOf(plan).origin(plan, plan.inputs.map(originOf));
  const [kind, file] = [plan.unpackedFrom ? 'unpacked' : 'copied', plan.unpackedFrom ?? plan.path] as const;
  return (offset, length) => (length > 0 ? [{ kind, length, file, offset }] : []);
}

/** Where a range of a dump's raw bytes lies in its files. The runs follow each other, and add up to `length`. */
export function fileOrigin(plan: SourcePlan, offset: number, length: number): FileRun[] {
  return originOf(plan)(offset, length);
}

function isIncomplete(plan: SourcePlan): boolean {
  return !isFile(plan) && (plan.incomplete === true || plan.inputs.some(isIncomplete));
}

/** The bytes that no file holds, in ascending order. */
export function gapsOf(plan: SourcePlan): Gap[] {
  if (!isIncomplete(plan)) return [];
  const gaps: { start: number; end: number }[] = [];
  let start = 0;
  for (const { kind, length } of fileOrigin(plan, 0, plan.size)) {
    const last = gaps.at(-1);
    if (kind === 'lost' && last?.end === start) last.end += length;
    else if (kind === 'lost') gaps.push({ start, end: start + length });
    start += length;
  }
  return gaps;
}
