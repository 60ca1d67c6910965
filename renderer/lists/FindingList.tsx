import { rawBlockSize, rawPageSize } from '../../core/layout/layout';
import { extentOf, selectRegions } from '../../core/volume';
import { shownConfig, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import type { Remark } from '../state/findings';
import { showDumpBytes } from '../state/places';
import { currentLayout, selectPartition } from '../state/selection';
import { LinkList, ToneIcon } from '../ui';

/** Goes to the finding's page, or else its block, or else its partition. One on the whole dump leads to its start. */
function showPlace({ place: { partition, layout, block, page } = {} }: Remark) {
  const regions = selectRegions(shownConfig(useDocument.getState()), useDumpStore.getState().dump?.size ?? 0);
  const region =
    regions.find((each) => each.partition.name === partition) ??
    regions.find((each) => each.layout.name === layout);
  if (region) selectPartition(region.partition.name);
  const { geometry } = currentLayout();
  if (page !== undefined) showDumpBytes(page * rawPageSize(geometry));
  else if (block !== undefined) showDumpBytes(block * rawBlockSize(geometry));
  else showDumpBytes(region?.pageCount ? extentOf(region).start : 0);
}

function describePlace({ partition, volume, block, page }: Remark['place'] = {}): string {
  const numbers = Object.entries({ block, page }).filter(([, number]) => number !== undefined);
  return [partition, volume, ...numbers.map((pair) => pair.join(' '))].filter(Boolean).join(' · ');
}

export function FindingList({ remarks }: { remarks: readonly Remark[] }) {
  return (
    <LinkList label="Findings" items={remarks} onOpen={showPlace}>
      {({ tone, message, place }) => (
        <>
          <ToneIcon tone={tone} />
          <span className="grow">
            {message} <span className="link-detail">{describePlace(place)}</span>
          </span>
        </>
      )}
    </LinkList>
  );
}
