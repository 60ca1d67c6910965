import { type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint';
import { Annotation, type Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { FileInput, Maximize2, Minimize2, Save } from 'lucide-react';
import { useDeferredValue, useEffect, useMemo, useRef } from 'react';
import { create } from 'zustand';
import type { Diagnostic } from '../../core/config';
import { CommandIcon } from '../commands/CommandButton';
import { shownRevision, typeText, useDocument } from '../state/document';
import { textChange } from '../state/text-change';
import { Badge, IconButton, Panel, type Tone, ToneIcon } from '../ui';
import './editor.css';
import { drawEveryLine, tomlEditing } from './extensions';
import { mountStylesWithinCsp } from './styleSheet';

mountStylesWithinCsp();

/** Marks a change that came from the store, so that it is not sent back there. */
const fromStore = Annotation.define<true>();

const SEVERITIES: Record<Diagnostic['severity'], { mark: Mark['severity']; tone: Tone }> = {
  error: { mark: 'error', tone: 'danger' },
  incomplete: { mark: 'warning', tone: 'warning' },
  warning: { mark: 'warning', tone: 'warning' },
  note: { mark: 'info', tone: 'info' },
};

const lineOf = (doc: Text, line = 1) => doc.line(Math.max(1, Math.min(doc.lines, line)));

/** A large editor takes the place of the picture and the grid. */
export const useEditorSize = create(() => ({ isLarge: false }));

function EditorButtons() {
  const { isLarge } = useEditorSize();
  return (
    <>
      <CommandIcon command="openConfig" icon={FileInput} />
      <CommandIcon command="saveConfig" icon={Save} />
      <IconButton
        icon={isLarge ? Minimize2 : Maximize2}
        label={isLarge ? 'Shrink the editor' : 'Enlarge the editor'}
        onClick={() => useEditorSize.setState({ isLarge: !isLarge })}
      />
    </>
  );
}

export function ConfigEditor() {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  // The text follows after the frame that answers an edit, which it would otherwise hold up.
  const present = useDeferredValue(useDocument((state) => state.present));
  const preview = useDeferredValue(useDocument((state) => state.preview));
  const shown = useMemo(() => shownRevision({ present, preview }), [present, preview]);
  const { text, diagnostics: problems, isInvalid } = shown;
  const typed = present.text;

  useEffect(() => {
    const sendTyping = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromStore)))
        typeText(state.doc.toString());
    });
    const view = new EditorView({
      parent: parent.current ?? undefined,
      extensions: [tomlEditing, sendTyping],
    });
    drawEveryLine(view);
    editor.current = view;
    return () => view.destroy();
  }, []);

  useEffect(() => {
    const view = editor.current;
    // A newer keystroke may be in the store already, and must not be taken back.
    if (!view || typed !== useDocument.getState().present.text) return;
    const [held, wanted] = [view.state.doc.toString(), view.state.toText(text).toString()];
    if (held !== wanted)
      view.dispatch({ changes: textChange(held, wanted), annotations: fromStore.of(true) });
    const marks = problems
      .filter(({ line }) => line !== undefined)
      .map(({ line, severity, message }) => {
        const { from, to } = lineOf(view.state.doc, line);
        return { from, to, message, severity: SEVERITIES[severity].mark };
      });
    view.dispatch(setDiagnostics(view.state, marks));
  }, [text, typed, problems]);

  function showLine(line?: number) {
    const view = editor.current;
    view?.dispatch({ selection: { anchor: lineOf(view.state.doc, line).from }, scrollIntoView: true });
    view?.focus();
  }

  const state = isInvalid ? (
    <Badge tone="danger">Not applied</Badge>
  ) : (
    preview && <Badge tone="info">Preview</Badge>
  );
  const listed = problems.filter(({ severity }) => severity !== 'incomplete');
  return (
    <Panel
      title="TOML"
      actions={
        <>
          {state}
          <EditorButtons />
        </>
      }
      flush
    >
      <div className="config-editor">
        <div ref={parent} className="config-editor-text" />
        <ul className="config-problems plain-list" aria-label="Problems in the TOML" aria-live="polite">
          {listed.map(({ severity, line, message }, index) => (
            <li key={index} data-tone={SEVERITIES[severity].tone}>
              <button type="button" onClick={() => showLine(line)}>
                <ToneIcon tone={SEVERITIES[severity].tone} />
                {line === undefined ? message : `Line ${line}: ${message}`}
              </button>
            </li>
          ))}
        </ul>
      </div>
    </Panel>
  );
}
