import { defaultKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { toml } from '@codemirror/legacy-modes/mode/toml';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const LONGEST_DRAWN_WHOLE = 20_000;

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
  { tag: tags.atom, color: 'var(--role-protected)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: tags.number, color: 'var(--accent)' },
]);

/** There is no history here: typing and painting share the window's. Tab is left to move the focus. */
export const tomlEditing = [
  lineNumbers(),
  lintGutter(),
  EditorView.lineWrapping,
  StreamLanguage.define(toml),
  syntaxHighlighting(highlighting),
  bracketMatching(),
  search({ top: true }),
  highlightSelectionMatches(),
  keymap.of([...defaultKeymap, ...searchKeymap, ...lintKeymap]),
  EditorView.contentAttributes.of({ 'aria-label': 'Config', tabindex: '0' }),
];

/**
 * CodeMirror draws only the lines near its view, which hides the rest from screen readers. A config is short
 * enough to draw whole, and the switch for printing is the only one that does so.
 */
export function drawEveryLine(view: EditorView) {
  const { viewState } = view as unknown as { viewState: object };
  Object.defineProperty(viewState, 'printing', {
    get: () => view.state.doc.length < LONGEST_DRAWN_WHOLE,
    set() {},
  });
}
