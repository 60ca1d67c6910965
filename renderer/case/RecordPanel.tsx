import { FolderOpen, Save } from 'lucide-react';
import { CommandButton, CommandIcon } from '../commands/CommandButton';
import { editCase, isCaseUnsaved, useCase } from '../state/case';
import { useDocument } from '../state/document';
import { Field, Panel, TextField } from '../ui';
import { baseName } from '../ui/format';
import './case.css';
import { EvidenceSection } from './EvidenceSection';

export function RecordPanel() {
  const state = useCase();
  const { number, examiner, notes } = state.case;
  const isUnsaved = isCaseUnsaved(
    state,
    useDocument(({ present }) => present.text),
  );
  const actions = (
    <>
      <span className="muted small truncate" title={state.path}>
        {state.path === undefined ? 'Not saved' : `${baseName(state.path)}${isUnsaved ? ' · edited' : ''}`}
      </span>
      <CommandIcon command="openCase" icon={FolderOpen} />
      <CommandButton command="saveCase" icon={Save} />
    </>
  );
  return (
    <Panel title="Record" actions={actions}>
      <div className="case-record stack">
        <div className="stack">
          <Field label="Case number">
            <TextField live value={number} onCommit={(number) => editCase({ number })} />
          </Field>
          <Field label="Examiner">
            <TextField live value={examiner} onCommit={(examiner) => editCase({ examiner })} />
          </Field>
        </div>
        <EvidenceSection />
        <label className="case-notes stack">
          <strong>Notes</strong>
          <textarea
            className="input"
            aria-label="Notes"
            value={notes}
            onChange={({ target }) => editCase({ notes: target.value })}
          />
        </label>
      </div>
    </Panel>
  );
}
