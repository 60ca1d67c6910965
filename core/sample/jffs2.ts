/** Writes a JFFS2 as Linux would, one change after the other, so that its history stays in the log. */
import { concatUint8Arrays } from 'uint8array-extras';
import { alignUp } from '../binary/bytes';
import { utf8Bytes } from '../binary/text';
import {
  jffs2Crc,
  nodeStart,
  NODETYPE,
  RAW_DIRENT,
  RAW_INODE,
  UNKNOWN_NODE,
} from '../formats/known/jffs2/nodes';

const BYTES_PER_NODE = 4096;
const ROOT_INODE = 1;
const [FOLDER_MODE, FILE_MODE] = [0o40755, 0o100644];

export class Jffs2Writer {
  private readonly nodes: Uint8Array[] = [];
  private readonly inodes = new Map([['', ROOT_INODE]]);
  private lastInode = ROOT_INODE;
  private version = 0;

  constructor(
    /** Seconds since 1970. */
    public time: number,
  ) {}

  /** Makes the file and its folders, or else truncates it first. */
  write(path: string, content: Uint8Array, at = 0): void {
    const isNew = !this.inodes.has(path);
    const ino = this.inodeOf(path, FILE_MODE);
    if (!isNew) this.addInode(ino, FILE_MODE);
    for (let offset = 0; offset < content.length; offset += BYTES_PER_NODE) {
      this.addInode(ino, FILE_MODE, at + offset, content.subarray(offset, offset + BYTES_PER_NODE));
    }
  }

  remove(path: string): void {
    this.addName(path, 0, 0);
    this.inodes.delete(path);
  }

  /** No node crosses the end of an erase block. */
  image(blockSize: number): Uint8Array {
    let end = 0;
    const offsets = this.nodes.map(({ length }) => {
      const offset = end + length > alignUp(end + 1, blockSize) ? alignUp(end, blockSize) : end;
      end = alignUp(offset + length, 4);
      return offset;
    });
    const image = new Uint8Array(end).fill(0xff);
    this.nodes.forEach((node, i) => image.set(node, offsets[i]));
    return image;
  }

  private inodeOf(path: string, mode: number): number {
    let ino = this.inodes.get(path);
    if (ino !== undefined) return ino;
    this.inodes.set(path, (ino = ++this.lastInode));
    this.addInode(ino, mode);
    this.addName(path, ino, mode >> 12);
    return ino;
  }

  private addInode(ino: number, mode: number, offset = 0, data: Uint8Array = new Uint8Array()): void {
    const { time } = this;
    const fields = {
      ...{ ino, mode, offset, version: ++this.version, isize: offset + data.length },
      ...{
        atime: time,
        mtime: time,
        ctime: time,
        csize: data.length,
        dsize: data.length,
        data_crc: jffs2Crc(data),
      },
    };
    this.addNode(NODETYPE.inode, data, (node_crc) => RAW_INODE.encode({ ...fields, node_crc }));
  }

  private addName(path: string, ino: number, type: number): void {
    const slash = path.lastIndexOf('/');
    const [pino, name] = [this.inodeOf(path.slice(0, slash), FOLDER_MODE), utf8Bytes(path.slice(slash + 1))];
    const fields = { pino, ino, type, version: ++this.version, mctime: this.time, nsize: name.length };
    this.addNode(NODETYPE.dirent, name, (node_crc) =>
      RAW_DIRENT.encode({ ...fields, node_crc, name_crc: jffs2Crc(name) }),
    );
  }

  /** Both kinds of header end in two CRCs. That of the header covers all before them. */
  private addNode(type: number, body: Uint8Array, headerWith: (crc: number) => Uint8Array): void {
    const draft = headerWith(0);
    const start = UNKNOWN_NODE.encode({ totlen: draft.length + body.length });
    start.set(nodeStart(type, 'little'));
    const covered = UNKNOWN_NODE.offsetOf('hdr_crc');
    const common = UNKNOWN_NODE.encode({ hdr_crc: jffs2Crc(start.subarray(0, covered)) });
    common.set(start.subarray(0, covered));
    draft.set(common);
    const header = headerWith(jffs2Crc(draft.subarray(0, -8)));
    header.set(common);
    this.nodes.push(concatUint8Arrays([header, body]));
  }
}
