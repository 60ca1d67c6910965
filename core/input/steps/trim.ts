/** Cuts off what a programmer's software wrote before the first page and after the last. */
import { InputError } from '../../errors';
import type { StepNode } from '../plan';
import { bytes, defineStep, wrapStreams } from '../step';

interface TrimNode extends StepNode {
  readonly start: number;
}

const sum = (first: number, second: number) => first + second;

export const trim = defineStep({
  kind: 'trim',
  settings: {
    skip: bytes({
      flag: '--skip',
      configKey: 'dump_skip',
      label: 'Skip header',
      help: 'bytes before the first page',
      describe: (count) => `a ${count}-byte header`,
      combine: sum,
    }),
    trailer: bytes({
      flag: '--trailer',
      configKey: 'dump_trailer',
      label: 'Skip trailer',
      help: 'bytes after the last page',
      describe: (count) => `a ${count}-byte trailer`,
      combine: sum,
    }),
  },

  apply(stage, { skip = 0, trailer = 0 }) {
    if (skip + trailer === 0) return stage;
    return wrapStreams(stage, ({ plan, name }): TrimNode => {
      if (skip + trailer >= plan.size) {
        throw new InputError(
          `${name} has ${plan.size} bytes, so skip (${skip}) and trailer (${trailer}) leave none. Make them smaller.`,
        );
      }
      return { kind: 'trim', size: plan.size - skip - trailer, inputs: [plan], start: skip };
    });
  },

  reader:
    ({ start }: TrimNode, [whole]) =>
    (offset, into) =>
      whole.read(start + offset, into),
  origin:
    ({ start }: TrimNode, [whole]) =>
    (offset, length) =>
      whole(start + offset, length),
});
