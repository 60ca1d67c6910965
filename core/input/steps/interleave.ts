/** A page from each file in turn, as when each die or plane was read on its own. */
import { InputError } from '../../errors';
import { defineStep, type StepContext, type Stream } from '../step';
import { weave, wovenOrigin, wovenReader } from '../weave';

export function interleavePages(streams: readonly Stream[], pageBytes: number, context: StepContext): Stream {
  if (streams.length === 1) return streams[0];
  return weave('interleave', streams, Array(streams.length).fill(pageBytes), context);
}

/** It has no setting of its own: it takes the files that `join` has left apart. */
export const interleave = defineStep({
  kind: 'interleave',
  settings: {},

  apply(stage, _form, context) {
    if (stage.streams.length === 1) return stage;
    const { pageSize, oobSize } = stage.told ?? context.given;
    if (!pageSize || oobSize === undefined)
      throw new InputError('To interleave files by page, give the page and OOB sizes (--page and --oob).');
    const streams = [interleavePages(stage.streams, pageSize + oobSize, context)];
    return { ...stage, streams, used: { pageSize, oobSize } };
  },

  reader: wovenReader,
  origin: wovenOrigin,
});
