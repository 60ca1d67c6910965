import { storedForm, usesOfPageSizes, withoutFiles, type DumpForm, type DumpSpec } from '../../core/input';
import type { Config } from '../../core/layout/model';
import type { OpenDump } from '../../electron/protocol';
import { editConfig, shownConfig, useDocument } from './document';
import { useDumpStore } from './dump';
import { isCancelled, messageOf, request } from './request';

export function withForm({ form: before, ...config }: Config, changes: DumpForm): Config {
  const form = storedForm({ ...before, ...changes });
  return form ? { ...config, form } : config;
}

export function setForm(changes: DumpForm, gesture?: unknown) {
  editConfig((config) => withForm(config, changes), gesture);
}

/** How a config has the files read. */
export function specFor(files: DumpSpec, config: Config): DumpSpec {
  const { pageSize, oobSize } = config.layouts[0].geometry;
  const spec = { ...files, ...storedForm(config.form) };
  return usesOfPageSizes(spec).length > 0 ? { ...spec, geometry: { pageSize, oobSize } } : spec;
}

function keyOf(spec: DumpSpec): string {
  return JSON.stringify([storedForm(spec), spec.geometry?.pageSize, spec.geometry?.oobSize]);
}

export function isReadAsAsked({ files, spec }: OpenDump, config: Config): boolean {
  return keyOf(spec) === keyOf(specFor(files, config));
}

/** The form is part of the config, so typing, undo and previews all change it. The open dump follows. */
export function followDumpForm() {
  let asked: { dump?: OpenDump; key?: string; controller?: AbortController } = {};

  function follow() {
    const { dump } = useDumpStore.getState();
    const wanted = dump && specFor(dump.files, shownConfig(useDocument.getState()));
    const key = wanted && keyOf(wanted);
    if (dump === asked.dump && key === asked.key) return;
    asked.controller?.abort();
    asked = { dump, key, controller: new AbortController() };
    useDumpStore.setState({ formProblem: undefined });
    if (!wanted || key === keyOf(dump.spec)) return;

    request(
      'reshapeDump',
      { dump: dump.id, ...withoutFiles(wanted) },
      { signal: asked.controller?.signal },
    ).then(
      (reshaped) => useDumpStore.setState({ dump: reshaped }),
      (error) => isCancelled(error) || useDumpStore.setState({ formProblem: messageOf(error) }),
    );
  }

  useDocument.subscribe(follow);
  useDumpStore.subscribe(follow);
}
