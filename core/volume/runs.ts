/** Volumes that are a list of runs over another layer. */
import { firstIndexWhere } from '../input/gaps';
import { type ByteSource, memorySource } from '../source';
import {
  assertWithin,
  cutRun,
  type DecodedRun,
  isVolume,
  type Run,
  type Volume,
  type VolumeShape,
} from './volume';

export interface RunOptions extends Partial<VolumeShape> {
  /** What holes and lost bytes read as: 0 if absent, and FF for flash that was never written. */
  readonly fill?: number;
  /** Gives the whole unit that a decoded run is part of. */
  readonly unpack?: (run: DecodedRun, below: ByteSource) => Uint8Array;
}

class RunVolume implements Volume {
  readonly size: number = 0;
  readonly blockSize: number;
  readonly pageSize: number;
  /** Where each run ends in this volume. */
  private readonly ends: number[] = [];
  /** Small reads mostly stay within one unit. */
  private lastUnit?: { offset: number; bytes: Uint8Array };
  private spareVolume?: Volume;

  constructor(
    readonly below: ByteSource,
    readonly runs: readonly Run[],
    readonly options: RunOptions,
  ) {
    for (const { length } of runs) this.ends.push((this.size += length));
    this.blockSize = options.blockSize ?? 0;
    this.pageSize = options.pageSize ?? 0;
  }

  get spare(): Volume | undefined {
    return (this.spareVolume ??= this.followSpare());
  }

  origin(offset: number, length: number): Run[] {
    assertWithin(this, offset, length);
    const { runs, ends } = this;
    const found: Run[] = [];
    const end = offset + length;
    for (let i = firstIndexWhere(ends, (runEnd) => runEnd > offset), at = offset; at < end; i++) {
      const taken = Math.min(end, ends[i]) - at;
      if (taken > 0) found.push(cutRun(runs[i], at - (ends[i] - runs[i].length), taken));
      at += taken;
    }
    return found;
  }

  read(offset: number, into: Uint8Array): void {
    let at = 0;
    for (const run of this.origin(offset, into.length)) {
      const part = into.subarray(at, (at += run.length));
      if (run.kind === 'copied') this.below.read(run.offset, part);
      else if (run.kind === 'decoded') part.set(this.unitOf(run).subarray(run.skip, run.skip + run.length));
      else part.fill(this.options.fill ?? 0);
    }
  }

  private unitOf(run: DecodedRun): Uint8Array {
    if (this.lastUnit?.offset === run.offset && this.lastUnit.bytes.length >= run.skip + run.length)
      return this.lastUnit.bytes;
    if (!this.options.unpack) throw new Error(`This volume cannot unpack ${run.codec}.`);
    const bytes = this.options.unpack(run, this.below);
    if (run.isUnitBound ? bytes.length < run.skip + run.length : bytes.length !== run.unitLength) {
      throw new RangeError(
        `${run.codec} at ${run.offset} gives ${bytes.length} bytes, not ${run.unitLength}`,
      );
    }
    this.lastUnit = { offset: run.offset, bytes };
    return bytes;
  }

  /** A spare belongs to a page, so only a volume that is made of the pages below has one. */
  private followSpare(): Volume | undefined {
    const { below, pageSize, runs, ends } = this;
    const spare = isVolume(below) && below.pageSize === pageSize ? below.spare : undefined;
    if (!spare) return undefined;
    const scale = (bytes: number) => Math.floor(bytes / pageSize) * spare.pageSize;
    const spareRuns: Run[] = [];
    for (const [i, run] of runs.entries()) {
      if (run.kind === 'decoded' || (ends[i] - run.length) % pageSize !== 0) return undefined;
      const length = scale(run.length);
      if (run.kind !== 'copied') spareRuns.push({ kind: run.kind, length });
      else if (run.offset % pageSize !== 0) return undefined;
      else spareRuns.push({ kind: 'copied', offset: scale(run.offset), length });
    }
    const shape = { pageSize: spare.pageSize, blockSize: scale(this.blockSize) };
    return new RunVolume(spare, spareRuns, { ...shape, fill: 0xff });
  }
}

/** Cheap enough to make one for each file. */
export function runVolume(below: ByteSource, runs: readonly Run[], options: RunOptions = {}): Volume {
  return new RunVolume(below, runs, options);
}

/** What `runVolume` was given for it. */
export function recipeOf(volume: ByteSource): Pick<RunVolume, 'below' | 'runs' | 'options'> {
  if (!(volume instanceof RunVolume)) throw new Error('This volume is not made of runs.');
  return volume;
}

/** Part of a volume, with the same sizes of blocks and pages. */
export function sliceVolume(volume: Volume, offset: number, length = volume.size - offset): Volume {
  assertWithin(volume, offset, length);
  const { blockSize, pageSize } = volume;
  return runVolume(volume, [{ kind: 'copied', offset, length }], { blockSize, pageSize });
}

/** An image with no spare and no ECC. Its health is `unchecked`. */
export function bareVolume(source: ByteSource, shape: Partial<VolumeShape> = {}): Volume {
  return runVolume(source, [{ kind: 'copied', offset: 0, length: source.size }], shape);
}

export function memoryVolume(bytes: Uint8Array, shape?: Partial<VolumeShape>): Volume {
  return bareVolume(memorySource(bytes), shape);
}
