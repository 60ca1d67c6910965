import { Plus, X } from 'lucide-react';
import { useMemo, useState } from 'react';
import { InputError } from '../../core/errors';
import type { Variable } from '../../core/image';
import type { Replacement } from '../../core/results/image';
import { patchDump } from '../export/actions';
import { listingInputs } from '../export/inputs';
import { useAttempt } from '../export/useAttempt';
import { integerIn, listOf, TextRow } from '../inspector/fields';
import { FileRow } from '../open/FileRow';
import { closeDialog } from '../state/dialogs';
import { useConfig } from '../state/document';
import { useFiles } from '../state/files';
import { choosePath, type JobOptions, request } from '../state/request';
import { partitionIn } from '../state/selection';
import { useAnswer } from '../state/useRequest';
import { Banner, Button, Dialog, FileField, IconButton, Select } from '../ui';
import { baseName, nameOfFile } from '../ui/format';
import './tools.css';

async function listVolumes(_: unknown, job: JobOptions) {
  return (useFiles.getState().listing ?? (await request('files', { ...listingInputs(), hash: false }, job)))
    .volumes;
}

/** What can be replaced: the partitions, and once they are listed the UBI volumes. */
function useTargets(): string[] {
  const config = useConfig();
  const { reply: volumes } = useAnswer(listVolumes, config);
  return useMemo(
    () => [
      ...config.partitions.map(({ name }) => name),
      ...(volumes ?? []).map(({ partition, name }) => `${partition}/${name}`),
    ],
    [config, volumes],
  );
}

function variablesIn(text: string): Variable[] {
  return text
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => {
      const [, name, value] = /^\s*([^=\s]+)=(.*)$/.exec(line) ?? [];
      if (!name)
        throw new InputError(`"${line}" is no variable. Write a name and a value, as in bootdelay=3.`);
      return { name, value };
    });
}

function Replacements({
  value,
  onChange,
}: {
  value: readonly Replacement[];
  onChange: (value: Replacement[]) => void;
}) {
  const [targets, config] = [useTargets(), useConfig()];
  async function add() {
    const file = await choosePath('content');
    if (file !== undefined)
      onChange([...value, { file, name: nameOfFile(file, targets) ?? partitionIn(config).name }]);
  }
  return (
    <div className="reads">
      <ul className="plain-list" aria-label="Replacements">
        {value.map(({ name, file }, index) => (
          <FileRow key={index} path={file}>
            <span className="muted">replaces</span>
            <Select
              aria-label={`What ${baseName(file)} replaces`}
              value={name}
              options={targets.map((target) => ({ value: target, label: target }))}
              onChange={(name) => onChange(value.with(index, { name, file }))}
            />
            <IconButton
              icon={X}
              label={`Leave out ${baseName(file)}`}
              onClick={() => onChange(value.toSpliced(index, 1))}
            />
          </FileRow>
        ))}
      </ul>
      <Button icon={Plus} autoFocus onClick={add}>
        Replace a partition or volume…
      </Button>
    </div>
  );
}

export function PatchDialog() {
  const [replace, setReplace] = useState<readonly Replacement[]>([]);
  const [variables, setVariables] = useState('');
  const [target, setTarget] = useState<string>();
  const [bad, setBad] = useState<readonly number[]>([]);
  const [attempt, problem] = useAttempt(
    async () => {
      const changes = {
        replace,
        setEnv: variablesIn(variables),
        target,
        targetBad: bad.length > 0 ? bad : undefined,
      };
      if (replace.length + changes.setEnv.length + bad.length === 0 && target === undefined)
        throw new InputError('Nothing is to be changed yet.');
      await patchDump(changes);
    },
    ...[replace, variables, target, bad],
  );

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" onClick={attempt}>
        Write raw image…
      </Button>
    </>
  );
  return (
    <Dialog
      title="Patch the dump"
      description="Writes a copy to program a chip with. Pages that do not change keep their bytes."
      width={600}
      onClose={closeDialog}
      footer={footer}
    >
      <Replacements value={replace} onChange={setReplace} />
      <label className="stack">
        <span className="field-label">
          Variables of U-Boot's environment, one a line. One with no value is removed.
        </span>
        <textarea
          className="input mono"
          rows={3}
          placeholder="bootdelay=3"
          spellCheck={false}
          value={variables}
          onChange={({ target }) => setVariables(target.value)}
        />
      </label>
      <h3>For another chip, round its bad blocks</h3>
      <FileField
        label="Its dump"
        path={target}
        onChoose={async () => setTarget((await choosePath('otherDump')) ?? target)}
        onClear={() => setTarget(undefined)}
      />
      <TextRow
        label="Its bad blocks"
        placeholder="Block numbers, besides or instead"
        value={bad}
        notation={listOf(integerIn(0, 2 ** 32))}
        onChange={setBad}
      />
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}
