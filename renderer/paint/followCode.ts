/** The code follows the painted lengths, until the user chooses one. */
import { withStreamsFollowing } from '../../core/layout/edits/streams';
import { suggestLayoutCode } from '../../core/layout/edits/suggest-code';
import type { Layout } from '../../core/layout/model';
import { NAMED_CODES } from '../../presets/codes';
import { useDumpStore } from '../state/dump';
import { editLayout } from '../state/selection';

/** Every code that painting has set, since undo may bring an earlier one back. */
const suggested = new Set<string>();
let userChose = false;

useDumpStore.subscribe(({ files }, before) => {
  if (files === before.files) return;
  suggested.clear();
  userChose = false;
});

export function stopFollowing() {
  userChose = true;
}

function withFittingCode(layout: Layout): Layout {
  if (userChose || (layout.code && !suggested.has(JSON.stringify(layout.code)))) return layout;
  const choice = suggestLayoutCode(layout, NAMED_CODES);
  if (!choice) return layout;
  suggested.add(JSON.stringify(choice.code));
  const keepsMask = choice.code.kind === (layout.code?.kind ?? 'bch');
  return { ...layout, ...(keepsMask ? { code: choice.code } : choice) };
}

/** For every edit that changes a codeword's ranges. */
export function editRanges(edit: (layout: Layout) => Layout) {
  editLayout((layout) => withFittingCode(withStreamsFollowing(layout, edit(layout))));
}
