import { useMemo, useState } from 'react';
import { verdictKind } from '../../core/ecc/verdict';
import { rawPageSize, verdictsPerPage } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import type { ChipMap } from '../../core/results/chip-map';
import { type CodewordPosition, ownerAt, selectRegions } from '../../core/volume';
import type { OpenDump } from '../../electron/protocol';
import { showCodeword } from '../grid/jumps';
import { useActiveCodeword } from '../paint/brushStore';
import { useCursor } from '../state/cursor';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { reportError } from '../state/notices';
import { type JobOptions, request } from '../state/request';
import { healthOf, rescuesIn, useResults } from '../state/results';
import { useAnswer } from '../state/useRequest';
import { Banner, Button, EmptyState, LinkList, ProgressBar, ToneIcon } from '../ui';

const ROWS_AT_ONCE = 200;

interface Failure extends CodewordPosition {
  readonly block: number;
  readonly partition: string;
}

interface Wanted {
  readonly dump: OpenDump;
  readonly config: Config;
  readonly map: ChipMap;
  readonly most: number;
}

/** The scan's map tells which blocks have failures, so only those are decoded again. */
async function listFailures({ dump, config, map, most }: Wanted, job: JobOptions): Promise<Failure[]> {
  const regions = selectRegions(config, dump.size);
  const failures: Failure[] = [];
  for (let block = 0; block < map.failed.length && failures.length <= most; block++) {
    const region = healthOf(map, block) === 'failed' && ownerAt(regions, block * map.rawBlockSize);
    if (!region) continue;
    const { layout, partition } = region;
    const pageCount = Math.ceil(map.rawBlockSize / rawPageSize(layout.geometry));
    const firstPage = Math.floor((block * map.rawBlockSize) / rawPageSize(layout.geometry));
    const range = { firstPage, pageCount };
    const { verdicts } = await request(
      'readPages',
      { dump: dump.id, layout, range, rescues: rescuesIn(range) },
      job,
    );
    const perPage = verdictsPerPage(layout);
    verdicts.forEach((verdict, index) => {
      if (verdictKind(verdict) !== 'uncorrectable') return;
      const page = firstPage + Math.floor(index / perPage);
      failures.push({ page, codeword: index % perPage, block, partition: partition.name });
    });
  }
  return failures;
}

export function FailureList() {
  const [dump, config] = [useDump(), useConfig()];
  const map = useResults((results) => results.exact && results.map);
  const [most, setMost] = useState(ROWS_AT_ONCE);
  const wanted = useMemo(() => map && { dump, config, map, most }, [dump, config, map, most]);
  const { latest: failures, error } = useAnswer(listFailures, wanted);
  const [page, codeword] = [useCursor(({ cursor }) => cursor.page), useActiveCodeword()];

  if (error) return <Banner tone="danger">{error}</Banner>;
  if (!wanted || !failures) return <ProgressBar label="Listing failed codewords" />;
  if (failures.length === 0)
    return <EmptyState>No codeword outside a bad block is beyond repair.</EmptyState>;
  return (
    <>
      <LinkList
        label="Failed codewords"
        items={failures.slice(0, most)}
        isCurrent={(failure) => failure.page === page && failure.codeword === codeword}
        onOpen={(failure) => showCodeword(failure).catch(reportError)}
      >
        {(failure) => (
          <>
            <ToneIcon tone="danger" />
            <span className="grow">
              Page {failure.page}, codeword {failure.codeword + 1}{' '}
              <span className="link-detail">
                {failure.partition} · block {failure.block}
              </span>
            </span>
          </>
        )}
      </LinkList>
      {failures.length > most && (
        <Button className="list-more" onClick={() => setMost(most + ROWS_AT_ONCE)}>
          List more
        </Button>
      )}
    </>
  );
}
