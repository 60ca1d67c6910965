import { ArrowUp, ChevronDown, X } from 'lucide-react';
import {
  applicableSettings,
  FILE_SETTINGS,
  STORED_SETTINGS,
  type DumpForm,
  type DumpSpec,
  type FormSetting,
} from '../../core/input';
import { moveItem } from '../../core/layout/edits/lists';
import { shownConfig, useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { setForm } from '../state/form';
import { reportError } from '../state/notices';
import { request } from '../state/request';
import { Badge, Button, Field, IconButton, NumberField, Popover, Select, TextField } from '../ui';
import { baseName } from '../ui/format';
import { chooseSideFile, inNameOrder, reopenDump } from './dump';
import { FileRow } from './FileRow';

/** The choice that switches a step off. */
const NONE = { value: 0, label: 'None' };

const changeFiles = (changes: Partial<DumpSpec>) => reopenDump(changes).catch(reportError);

interface ControlProps {
  readonly setting: FormSetting;
  readonly form: DumpForm;
  onChange(changes: DumpForm, gesture?: unknown): void;
}

/** A file has no control here: it has its row and its button among the files. */
function Control({ setting, form, onChange }: ControlProps) {
  const { key, label, help } = setting;
  if (setting.type === 'file') return null;
  if (setting.type === 'bytes') {
    return (
      <Field label={label} hint={help[0].toUpperCase() + help.slice(1)}>
        <NumberField
          live={setting.configKey !== undefined}
          value={Number(form[key] ?? 0)}
          onChange={(count) => onChange({ [key]: count }, key)}
        />
      </Field>
    );
  }
  if (setting.type === 'text') {
    return (
      <Field label={label} hint={help[0].toUpperCase() + help.slice(1)}>
        <TextField
          value={String(form[key] ?? '')}
          onCommit={(text) => onChange({ [key]: text || undefined })}
        />
      </Field>
    );
  }
  const { choices, usual } = setting;
  return (
    <Field label={label}>
      <Select
        value={form[key] ?? usual ?? NONE.value}
        options={usual === undefined ? [NONE, ...choices] : choices}
        onChange={(value) => onChange({ [key]: value === NONE.value ? undefined : value })}
      />
    </Field>
  );
}

function Files({ files }: { files: DumpSpec }) {
  const { paths } = files;
  const settings = applicableSettings(files).filter(({ configKey }) => configKey === undefined);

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
              onClick={() => changeFiles({ paths: paths.toSpliced(index, 1) })}
            />
          </FileRow>
        ))}
        {FILE_SETTINGS.map(
          ({ key, label, role }) =>
            files[key] !== undefined && (
              <FileRow key={key} path={files[key]}>
                <Badge>{role.toUpperCase()}</Badge>
                <IconButton
                  icon={X}
                  label={`Leave out the ${label}`}
                  onClick={() => changeFiles({ [key]: undefined })}
                />
              </FileRow>
            ),
        )}
      </ul>
      {settings.map((setting) => (
        <Control key={setting.key} setting={setting} form={files} onChange={changeFiles} />
      ))}
      <div className="row">
        <Button onClick={addParts}>Add parts…</Button>
        {FILE_SETTINGS.map(({ key, label }) => (
          <Button key={key} onClick={() => chooseSideFile(key).catch(reportError)}>
            {label}…
          </Button>
        ))}
      </div>
    </>
  );
}

/** How the files differ from the chip's own bytes. */
export function DumpFormControls() {
  const { files, spec } = useDump();
  const form = useDocument((state) => shownConfig(state).form) ?? {};
  const inUse = applicableSettings(files).filter(
    ({ key, configKey }) => (configKey ? form : spec)[key],
  ).length;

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
      {STORED_SETTINGS.map((setting) => (
        <Control key={setting.key} setting={setting} form={form} onChange={setForm} />
      ))}
      <Files files={files} />
    </Popover>
  );
}
