import { closeSync, readSync, writevSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { InputError } from '../../../core/errors';
import type { Answer } from './folder';
import { loadKoffi, loadLibfuse } from './system';
import { MAX_READ, MAX_REQUEST, parseRequest, replyHeader, type Request } from './wire';

// With auto_unmount, libfuse's helper clears the mount away even if we are killed.
const OPTIONS = `ro,nosuid,nodev,auto_unmount,fsname=nandscope,subtype=nandscope,max_read=${MAX_READ}`;

/** A busy reader asks again sooner than a sleeping thread would wake. With one core, waiting would keep it from asking. */
const SPIN_MS = availableParallelism() > 1 ? 0.1 : 0;

const POLLIN = 1;
const F_SETFL = 4;
const F_DUPFD_CLOEXEC = 1030;
const DESCRIPTOR_LEAD = 64;
const O_NONBLOCK = 0o4000;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

/** The kernel's end of one mount. Every call blocks, so it belongs in a thread of its own. */
export class FuseChannel {
  private readonly libc = loadKoffi().load(null);
  private readonly poll = this.libc.func('int poll(void *fds, unsigned long count, int timeout)');
  private readonly message = Buffer.alloc(MAX_REQUEST);
  private readonly fd: number;

  constructor(folder: string) {
    const openChannel = loadLibfuse()?.func('int fuse_open_channel(const char *folder, const char *options)');
    const opened: number = openChannel?.(folder, OPTIONS) ?? -1;
    if (opened < 0) {
      throw new InputError(
        `FUSE refused to mount on ${folder}. Choose a folder of your own; in a container, mounting also needs the SYS_ADMIN capability.`,
      );
    }
    const fcntl = this.libc.func('int fcntl(int fd, int command, ...)');
    // The helper wakes when its socket closes, and unmounts only if the channel is closed by then. Linux releases a
    // killed process's files from the highest number down, so the channel must have a higher one than that socket.
    const raised: number = fcntl(opened, F_DUPFD_CLOEXEC, 'int', opened + DESCRIPTOR_LEAD);
    if (raised >= 0) closeSync(opened);
    this.fd = raised >= 0 ? raised : opened;
    // A request can be withdrawn between poll and read.
    fcntl(this.fd, F_SETFL, 'int', O_NONBLOCK);
  }

  /** The next request, which is valid until the next call. */
  receive(timeoutMs: number): Request | 'idle' | 'unmounted' {
    const wanted = Int32Array.of(this.fd, POLLIN);
    const sleepFrom = performance.now() + SPIN_MS;
    let ready = 0;
    while (ready === 0 && performance.now() < sleepFrom) ready = this.poll(wanted, 1, 0);
    if ((ready || this.poll(wanted, 1, timeoutMs)) <= 0) return 'idle';
    try {
      return parseRequest(this.message.subarray(0, readSync(this.fd, this.message)));
    } catch (error) {
      if (codeOf(error) === 'ENODEV') return 'unmounted';
      if (['EAGAIN', 'EINTR', 'ENOENT'].includes(codeOf(error))) return 'idle';
      throw error;
    }
  }

  reply(request: Request, answer: Answer): void {
    if (answer === undefined) return;
    const parts =
      typeof answer === 'number'
        ? [replyHeader(request, answer, 0)]
        : [replyHeader(request, 0, answer.length), answer];
    try {
      writevSync(this.fd, parts);
    } catch (error) {
      // The reader gave up meanwhile, or the mount is gone, which the next receive will tell.
      if (!['ENOENT', 'ENODEV'].includes(codeOf(error))) throw error;
    }
  }

  close(): void {
    closeSync(this.fd);
  }
}
