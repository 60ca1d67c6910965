import type { Format } from '../model/format';
import type { TableFormat } from '../model/table';
import { androidBoot } from './android-boot';
import { bcm47xxNvram, trx } from './bcm47xx';
import { bcm963xxNvram } from './bcm963xx-nvram';
import { cpio } from './cpio';
import { cramfs } from './cramfs';
import { deviceTree } from './device-tree';
import { efs } from './efs';
import { elf } from './elf';
import { environment } from './environment';
import { etfs } from './etfs';
import { ext } from './ext';
import { fat } from './fat';
import { fcb } from './fcb';
import { fit } from './fit';
import { gpt } from './gpt';
import { jffs2 } from './jffs2';
import { mbr } from './mbr';
import { mediatekPmt } from './mediatek-pmt';
import { mibib } from './mibib';
import { mtdparts } from './mtdparts';
import { packedKernel } from './packed-kernel';
import { qnxIfs } from './qnx';
import { redboot } from './redboot';
import { sercomm } from './sercomm';
import { qnx6 } from './qnx6';
import { squashfs } from './squashfs';
import { gzip, lzma, xz, zstd } from './streams';
import { tar } from './tar';
import { ubi } from './ubi';
import { ubifs } from './ubifs';
import { uimage } from './uimage';
import { yaffs2 } from './yaffs2';
import { zimage } from './zimage';

/** The first that recognises some content names it. So a FIT stands before a device tree, and weak marks come last. */
export const FORMATS: readonly Format[] = [
  ubi,
  ubifs,
  squashfs,
  cramfs,
  uimage,
  zimage,
  androidBoot,
  trx,
  bcm47xxNvram,
  mibib,
  qnxIfs,
  qnx6,
  efs,
  elf,
  gzip,
  xz,
  zstd,
  lzma,
  cpio,
  tar,
  fat,
  mbr,
  ext,
  fit,
  deviceTree,
  fcb,
  environment,
  jffs2,
  yaffs2,
  etfs,
  mtdparts,
  packedKernel,
  bcm963xxNvram,
  gpt,
  mediatekPmt,
  redboot,
  sercomm,
];

export const TABLE_FORMATS: readonly TableFormat[] = FORMATS.flatMap(({ table }) => table ?? []);
