import { unpackUnit } from '../../../../core/formats/compression/units';
import { memoize } from '../../../../core/memoize';
import { openVolume, type Volume, type VolumePlan } from '../../../../core/volume';
import type { TaskContext } from '../context';
import { type Parcel, unpack } from '../parcel';
import type { Content, FileInBatch, Stored } from './types';

const PLANS_KEPT = 4;

export const planIn = memoize(PLANS_KEPT, ({ id }: Parcel<VolumePlan>) => id, unpack<VolumePlan>);

export function openStored({ chip, plan }: Stored, context: TaskContext): Volume {
  return openVolume(context.chip(chip), planIn(plan), unpackUnit);
}

export function contentIn({ batch, entry }: FileInBatch): Content {
  return unpack(batch.contents)[entry - batch.first];
}
