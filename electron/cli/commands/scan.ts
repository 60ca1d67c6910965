import scan from '../../engine/operations/scan';
import { defineCommand } from '../command';
import { conclude } from '../outcome';

export default defineCommand(scan, {
  summary: 'count clean, corrected, erased and uncorrectable codewords',
  examples: {
    'With a config': 'scan dump.bin -c layout.toml',
    'With a controller preset': 'scan dump.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch4',
    'With a device preset, for a script': 'scan dump.bin -c Volvo_TCAM --json',
  },
  show: ({ map, rescues, ...summary }, workspace, session) => conclude(workspace, summary, session),
});
