import { ArrowUp, ChevronDown, X } from 'lucide-react';
import { moveItem } from '../../core/layout/edits/lists';
import type { DumpFiles } from '../../electron/protocol';
import { shownConfig, useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { reportError } from '../state/notices';
import { request } from '../state/request';
import { Badge, Button, Field, IconButton, NumberField, Popover, Select } from '../ui';
import { baseName } from '../ui/format';
import { chooseOobFile, inNameOrder, reopenDump } from './dump';
import { FileRow } from './FileRow';
import { setForm, tidyForm } from './form';

const SWAPS = [
  { value: 0, label: 'None' },
  { value: 16, label: '16-bit words' },
  { value: 32, label: '32-bit words' },
] as const;

const JOINS = [
  { value: 'concat', label: 'End to end' },
  { value: 'interleave', label: 'A page from each in turn' },
] as const;

const changeFiles = (changes: Partial<DumpFiles>) => reopenDump(changes).catch(reportError);

function Files({ files: { paths, oobFile, join = 'concat' } }: { files: DumpFiles }) {
  async function addParts() {
    const more = await request('choosePaths', { purpose: 'dump' });
    if (more.length > 0) await changeFiles({ paths: [...new Set([...paths, ...inNameOrder(more)])] });
  }

  return (
    <>
      <h3>Files</h3>
      <ul className="plain-list">
        {paths.map((path, index) => (
          <FileRow key={path} path={path}>
            {index > 0 && (
              <IconButton
                icon={ArrowUp}
                label={`Move ${baseName(path)} up`}
                onClick={() => changeFiles({ paths: moveItem(paths, index, index - 1) })}
              />
            )}
            <IconButton
              icon={X}
              label={`Leave out ${baseName(path)}`}
              disabled={paths.length === 1}
              onClick={() =>
                changeFiles({
                  paths: paths.toSpliced(index, 1),
                  ...(paths.length === 2 && { join: undefined }),
                })
              }
            />
          </FileRow>
        ))}
        {oobFile !== undefined && (
          <FileRow path={oobFile}>
            <Badge>OOB</Badge>
            <IconButton
              icon={X}
              label="Leave out the OOB file"
              onClick={() => changeFiles({ oobFile: undefined })}
            />
          </FileRow>
        )}
      </ul>
      {paths.length > 1 && (
        <Field label="Joined">
          <Select value={join} options={JOINS} onChange={(join) => changeFiles({ join })} />
        </Field>
      )}
      <div className="row">
        <Button onClick={addParts}>Add parts…</Button>
        <Button onClick={chooseOobFile}>OOB file…</Button>
      </div>
    </>
  );
}

/** How the files differ from the chip's own bytes. */
export function DumpFormControls() {
  const { files } = useDump().setup;
  const form = tidyForm(useDocument((state) => shownConfig(state).form));
  const inUse =
    Object.keys(form).length + Number(files.paths.length > 1) + Number(files.oobFile !== undefined);

  const trigger = (
    <Button variant="quiet">
      Dump form
      {inUse > 0 && <Badge tone="info">{inUse}</Badge>}
      <ChevronDown aria-hidden />
    </Button>
  );
  return (
    <Popover label="Dump form" trigger={trigger} width={320}>
      <h3>Dump form</h3>
      <Field label="Skip header" hint="Bytes before the first page">
        <NumberField live value={form.skip ?? 0} onChange={(skip) => setForm({ skip }, 'skip')} />
      </Field>
      <Field label="Skip trailer" hint="Bytes after the last page">
        <NumberField live value={form.trailer ?? 0} onChange={(trailer) => setForm({ trailer }, 'trailer')} />
      </Field>
      <Field label="Swap bytes">
        <Select
          value={form.swap ?? 0}
          options={SWAPS}
          onChange={(swap) => setForm({ swap: swap || undefined })}
        />
      </Field>
      <Files files={files} />
    </Popover>
  );
}
