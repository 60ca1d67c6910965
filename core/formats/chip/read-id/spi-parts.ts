/**
 * SPI NAND, whose device codes are each maker's own and follow no rule. The figures are those of the SPI NAND drivers
 * of Linux 6.12 and U-Boot 2026.10.
 */
import type { Family } from './parts';

// prettier-ignore
export const SPI_FAMILIES: Readonly<Record<string, readonly Family[]>> = {
  ATO: [
    { page: [2048, 64], blocks: 1024, ecc: [1], models: { '9b 12': 'ATO25D1GA' } },
  ],
  'Alliance Memory': [
    { page: [2048, 128], blocks: 4096, ecc: [4], models: { '52 2f': 'AS5F34G04SND' } },
  ],
  ESMT: [
    { page: [2048, 64], blocks: 1024, ecc: [1], models: { 'c8 01 7f': 'F50L1G41LB', 'c8 11 7f': 'F50D1G41LB' } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: { 'c8 51 7f': 'F50D2G41KA' } },
  ],
  Foresee: [
    { page: [2048, 64], blocks: 1024, ecc: [1], models: { 'cd 71 71': 'F35SQA001G' } },
    { page: [2048, 64], blocks: 2048, ecc: [1], models: { 'cd 72 72': 'F35SQA002G' } },
  ],
  'Fudan Micro': [
    { page: [2048, 64], blocks: 1024, ecc: [1], models: { 'a1 e4': 'FM25S01A' } },
  ],
  GigaDevice: [
    { page: [2048, 64], blocks: 1024, ecc: [4], models: { 'c8 21': 'GD5F1GQ5RExxH', 'c8 c9': 'GD5F1GQ4RExxH' } },
    { page: [2048, 64], blocks: 1024, ecc: [8], models: { 'c8 f1': 'GD5F1GQ4xA' } },
    { page: [2048, 64], blocks: 2048, ecc: [4], models: { 'c8 22': 'GD5F2GQ5xExxH' } },
    { page: [2048, 64], blocks: 2048, ecc: [8], models: { 'c8 f2': 'GD5F2GQ4xA' } },
    { page: [2048, 64], blocks: 4096, ecc: [8], models: { 'c8 f4': 'GD5F4GQ4xA' } },
    { page: [2048, 128], blocks: 1024, ecc: [4], models: { 'c8 51': 'GD5F1GQ5UExxG', 'c8 41': 'GD5F1GQ5RExxG' } },
    { page: [2048, 128], blocks: 1024, ecc: [8], models: {
      'c8 d1': 'GD5F1GQ4UExxG', 'c8 c1': 'GD5F1GQ4RExxG', 'c8 b1 48': 'GD5F1GQ4UFxxG', 'c8 91': 'GD5F1GM7UExxG',
      'c8 81': 'GD5F1GM7RExxG', 'c8 91 01': 'GD5F1GM9UExxG', 'c8 81 01': 'GD5F1GM9RExxG',
    } },
    { page: [2048, 128], blocks: 2048, ecc: [4], models: { 'c8 52': 'GD5F2GQ5UExxG', 'c8 42': 'GD5F2GQ5RExxG' } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: {
      'c8 d2': 'GD5F2GQ4UExxG', 'c8 c2': 'GD5F2GQ4RExxG', 'c8 92': 'GD5F2GM7UExxG', 'c8 82': 'GD5F2GM7RExxG',
    } },
    { page: [2048, 128], blocks: 4096, ecc: [4], models: { 'c8 55': 'GD5F4GQ6UExxG', 'c8 45': 'GD5F4GQ6RExxG' } },
    { page: [2048, 128], blocks: 4096, ecc: [8], models: { 'c8 95': 'GD5F4GM8UExxG', 'c8 85': 'GD5F4GM8RExxG' } },
    { page: [4096, 256], blocks: 2048, ecc: [8], models: { 'c8 a4 68': 'GD5F4GQ4RC', 'c8 b4 68': 'GD5F4GQ4UC' } },
  ],
  Macronix: [
    { page: [2048, 64], blocks: 1024, ecc: [4], models: {
      'c2 12': 'MX35LF1GE4AB', 'c2 90': 'MX35UF1G14AC', 'c2 92 01': 'MX35UF1GE4AC',
    } },
    { page: [2048, 64], blocks: 1024, ecc: [8], models: { 'c2 1e': 'MX31LF1GE4BC', 'c2 9e': 'MX31UF1GE4BC' } },
    { page: [2048, 64], blocks: 2048, ecc: [4], models: {
      'c2 22': 'MX35LF2GE4AB', 'c2 20': 'MX35LF2G14AC', 'c2 a0': 'MX35UF2G14AC', 'c2 a2 01': 'MX35UF2GE4AC',
    } },
    { page: [2048, 64], blocks: 2048, ecc: [8], models: {
      'c2 26 03': 'MX35LF2GE4AD', 'c2 2e': 'MX31LF2GE4BC', 'c2 ae': 'MX31UF2GE4BC',
    } },
    { page: [2048, 128], blocks: 1024, ecc: [8], models: {
      'c2 14 03': 'MX35LF1G24AD', 'c2 94 03': 'MX35UF1G24AD', 'c2 96 03': 'MX35UF1GE4AD',
    } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: {
      'c2 24 03': 'MX35LF2G24AD', 'c2 64 03': 'MX35LF2G24AD-Z4I8', 'c2 a4 03': 'MX35UF2G24AD', 'c2 e4 03': 'MX35UF2G24AD-Z4I8',
      'c2 a6 03': 'MX35UF2GE4AD',
    } },
    { page: [4096, 128], blocks: 2048, ecc: [8], models: { 'c2 37 03': 'MX35LF4GE4AD' } },
    { page: [4096, 256], blocks: 2048, ecc: [8], models: {
      'c2 35 03': 'MX35LF4G24AD', 'c2 75 03': 'MX35LF4G24AD-Z4I8', 'c2 b5 03': 'MX35UF4G24AD', 'c2 f5 03': 'MX35UF4G24AD-Z4I8',
      'c2 b7 03': 'MX35UF4GE4AD',
    } },
  ],
  Micron: [
    { page: [2048, 64], blocks: 2048, ecc: [4], models: { '2c 9f': 'MT29F2G01AAAED' } },
    { page: [2048, 128], blocks: 1024, ecc: [8], models: { '2c 14': 'MT29F1G01ABAFD', '2c 15': 'MT29F1G01ABBFD' } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: { '2c 24': 'MT29F2G01ABAGD', '2c 25': 'MT29F2G01ABBGD' } },
    { page: [2048, 128], blocks: 4096, ecc: [8], models: { '2c 36': 'MT29F4G01ADAGD' } },
    { page: [4096, 256], blocks: 2048, ecc: [8], models: { '2c 34': 'MT29F4G01ABAFD', '2c 35': 'MT29F4G01ABBFD' } },
    { page: [4096, 256], blocks: 4096, ecc: [8], models: { '2c 46': 'MT29F8G01ADAFD', '2c 47': 'MT29F8G01ADBFD' } },
  ],
  Paragon: [
    { page: [2048, 128], blocks: 1024, ecc: [8], models: { 'a1 e1': 'PN26G01A' } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: { 'a1 e2': 'PN26G02A' } },
  ],
  SkyHigh: [
    { page: [2048, 64], blocks: 1024, models: { '01 15': 'S35ML01G301' } },
    { page: [2048, 128], blocks: 1024, models: { '01 14': 'S35ML01G300' } },
    { page: [2048, 128], blocks: 2048, models: { '01 25': 'S35ML02G300' } },
    { page: [2048, 128], blocks: 4096, models: { '01 35': 'S35ML04G300' } },
  ],
  Toshiba: [
    { page: [2048, 128], blocks: 1024, ecc: [8], models: {
      '98 c2': 'TC58CVG0S3HRAIG', '98 b2': 'TC58CYG0S3HRAIG', '98 e2': 'TC58CVG0S3HRAIJ', '98 d2': 'TC58CYG0S3HRAIJ',
    } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: {
      '98 cb': 'TC58CVG1S3HRAIG', '98 bb': 'TC58CYG1S3HRAIG', '98 eb': 'TC58CVG1S3HRAIJ', '98 db': 'TC58CYG1S3HRAIJ',
    } },
    { page: [4096, 256], blocks: 2048, ecc: [8], models: {
      '98 cd': 'TC58CVG2S0HRAIG', '98 bd': 'TC58CYG2S0HRAIG', '98 ed': 'TC58CVG2S0HRAIJ', '98 dd': 'TC58CYG2S0HRAIJ',
    } },
    { page: [4096, 256], blocks: 4096, ecc: [8], models: { '98 e4': 'TH58CVG3S0HRAIJ', '98 d4': 'TH58CYG3S0HRAIJ' } },
  ],
  Winbond: [
    { page: [2048, 64], blocks: 512, ecc: [1], models: { 'ef ba 20': 'W25N512GW' } },
    { page: [2048, 64], blocks: 1024, ecc: [1], models: {
      'ef aa 21': 'W25N01GV', 'ef bc 21': 'W25N01JW', 'ef ba 21': 'W25N01GW',
    } },
    { page: [2048, 64], blocks: 2048, ecc: [1], models: { 'ef ab 21': 'W25M02GV', 'ef bf 22': 'W25N02JW' } },
    { page: [2048, 96], blocks: 1024, ecc: [4], models: { 'ef ae 21': 'W25N01KV' } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: { 'ef aa 22': 'W25N02KV', 'ef ba 22': 'W25N02KW' } },
    { page: [2048, 128], blocks: 4096, ecc: [8], models: { 'ef aa 23': 'W25N04KV', 'ef ba 23': 'W25N04KW' } },
    { page: [4096, 128], blocks: 512, ecc: [1], models: { 'ef dc 21': 'W35N01JW' } },
    { page: [4096, 128], blocks: 1024, ecc: [1], models: { 'ef df 22': 'W35N02JW' } },
    { page: [4096, 128], blocks: 2048, ecc: [1], models: { 'ef df 23': 'W35N04JW' } },
  ],
  XTX: [
    { page: [2048, 64], blocks: 1024, ecc: [8], models: { '0b e1': 'XT26G01A' } },
    { page: [2048, 64], blocks: 2048, ecc: [8], models: { '0b e2': 'XT26G02A' } },
    { page: [2048, 64], pagesPerBlock: 128, blocks: 2048, ecc: [8], models: { '0b e3': 'XT26G04A' } },
    { page: [2048, 128], blocks: 1024, ecc: [8], models: {
      '0b 31': 'XT26G01D', '0b 34': 'XT26G11D', '0b 51': 'XT26Q01D',
    } },
    { page: [2048, 128], blocks: 2048, ecc: [8], models: {
      '0b 32': 'XT26G02D', '0b 35': 'XT26G12D', '0b 52': 'XT26Q02D',
    } },
    { page: [4096, 256], blocks: 2048, ecc: [8], models: { '0b 33': 'XT26G04D', '0b 53': 'XT26Q04D' } },
  ],
};
