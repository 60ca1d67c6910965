import { BLOCK_KINDS } from './blocks';
import { CAPTURE_KINDS } from './capture';
import { CHIP_KINDS } from './chip';
import { CONTENT_KINDS } from './content';
import { COMPARISON_KINDS } from './comparison';
import { DECODING_KINDS } from './decoding';
import { EVIDENCE_KINDS } from './evidence';
import { EXTENT_KINDS } from './extent';
import { FILE_SYSTEM_KINDS } from './file-systems';
import { FILE_KINDS } from './files';
import { IMAGE_KINDS } from './image';
import { INPUT_KINDS } from './input';
import { MERGE_KINDS } from './merge';
import { MOUNT_KINDS } from './mount';
import { ORDER_KINDS } from './order';
import { OUTPUT_KINDS } from './output';
import { READ_KINDS } from './reads';
import { SETUP_KINDS } from './setup';
import { TABLE_KINDS } from './tables';
import { VERIFICATION_KINDS } from './verification';

export const KINDS = {
  ...BLOCK_KINDS,
  ...CAPTURE_KINDS,
  ...CHIP_KINDS,
  ...CONTENT_KINDS,
  ...COMPARISON_KINDS,
  ...DECODING_KINDS,
  ...EVIDENCE_KINDS,
  ...EXTENT_KINDS,
  ...FILE_SYSTEM_KINDS,
  ...FILE_KINDS,
  ...IMAGE_KINDS,
  ...INPUT_KINDS,
  ...MERGE_KINDS,
  ...MOUNT_KINDS,
  ...ORDER_KINDS,
  ...OUTPUT_KINDS,
  ...READ_KINDS,
  ...SETUP_KINDS,
  ...TABLE_KINDS,
  ...VERIFICATION_KINDS,
};
