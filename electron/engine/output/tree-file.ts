import { closeSync, ftruncateSync, futimesSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { writeError } from './errors';

const [OWNER_READ_WRITE, PERMISSION_BITS] = [0o600, 0o777];
/** A flash file system's units are small, and each write costs a system call. */
const gathered = new Uint8Array(256 * 1024);

/** The trees of an extraction, as `PendingTrees` gives them. */
export interface TreeTarget {
  readonly path: string;
  readonly temporary: string;
  readonly permissions: number;
}

/** One extracted file. A thread writes one at a time. It never gets a set-uid bit, nor another owner. */
export class TreeFile {
  private readonly descriptor: number;
  private position = 0;
  private pending = 0;
  private endsInHole = false;

  constructor(
    private readonly target: TreeTarget,
    private readonly name: string,
    private readonly attributes: { mode: number; mtime: number },
  ) {
    const mode = (attributes.mode & PERMISSION_BITS & target.permissions) | OWNER_READ_WRITE;
    this.descriptor = this.guarded(() => openSync(join(target.temporary, name), 'w', mode));
  }

  /** A number stands for that many zeros, which stay a hole. */
  add(piece: Uint8Array | number): void {
    this.endsInHole = typeof piece === 'number';
    if (typeof piece === 'number' || this.pending + piece.length > gathered.length) this.flush();
    if (typeof piece === 'number') this.position += piece;
    else if (piece.length > gathered.length / 4 && this.pending === 0) this.write(piece);
    else if (piece.length > gathered.length) this.write(piece);
    else {
      gathered.set(piece, this.pending);
      this.pending += piece.length;
    }
  }

  close(keep: boolean): void {
    try {
      if (keep) this.finish();
    } finally {
      closeSync(this.descriptor);
    }
    if (!keep) this.guarded(() => unlinkSync(join(this.target.temporary, this.name)));
  }

  private finish(): void {
    this.flush();
    const { mtime } = this.attributes;
    if (this.endsInHole) this.guarded(() => ftruncateSync(this.descriptor, this.position));
    if (mtime > 0) this.guarded(() => futimesSync(this.descriptor, mtime, mtime));
  }

  private flush(): void {
    this.write(gathered.subarray(0, this.pending));
    this.pending = 0;
  }

  private write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += this.guarded(() =>
        writeSync(this.descriptor, bytes, done, bytes.length - done, this.position + done),
      );
    }
    this.position += bytes.length;
  }

  private guarded<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw writeError(join(this.target.path, this.name), error);
    }
  }
}
