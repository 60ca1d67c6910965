/** How far the bytes at the ends of messages look foreign to the data beside them. */
import { commonestValues } from '../sample/survey';

/** One codeword's message in each page. Its bytes `[from, to)` are surely data. */
export interface Message {
  readonly contents: readonly Uint8Array[];
  readonly from: number;
  readonly to: number;
}

/** How many data bytes make a context: on the bytes' own side, and across the boundary. */
const CONTEXT = { own: 64, across: 32 };
/** Noise repeats some of its bytes too. Below this much more, a context predicts nothing. */
const LEAST_TEXTURE = 0.35;
const MOST_TEXTURE = 0.9;
/** Natural logs of the odds for a spare byte. Neighbouring bytes are not independent, so each counts less. */
const ODDS = { weight: 0.6, mostNative: -2, repeated: 1.5 };

/** For any byte, the natural log of how much better noise explains it than the data around does. */
function oddsAmid(own: Uint8Array, across: Uint8Array | undefined): (byte: number) => number {
  const context = [...own, ...(across ?? [])];
  const counts = new Uint8Array(256);
  for (const byte of context) counts[byte]++;
  const repeated = context.filter((byte) => counts[byte] > 1).length / context.length;
  const chance = 1 - (255 / 256) ** (context.length - 1);
  const texture = Math.min(MOST_TEXTURE, (repeated - chance) / (1 - chance));
  if (!(texture >= LEAST_TEXTURE)) return () => 0;
  return (byte) =>
    Math.max(ODDS.mostNative, -Math.log((texture * 256 * counts[byte]) / context.length + 1 - texture));
}

const opening = ({ contents, from, to }: Message, page: number, bytes: number) =>
  contents[page].subarray(from, Math.min(to, from + bytes));
const closing = ({ contents, from, to }: Message, page: number, bytes: number) =>
  contents[page].subarray(Math.max(from, to - bytes), to);

/** For each byte of each message, the natural log of the odds that it is a spare byte. */
export function foreignness(messages: readonly Message[], judgePageStart: boolean): Float64Array[] {
  return messages.map((message, i) => {
    const { contents, from, to } = message;
    const length = contents.at(0)?.length ?? 0;
    const scores = new Float64Array(length);
    const { usual, agreeing } = commonestValues(contents, length);
    const judge = (page: number, start: number, end: number, oddsOf: (byte: number) => number) => {
      for (let at = start; at < end; at++) {
        const byte = contents[page][at];
        const isRepeated = byte === usual[at] && agreeing[at] >= Math.max(3, 0.6 * contents.length);
        if (!isRepeated) scores[at] += ODDS.weight * oddsOf(byte);
        else if (oddsOf(byte) > ODDS.mostNative) scores[at] += ODDS.repeated;
      }
    };
    const [before, after] = [i > 0 ? messages[i - 1] : undefined, messages.at(i + 1)];
    for (const page of contents.keys()) {
      if (from > 0 && (before || judgePageStart)) {
        judge(
          page,
          0,
          from,
          oddsAmid(opening(message, page, CONTEXT.own), before && closing(before, page, CONTEXT.across)),
        );
      }
      if (to < length) {
        judge(
          page,
          to,
          length,
          oddsAmid(closing(message, page, CONTEXT.own), after && opening(after, page, CONTEXT.across)),
        );
      }
    }
    return scores;
  });
}
