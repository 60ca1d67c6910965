/** Turns user data into a raw image. */
import { InputError } from '../../../../core/errors';
import { formatCount } from '../../../../core/figures';
import { finding, type Finding } from '../../../../core/findings';
import { put } from '../../../../core/image';
import { assertComplete } from '../../../../core/layout/check';
import { outputLayout, outputPageSize, rawPageSize } from '../../../../core/layout/layout';
import type { Range } from '../../../../core/layout/model';
import { subtract } from '../../../../core/layout/ranges';
import { numberedBlocks } from '../../../../core/order/numbers/write';
import type { EncodeResult } from '../../../../core/results/image';
import {
  blocksOf,
  endPage,
  extentOf,
  ownedRegions,
  type Region,
  selectRegions,
  wholePages,
} from '../../../../core/volume';
import { writeWhole } from '../../output/write';
import type { Job } from '../../pool/job';
import type { FileNode } from '../../source';
import type { Stretch } from '../../worker/image';
import { plainImageFindings } from '../findings';
import { inputsOf } from '../inputs';
import { ImageWriter, type Part } from './image-writer';
import { type EncodeRequest, ENDLESS, type Laying, layingAsAsked, layingAsExported } from './laying';
import { provenanceOf } from './provenance';

/** The pages that may take data, in order. Where blocks are numbered, each block comes with its number. */
function* roomIn(region: Region, { skipped }: Laying): Generator<Range & { number?: number }> {
  const { layout } = region;
  const { pagesPerBlock } = layout.geometry;
  const pagesOf = (block: number) => ({ start: block * pagesPerBlock, end: (block + 1) * pagesPerBlock });
  if (!layout.blockNumber)
    return yield* subtract([{ start: region.firstPage, end: endPage(region) }], skipped.map(pagesOf));
  for (const { block, number } of numberedBlocks(layout, blocksOf(region, layout.geometry), skipped))
    yield { ...pagesOf(block), number };
}

/** Deals the data out to the regions, in the order of their blocks. */
function placeData(
  regions: readonly Region[],
  laying: Laying,
  data: FileNode,
): { parts: Part[]; padding: number } {
  const parts: Part[] = [];
  let offset = 0;
  for (const region of regions) {
    const layout = outputLayout(region.layout, laying);
    const [pageSize, { pagesPerBlock }] = [outputPageSize(layout), layout.geometry];
    const stretches: Stretch[] = [];
    parts.push({ layout, stretches, edits: [put(0, data)] });
    for (const { start, end, number } of roomIn(region, laying)) {
      const needed = number === undefined ? Math.ceil((data.size - offset) / pageSize) : pagesPerBlock;
      const pageCount = Math.min(end - start, needed);
      stretches.push({ pages: { firstPage: start, pageCount }, offset, number });
      offset += pageCount * pageSize;
      if (offset >= data.size) return { parts, padding: offset - data.size };
    }
  }
  const room =
    laying.partition === undefined ? "the config's partitions hold" : `partition "${laying.partition}" holds`;
  throw new InputError(
    `${data.name} has ${formatCount(data.size)} bytes, but ${room} only ${formatCount(offset)}. Raise endblock, or shorten the data.`,
  );
}

/** Block numbers count in the layout of the region that they fall in, or else in the first one. */
async function markAll(
  image: ImageWriter,
  regions: readonly Region[],
  bad: readonly number[],
): Promise<number[]> {
  const layoutOf = (block: number) =>
    (
      regions.findLast(({ firstPage, layout }) => firstPage <= block * layout.geometry.pagesPerBlock) ??
      regions[0]
    ).layout;
  const marked: number[] = [];
  for (const layout of new Set(bad.map(layoutOf))) {
    marked.push(
      ...(await image.markBad(
        layout,
        bad.filter((block) => layoutOf(block) === layout),
      )),
    );
  }
  return marked.sort((a, b) => a - b);
}

export async function encode(job: Job, data: FileNode, request: EncodeRequest): Promise<EncodeResult> {
  const { config } = request;
  assertComplete(config);
  const exported = await provenanceOf(data, request);
  const laying = exported ? layingAsExported(request, data, exported) : layingAsAsked(request);
  const { partition } = laying;
  const regions =
    partition === undefined
      ? ownedRegions(selectRegions(config, ENDLESS))
      : selectRegions(config, ENDLESS, [partition]);
  const { parts, padding } = placeData(regions, laying, data);
  const { layout, stretches } = parts[parts.length - 1];
  const lastPage = Math.max(endPage(stretches[stretches.length - 1].pages), laying.endPage ?? 0);
  const extent = {
    start: partition === undefined ? 0 : extentOf(regions[0]).start,
    end: lastPage * rawPageSize(layout.geometry),
  };

  const rules = { force: request.force, inputs: [data, exported?.report, ...inputsOf(request)] };
  return writeWhole([request.output], rules, async (file) => {
    const image = new ImageWriter(job, file, extent);
    await image.write('Encoding', parts);
    await image.fill();
    const badBlocks = await markAll(image, regions, laying.bad);
    const findings: Finding[] = [...(exported?.findings ?? []), ...plainImageFindings(config.form)];
    const place = { file: data.name, partition };
    if (exported) findings.push(finding('encoded-as-exported', { withSpare: exported.withSpare }, place));
    if (badBlocks.length > 0)
      findings.push(finding('marked-bad', { blocks: badBlocks, skipped: laying.skipped.length > 0 }));
    if (padding > 0) findings.push(finding('padded', { bytes: padding }, { file: data.name }));
    const pages = wholePages(regions[0].layout.geometry, image.size).pageCount;
    return { ...(await image.finish()), pages, badBlocks, findings };
  });
}
