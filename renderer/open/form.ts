import type { Config, DumpForm } from '../../core/layout/model';
import type { DumpFiles, DumpSetup, OpenDump } from '../../electron/protocol';
import { editConfig, shownConfig, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { isCancelled, messageOf, request } from '../state/request';

/** Whether the files can only be put together page by page. */
export function isWoven({ oobFile, join }: DumpFiles): boolean {
  return oobFile !== undefined || join === 'interleave';
}

export function tidyForm({ skip, trailer, swap }: DumpForm = {}): DumpForm {
  return { ...(skip && { skip }), ...(trailer && { trailer }), ...(swap && { swap }) };
}

export function withForm({ form: before, ...config }: Config, changes: DumpForm): Config {
  const form = tidyForm({ ...before, ...changes });
  return Object.keys(form).length > 0 ? { ...config, form } : config;
}

export function setForm(changes: DumpForm, gesture?: unknown) {
  editConfig((config) => withForm(config, changes), gesture);
}

/** How a config has the files read. */
export function setupFor(files: DumpFiles, config: Config): DumpSetup {
  const { pageSize, oobSize } = config.layouts[0].geometry;
  return { files, form: tidyForm(config.form), ...(isWoven(files) && { pageSizes: { pageSize, oobSize } }) };
}

function keyOf({ form, pageSizes }: DumpSetup): string {
  return [form.skip, form.trailer, form.swap, pageSizes?.pageSize, pageSizes?.oobSize].join();
}

export function isReadAsAsked({ setup }: OpenDump, config: Config): boolean {
  return keyOf(setup) === keyOf(setupFor(setup.files, config));
}

/** The form is part of the config, so typing, undo and previews all change it. The open dump follows. */
export function followDumpForm() {
  let asked: { dump?: OpenDump; key?: string; controller?: AbortController } = {};

  function follow() {
    const { dump } = useDumpStore.getState();
    const wanted = dump && setupFor(dump.setup.files, shownConfig(useDocument.getState()));
    const key = wanted && keyOf(wanted);
    if (dump === asked.dump && key === asked.key) return;
    asked.controller?.abort();
    asked = { dump, key, controller: new AbortController() };
    useDumpStore.setState({ formProblem: undefined });
    if (!wanted || key === keyOf(dump.setup)) return;

    const { form, pageSizes } = wanted;
    request('reshapeDump', { dump: dump.id, form, pageSizes }, { signal: asked.controller?.signal }).then(
      (reshaped) => useDumpStore.setState({ dump: reshaped }),
      (error) => isCancelled(error) || useDumpStore.setState({ formProblem: messageOf(error) }),
    );
  }

  useDocument.subscribe(follow);
  useDumpStore.subscribe(follow);
}
