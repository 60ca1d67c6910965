import { saveConfigFile } from '../config-file';
import { inputsOf } from '../jobs/inputs';
import { findTables } from '../jobs/tables';
import { picked, savingOptions } from '../options/output';
import { checkOutputs, type OutputRules } from '../output';
import { resolvePath } from '../paths';
import type { Workspace } from '../workspace/types';
import { defineOperation } from './operation';

/** Naming the config itself as the output asks for it to be changed, so that takes no --force. */
function outputRules(workspace: Workspace, output: string, force = false): OutputRules {
  const { dump, configFile } = workspace;
  const isInPlace =
    configFile !== undefined && resolvePath(configFile, 'read') === resolvePath(output, 'write');
  const inputs = inputsOf(workspace, dump);
  return isInPlace
    ? { force: true, inputs: inputs.filter((input) => input !== configFile) }
    : { force, inputs };
}

/** The partition tables in the corrected data, best first, each with the config that it leads to. */
export default defineOperation({
  reads: 'workspace',
  options: savingOptions('table', 'write CONFIG with the partitions of the best table'),
  async run({ output, pick, force, ...workspace }, context) {
    const { dump, config, configText, configBytes } = workspace;
    const rules = output === undefined ? {} : outputRules(workspace, output, force);
    const [target] = await checkOutputs(output === undefined ? [] : [output], rules);

    const found = await context.job(dump.size, (job) => findTables(job, dump, config));
    const chosen = picked(found.tables, pick);
    if (!chosen || output === undefined || (chosen.isRejected && pick === undefined))
      return { ...found, output: null };
    await saveConfigFile(target, chosen.config, {
      ...rules,
      openedText: configText,
      openedBytes: configBytes,
    });
    return { ...found, output: target };
  },
});
