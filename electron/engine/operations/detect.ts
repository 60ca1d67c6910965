import { finding } from '../../../core/findings';
import { foundCode } from '../../../core/detect/result';
import type { Layout } from '../../../core/layout/model';
import { saveConfigFile } from '../config-file';
import { data, toggle } from '../options/kinds';
import { SIZES } from '../options/opening';
import { under } from '../options/option';
import { picked, savingOptions } from '../options/output';
import { checkOutputs } from '../output';
import { defineOperation } from './operation';

/** The layouts that explain the dump, best first. Each config has its whole form. */
export default defineOperation({
  reads: 'dump',
  options: {
    ...savingOptions('layout', 'write the best layout'),
    presets: toggle('--no-presets', 'use the blind search alone'),
    blind: data(({ z }) => z.boolean()),
    painted: data<Layout>(({ layout }) => layout),
    ...under('Hints:', SIZES),
  },
  async run({ dump, output, pick, force, openFiles, ...request }, context) {
    const rules = { force, inputs: dump.originals };
    const [target] = await checkOutputs(output === undefined ? [] : [output], rules);

    const { detect } = await import('../jobs/detect');
    const detection = await context.job(request.blind === false ? 0 : Infinity, (job) =>
      detect(job, dump, request, context),
    );
    const found = foundCode(detection);
    // A layout that checks nothing is written only on request, lest it be taken for a finding.
    const chosen = found || pick !== undefined ? picked(detection.candidates, pick) : undefined;
    const isWritten = chosen !== undefined && output !== undefined;
    if (isWritten) await saveConfigFile(target, chosen.config, rules);
    const plainLayout = isWritten ? 'written' : detection.candidates.length > 0 ? 'offered' : undefined;
    const geometry = detection.candidates.at(0)?.config.layouts[0].geometry ?? detection.geometry?.geometry;
    const pages = context.reshape(dump, { ...dump.spec, ...detection.candidates.at(0)?.config.form });
    const ofRead = await context.task('examineRead', { dump: pages, geometry, isWritten: found });
    const hasFailed = ofRead?.severity === 'fault';
    const failure = detection.candidates.at(0)?.stillScrambled
      ? finding('still-scrambled', { isWritten })
      : finding('no-code', { plainLayout });
    const findings = [...(ofRead ? [ofRead] : []), ...(found || hasFailed ? [] : [failure])];
    // The notes guess at why nothing was found, and take the read for sound.
    const notes = hasFailed ? [] : detection.notes;
    return { found, ...detection, notes, output: isWritten ? target : null, findings };
  },
});
