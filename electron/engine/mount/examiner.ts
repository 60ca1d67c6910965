/** A mount has no pass over the chip, so each block's checksums are checked when it is first read. */
import { outputPageSize, withoutSpare } from '../../../core/layout/layout';
import { LIMITS } from '../../../core/limits';
import type { Testimony } from '../../../core/results/content';
import {
  blocksInMap,
  type CorrectedChip,
  pagesOfBlock,
  overlap,
  type PartitionPlan,
  type Rescue,
} from '../../../core/volume';
import { BlockWitness, ImageWitness, rescueBlock } from '../../../core/witness';

type Failure = Testimony['failures'][number];

export class Examiner {
  chip: CorrectedChip;
  private rescues: readonly Rescue[];
  private readonly plan: PartitionPlan;
  private readonly blocks: ReturnType<typeof blocksInMap>;
  /** By logical block. Null where all holds. */
  private readonly examined = new Map<number, Failure | null>();

  constructor(
    plan: PartitionPlan,
    private readonly chipWith: (rescues: readonly Rescue[]) => CorrectedChip,
    known: readonly Rescue[],
    private readonly rescuing: boolean,
  ) {
    this.plan = { ...plan, layout: withoutSpare(plan.layout) };
    this.blocks = blocksInMap(plan.map);
    this.chip = chipWith((this.rescues = known));
  }

  /** A checksum in a logical block that fails although no codeword does. `chip` then has what could be rescued. */
  failureIn(index: number): Failure | null {
    if (!this.examined.has(index)) this.examine(index);
    return this.examined.get(index) ?? null;
  }

  private examine(index: number): void {
    const block = this.blocks[index];
    let testimony = typeof block === 'number' ? this.hear(block) : undefined;
    if (testimony && this.rescuing && testimony.failures.some(({ ecc }) => ecc !== 'sound')) {
      const search = { depth: 2, budget: LIMITS.rescueEffortEach } as const;
      const { rescues } =
        testimony.imageBytes === undefined
          ? rescueBlock(this.chip, this.plan.layout, testimony.block, search)
          : new ImageWitness(this.chip, this.plan).rescue(testimony.block, testimony.imageBytes, search);
      this.rescues = [...this.rescues, ...rescues].sort((a, b) => a.page - b.page);
      this.chip = this.chipWith(this.rescues);
      testimony = this.hear(testimony.block);
    }
    const { layout } = this.plan;
    const blockSize = outputPageSize(layout) * layout.geometry.pagesPerBlock;
    const failure = testimony?.failures.find(({ ecc }) => ecc !== 'failed') ?? null;
    for (let i = 0; i * blockSize < (testimony?.imageBytes ?? 1); i++) this.examined.set(index + i, failure);
  }

  private hear(block: number): Testimony | undefined {
    const { chip, plan } = this;
    const reader = chip.reader(plan.layout);
    const isInUse = chip.judge(plan.layout).status(block) === 'good';
    const witness = new BlockWitness(chip, plan.layout, () => isInUse);
    const pages = overlap(pagesOfBlock(block, plan.layout.geometry), {
      firstPage: 0,
      pageCount: reader.pageCount,
    });
    if (pages.pageCount === 0) return undefined;
    witness.see(reader.batch({ ...pages, pageCount: 1 }));
    const rest = { firstPage: pages.firstPage + 1, pageCount: witness.wantsMore ? pages.pageCount - 1 : 0 };
    for (const batch of reader.batches(rest)) witness.see(batch);
    const { testimonies, imageStarts } = witness.finish();
    return imageStarts.length > 0 ? new ImageWitness(chip, plan).check(block) : testimonies.at(0);
  }
}
