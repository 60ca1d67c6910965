import { finding, type Finding } from '../../../core/findings';
import { type SliceContent, sumChecksums, type Testimony } from '../../../core/results/content';
import type { PartitionPlan, Region } from '../../../core/volume';

/** What the checksums in one partition have said. */
export class ContentTally {
  readonly testimonies: Testimony[] = [];
  readonly imageStarts: number[] = [];
  /** The order in which its images were read. */
  imagePlan?: PartitionPlan;

  add({ testimonies, imageStarts }: SliceContent): void {
    this.testimonies.push(...testimonies);
    this.imageStarts.push(...imageStarts);
  }

  get counts() {
    return sumChecksums(this.testimonies);
  }

  /** The ECC has probably put a wrong bit into the data. */
  get hasMiscorrection(): boolean {
    return this.testimonies.some(({ failures }) => failures.some(({ ecc }) => ecc === 'strained'));
  }

  /** One for each cause. In a strict partition, a failed codeword is a finding already. */
  findings({ partition, layout }: Region): Finding[] {
    const failures = this.testimonies
      .flatMap((testimony) => testimony.failures)
      .sort((a, b) => a.page - b.page);
    const causes = new Set(failures.map(({ ecc }) => ecc));
    if (layout.strict) causes.delete('failed');
    return [...causes].map((cause) => {
      const alike = failures.filter(({ ecc }) => ecc === cause);
      const [{ page, ...first }] = alike;
      const count = alike.reduce((sum, each) => sum + each.count, 0);
      const block = Math.floor(page / layout.geometry.pagesPerBlock);
      return finding('checksum-fails', { ...first, count }, { partition: partition.name, block, page });
    });
  }
}
