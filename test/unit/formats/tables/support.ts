import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { hasCommand } from '../../../../build/setup/system';
import { Random } from '../../../../core/random';
import { Folder } from '../../engine/support';
import { words } from '../support';

export const hasTools = ['dtc', 'mkimage'].every(hasCommand);

export const noise = (length: number) => Buffer.from(new Random(length).bytes(length));

export const compiled = (nodes: string) =>
  execFileSync('dtc', ['-q', '-I', 'dts'], { input: `/dts-v1/; / { ${nodes} };` });

/** A board whose NAND is one partition. */
export const treeOf = (partition: string, more = '') =>
  compiled(`${more} nand { partitions { ${partition} { reg = <0 0>; }; }; };`);

export function environmentOf(...variables: string[]) {
  const body = Buffer.from(variables.join('\0').padEnd(1020, '\0'));
  return Buffer.concat([words(crc32(body)), body]);
}

function mkimage(files: Record<string, Uint8Array | string>, args: string[]) {
  const folder = new Folder();
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  execFileSync('mkimage', [...args, 'out'], { cwd: folder.root, stdio: 'ignore' });
  const made = folder.read('out');
  rmSync(folder.root, { recursive: true });
  return made;
}

export const uimageOf = (kernel: Uint8Array) =>
  mkimage({ kernel }, ['-A', 'arm', '-T', 'kernel', '-d', 'kernel']);

export function fitOf(kernel: Uint8Array, trees: Uint8Array[], chosen: number, flags: string[]) {
  const each = (node: (i: number) => string) => trees.map((_, i) => node(i)).join('');
  const source = `/dts-v1/; / { description = "boards";
    images {
      kernel { data = /incbin/("kernel"); type = "kernel"; compression = "none"; };
      ${each((i) => `fdt-${i} { data = /incbin/("${i}"); type = "flat_dt"; compression = "none"; };`)}
    };
    configurations { default = "conf-${chosen}"; ${each((i) => `conf-${i} { kernel = "kernel"; fdt = "fdt-${i}"; };`)} };
  };`;
  return mkimage({ kernel, ...trees, 'fit.its': source }, [...flags, '-f', 'fit.its']);
}
