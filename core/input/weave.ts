/**
 * Takes a fixed number of bytes from each of several inputs in turn, round after round: the pages of dies, or
 * data and OOB. With turns of 4 and 1 bytes, AAAAaaaa and Bb give AAAABaaaab.
 */
import { InputError } from '../errors';
import { finding } from '../findings';
import type { ByteSource } from '../source';
import type { FileRun, StepNode } from './plan';
import { jointName, totalSize, type Origin, type StepContext, type Stream } from './step';

interface WeaveNode extends StepNode {
  /** How many bytes each input gives in its turn. */
  readonly turns: readonly number[];
}

const sumOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

/** As many rounds as every stream has bytes for. */
export function weave(
  kind: string,
  streams: readonly Stream[],
  turns: number[],
  { report }: StepContext,
): Stream {
  const files = streams.map(({ name }) => name);
  const pages = streams.map(({ plan }, index) => Math.floor(plan.size / turns[index]));
  const rounds = Math.min(...pages);
  if (rounds === 0)
    throw new InputError(
      `${files.join(' and ')} do not each hold a whole page. Check the page and OOB sizes.`,
    );
  const plan: WeaveNode = {
    kind,
    size: rounds * sumOf(turns),
    inputs: streams.map(({ plan }) => plan),
    turns,
  };
  const unusedBytes = totalSize(streams) - plan.size;
  if (unusedBytes > 0) report(finding('uneven-files', { files, pages, unusedBytes }));
  return { plan, name: jointName(streams) };
}

/** Reads each input once for a whole range, however many turns that takes. */
export function wovenReader({ turns }: WeaveNode, inputs: readonly ByteSource[]): ByteSource['read'] {
  const roundBytes = sumOf(turns);
  let scratch = new Uint8Array(0);

  function readInput(input: ByteSource, turnStart: number, turn: number, offset: number, into: Uint8Array) {
    const givenBefore = (position: number) =>
      Math.floor(position / roundBytes) * turn +
      Math.min(turn, Math.max(0, (position % roundBytes) - turnStart));
    const first = givenBefore(offset);
    const length = givenBefore(offset + into.length) - first;
    if (length === 0) return;
    if (scratch.length < length) scratch = new Uint8Array(length);
    input.read(first, scratch.subarray(0, length));
    for (let done = 0; done < length;) {
      const within = (first + done) % turn;
      const piece = scratch.subarray(done, Math.min(length, done + turn - within));
      into.set(piece, Math.floor((first + done) / turn) * roundBytes + turnStart + within - offset);
      done += piece.length;
    }
  }

  return (offset, into) => {
    let turnStart = 0;
    inputs.forEach((input, index) => {
      readInput(input, turnStart, turns[index], offset, into);
      turnStart += turns[index];
    });
  };
}

export function wovenOrigin({ turns }: WeaveNode, inputs: readonly Origin[]): Origin {
  const roundBytes = sumOf(turns);
  return (offset, length) => {
    const runs: FileRun[][] = [];
    for (let at = offset; at < offset + length;) {
      let [input, within] = [0, at % roundBytes];
      while (within >= turns[input]) within -= turns[input++];
      const count = Math.min(turns[input] - within, offset + length - at);
      runs.push(inputs[input](Math.floor(at / roundBytes) * turns[input] + within, count));
      at += count;
    }
    return runs.flat();
  };
}
