/** From what the user asks to change, to edits of partitions. */
import { InputError } from '../../../../core/errors';
import { formatCount } from '../../../../core/figures';
import type { Finding } from '../../../../core/findings';
import { type Edit, put, type Variable, type VolumeContent } from '../../../../core/image';
import type { Change, Replacement } from '../../../../core/results/image';
import {
  type OrderedRegion,
  partitionPlan,
  type PartitionPlan,
  partitionSize,
  type Region,
} from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { ImageRequest } from '../../requests';
import type { Dump, FileNode } from '../../source';
import { shareLayout } from '../../worker/shared-layout';
import { innermostRegions } from '../coverage';
import { orderRegions } from '../plan';
import { decodableRegions } from '../scan';
import { provenanceOf, type ProvenanceOptions, reportRefusal } from './provenance';

export interface ChangeRequest extends ImageRequest, ProvenanceOptions {
  readonly replacements: readonly (Pick<Replacement, 'name'> & { readonly file: FileNode })[];
  readonly variables: readonly Variable[];
}

export interface EditedPartition {
  readonly region: OrderedRegion;
  readonly plan: PartitionPlan;
  readonly edits: readonly Edit[];
  /** Its bad and reserved blocks. */
  readonly unsound: readonly number[];
  readonly changes: readonly Change[];
  readonly findings: readonly Finding[];
}

export class ChangePlanner {
  private readonly regions: Region[];

  constructor(
    private readonly job: Job,
    private readonly dump: Dump,
    private readonly request: ChangeRequest,
  ) {
    this.regions = decodableRegions(dump, request.config);
  }

  async plan(): Promise<EditedPartition[]> {
    const { replacements, variables } = this.request;
    const edited: EditedPartition[] = [];
    const ofVolumes = replacements.filter(({ name }) => !this.named(name));
    for (const { name, file } of replacements) {
      const region = this.named(name);
      if (region) edited.push(await this.replace(region, file));
    }
    if (ofVolumes.length + variables.length > 0)
      edited.push(...(await this.editContent(ofVolumes, variables)));
    return edited;
  }

  private named = (name: string) => this.regions.find(({ partition }) => partition.name === name);

  private async ordered(region: Region, badBlocks = this.request.badBlocks): Promise<OrderedRegion> {
    return (await orderRegions(this.job, this.dump, { config: this.request.config, badBlocks }, [region]))[0];
  }

  private async unsoundIn(region: Region): Promise<number[]> {
    const { unused } = (await this.ordered(region, 'skip')).order;
    return unused.filter(({ why }) => why === 'bad' || why === 'reserved').map(({ block }) => block);
  }

  private onChip(plan: PartitionPlan) {
    return {
      dump: this.dump,
      shared: shareLayout(plan.layout),
      overrides: this.request.config.blockOverrides,
      plan,
    };
  }

  private async replace(bounds: Region, file: FileNode): Promise<EditedPartition> {
    const { name } = bounds.partition;
    const [exported, unsound] = [await provenanceOf(file, this.request), await this.unsoundIn(bounds)];
    const isOfThisChip = exported?.partition.name === name && exported.unsound.join() === unsound.join();
    if (exported?.scheme === 'keep' && exported.unsound.length > 0 && !isOfThisChip) {
      throw reportRefusal(
        file,
        `keeps other bad blocks than "${name}" has. Export it with --bad-blocks skip`,
      );
    }
    const asExported =
      isOfThisChip && (exported.scheme === 'keep' || exported.scheme === 'skip')
        ? exported.scheme
        : undefined;
    const region = await this.ordered(bounds, asExported);
    const plan = partitionPlan(region, exported ?? this.request);
    const room = partitionSize(plan);
    if (file.size > room) {
      const without = region.order.unused.length > 0 ? ' in its good blocks' : '';
      throw new InputError(
        `${file.name} has ${formatCount(file.size)} bytes, but partition "${name}" holds only ${formatCount(room)}${without}.`,
      );
    }
    const edits = [{ offset: 0, length: room }, put(0, file)];
    const changes = [{ kind: 'partition', partition: name, size: file.size } as const];
    return { region, plan, edits, unsound, changes, findings: exported?.findings ?? [] };
  }

  private async editContent(replacements: ChangeRequest['replacements'], variables: readonly Variable[]) {
    const innermost = innermostRegions(this.regions);
    const surveyed = [];
    for (const region of await orderRegions(this.job, this.dump, this.request, innermost)) {
      const plan = partitionPlan(region);
      const volumes = await this.job.task('listUbiVolumes', this.onChip(plan));
      surveyed.push({ region, plan, volumes, contents: [] as VolumeContent[] });
    }

    const volumes = surveyed.flatMap((home) =>
      home.volumes.map((volume) => ({ home, volume, path: `${home.region.partition.name}/${volume.name}` })),
    );
    for (const { name, file } of replacements) {
      const [found, ...others] = volumes.filter(({ volume, path }) => name === path || name === volume.name);
      if (!found || others.length > 0) {
        const known = [
          ...this.regions.map(({ partition }) => partition.name),
          ...volumes.map(({ path }) => path),
        ];
        const cause = found
          ? `Several UBI volumes are named "${name}"`
          : `No partition or UBI volume is named "${name}"`;
        throw new InputError(`${cause}. There are: ${known.join(', ')}.`);
      }
      found.home.contents.push({ volume: found.volume, content: file });
    }

    const edited: EditedPartition[] = [];
    for (const { region, plan, contents } of surveyed) {
      if (contents.length + variables.length === 0) continue;
      const asked = { ...this.onChip(plan), partition: region.partition.name, contents, variables };
      const { edits, changes } = await this.job.task('editContent', asked);
      if (changes.length > 0)
        edited.push({ region, plan, edits, changes, unsound: await this.unsoundIn(region), findings: [] });
    }
    if (
      variables.length > 0 &&
      !edited.some(({ changes }) => changes.some(({ kind }) => kind === 'environment'))
    ) {
      throw new InputError('No block or UBI volume starts with a U-Boot environment whose CRC holds.');
    }
    return edited;
  }
}
