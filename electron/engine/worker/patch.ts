/** Tasks that work out what a patch has to write. */
import { InputError } from '../../../core/errors';
import {
  type Edit,
  environmentsIn,
  type Move,
  placeBlocks,
  put,
  replaceVolumes,
  type Room,
  sizeOf,
  ubiVolumesIn,
  type Variable,
  type VolumeContent,
  withVariables,
} from '../../../core/image';
import { LIMITS } from '../../../core/limits';
import type { Change } from '../../../core/results/image';
import { readBytes } from '../../../core/source';
import { health, openVolume, type PartitionPlan, type Volume } from '../../../core/volume';
import { type Die, findDies } from '../../../core/volume/bad-blocks/dies';
import type { OnChip, TaskContext } from './context';
import { opener } from './image';

export interface OnPartition extends OnChip {
  readonly plan: PartitionPlan;
}

export const openPartition = (input: OnPartition, context: TaskContext) =>
  openVolume(context.chip(input), { ...input.plan, layout: input.shared.layout });

export function listUbiVolumes(input: OnPartition, context: TaskContext): VolumeContent['volume'][] {
  return ubiVolumesIn(openPartition(input, context)).map(({ id, name }) => ({ id, name }));
}

/** Each copy is set, since the device falls back on the other when one fails. */
function editEnvironments(volume: Volume, variables: readonly Variable[]) {
  const found = variables.length > 0 ? environmentsIn(volume) : [];
  return found.map((each) => ({ offset: each.offset, bytes: withVariables(volume, each, variables) }));
}

export function editContent(
  input: OnPartition & { partition: string; contents: VolumeContent[]; variables: readonly Variable[] },
  context: TaskContext,
): { edits: Edit[]; changes: Change[] } {
  const { partition, variables } = input;
  const flash = openPartition(input, context);
  const contents = [...input.contents];
  const changes = contents.map(({ volume, content }): Change => ({
    kind: 'volume',
    partition,
    volume: volume.name,
    size: sizeOf(content),
  }));
  const note = (edited: ReturnType<typeof editEnvironments>, volume?: string) =>
    changes.push(
      ...edited.map(({ offset, bytes }): Change => ({
        kind: 'environment',
        partition,
        volume,
        offset,
        size: bytes.length,
      })),
    );

  for (const { volume, id, name } of ubiVolumesIn(flash)) {
    const edited = volume.size <= LIMITS.environmentVolumeBytes ? editEnvironments(volume, variables) : [];
    if (edited.length === 0) continue;
    if (health(volume).ranges.some(({ state }) => state !== 'unchecked')) {
      throw new InputError(
        `Volume "${name}" is damaged, which new checksums would hide. Replace it instead.`,
      );
    }
    const content = readBytes(volume, 0, volume.size);
    for (const { offset, bytes } of edited) content.set(bytes, offset);
    contents.push({ volume: { id, name }, content });
    note(edited, name);
  }
  const twice = contents.find(
    ({ volume }, i) => contents.findIndex((other) => other.volume.id === volume.id) < i,
  );
  if (twice)
    throw new InputError(
      `Two changes fall on volume "${twice.volume.name}". Make one, then patch the result again.`,
    );

  const edited = editEnvironments(flash, variables);
  note(edited);
  const ofVolumes = contents.length > 0 ? replaceVolumes(flash, contents, opener(context)) : [];
  return { edits: [...ofVolumes, ...edited.map(({ offset, bytes }) => put(offset, bytes))], changes };
}

export function findTableDies(input: OnChip, context: TaskContext): Die[] {
  const { layout } = input.shared;
  return layout.badBlockTable ? findDies(context.chip(input).reader(layout), layout.badBlockTable) : [];
}

export function placeOnNewChip(input: OnChip & { room: Room }, context: TaskContext): Move[] {
  return placeBlocks(context.chip(input).volume(input.shared.layout), input.room);
}
