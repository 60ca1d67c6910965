import { useMemo } from 'react';
import { checkConfig } from '../../core/layout/check';
import { isBlank, useConfig } from './document';
import { useDump } from './dump';
import { useFiles } from './files';
import { remarksOn, type Remark } from './findings';
import { useResults } from './results';

/** All that there is to say of the dump, the config and the scan, each once. */
export function useRemarks(): Remark[] {
  const config = useConfig();
  const ofConfig = useMemo(() => (isBlank(config) ? [] : checkConfig(config)), [config]);
  const ofScan = useResults((results) => results.exact?.findings) ?? [];
  const ofFiles = useFiles(({ listing }) => listing?.findings) ?? [];
  const all = [
    ...remarksOn(useDump().findings),
    ...ofConfig.map(({ message }): Remark => ({ message, tone: 'warning' })),
    ...remarksOn(ofScan),
    ...remarksOn(ofFiles),
  ];
  return [...new Map(all.map((remark) => [remark.message, remark])).values()];
}
