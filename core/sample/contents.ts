/** What the sample chip holds: the firmware of a made-up weather station, in real formats. */
import { concatUint8Arrays } from 'uint8array-extras';
import { crc32 } from '../binary/crc';
import { utf8Bytes } from '../binary/text';
import { IH_MAGIC, LEGACY_IMG_HDR } from '../formats/known/uimage';
import type { Random } from '../random';
import { Jffs2Writer } from './jffs2';

const KiB = 1024;
const BUILD_TIME = 1_700_000_000;

const README = `This is nandscope's sample dump: the flash chip of a made-up weather station.

If you can read this in the corrected data, the layout is right. Some things to try:
  - Detect finds the layout from the bytes alone.
  - Move the edge of a parity range by one byte, and watch its codewords fail. Then undo.
  - Look for partition tables. The U-Boot environment names six partitions.
  - Search for "storm". The log has aged most, so its flips are easy to spot.
  - Export or mount. rootfs is a tar archive: "tar tf rootfs.bin" lists it.
  - Extract the files. "data" holds a deleted one, and one that lost its middle to a bad block.
`;

const BOOT_STRINGS = [
  'Weather station boot loader',
  'NAND:  %u MiB, %u-byte pages',
  'Hit any key to stop autoboot: %d',
  'Bad block at 0x%08x, skipping',
  'Starting kernel ...',
];

const LOG_EVENTS = [
  'sensord: reading stored',
  'sensord: rain gauge tipped',
  'uplink: report sent',
  'uplink: no answer, will retry',
  'power: battery charging',
  'sensord: gust recorded',
  'alert: pressure falling fast, storm warning raised',
];

/** Words with the statistics of ARM code, and some strings after them. */
function program(random: Random, size: number, strings: readonly string[]): Uint8Array {
  const opcodes = [0xe59, 0xe58, 0xe1a, 0xe3a, 0xe28, 0xe35, 0xeb0, 0x0a0, 0xe92];
  const bytes = new Uint8Array(size);
  const tail = utf8Bytes(strings.map((string) => `${string}\n\0`).join(''));
  const words = new DataView(bytes.buffer);
  for (let at = 0; at + 4 <= size - tail.length; at += 4) {
    words.setUint32(at, (random.pick(opcodes) << 20) | (random.uint32() & 0x770ff), true);
  }
  bytes.set(tail, size - tail.length);
  return bytes;
}

export function bootLoader(random: Random): Uint8Array {
  const banner = utf8Bytes(`${README}\0`);
  const bytes = program(random, 330 * KiB, BOOT_STRINGS);
  bytes.set(banner);
  return bytes;
}

export function environment(mtdparts: string, size: number): Uint8Array {
  const variables = [
    'baudrate=115200',
    'bootargs=console=ttyS0,115200',
    'bootcmd=nand read 0x80008000 kernel; bootm 0x80008000',
    'bootdelay=2',
    'mtdids=nand0=nand0',
    `mtdparts=mtdparts=${mtdparts}`,
  ];
  const bytes = new Uint8Array(size).fill(0xff);
  bytes.set(utf8Bytes(`${variables.join('\0')}\0\0`), 4);
  new DataView(bytes.buffer).setUint32(0, crc32(bytes.subarray(4)), true);
  return bytes;
}

/** A uImage. Its body is noise, as a compressed kernel would be. */
export function kernelImage(random: Random): Uint8Array {
  const body = random.bytes(1400 * KiB);
  const linuxArmKernel = { ih_os: 5, ih_arch: 2, ih_type: 2, ih_load: 0x80008000, ih_ep: 0x80008000 };
  const header = {
    ...linuxArmKernel,
    ih_magic: IH_MAGIC,
    ih_time: BUILD_TIME,
    ih_size: body.length,
    ih_dcrc: crc32(body),
    ih_name: 'Weather station kernel',
  };
  const ih_hcrc = crc32(LEGACY_IMG_HDR.encode(header));
  return concatUint8Arrays([LEGACY_IMG_HDR.encode({ ...header, ih_hcrc }), body]);
}

function lines(count: number, secondsApart: number, line: (time: string) => string): Uint8Array {
  const timeOf = (i: number) => new Date((BUILD_TIME + i * secondsApart) * 1000).toISOString().slice(0, 19);
  return utf8Bytes(Array.from({ length: count }, (_, i) => `${line(timeOf(i))}\n`).join(''));
}

function readings(random: Random, count: number): Uint8Array {
  const measured = () => [(40 + random.below(160)) / 10, 45 + random.below(50), 990 + random.below(40)];
  return lines(count, 600, (time) => [time, ...measured()].join(','));
}

/** A bitmap of a sun in a blue sky. */
function skyPicture(): Uint8Array {
  const [width, height, headerBytes] = [160, 100, 54];
  const picture = new Uint8Array(headerBytes + 3 * width * height);
  picture.set(utf8Bytes('BM'));
  const [infoBytes, planesAndDepth] = [40, 1 | (24 << 16)];
  [picture.length, 0, headerBytes, infoBytes, width, height, planesAndDepth].forEach((value, i) =>
    new DataView(picture.buffer).setUint32(2 + 4 * i, value, true),
  );
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const isSun = Math.hypot(x - 115, y - 68) < 16;
    const isHill = y < 22 + 8 * Math.sin(x / 22);
    picture.set(
      isHill ? [70, 140, 60] : isSun ? [90, 220, 255] : [250, 220 - y, 190 - y * 1.3],
      headerBytes + 3 * pixel,
    );
  }
  return picture;
}

/** A JFFS2 that has been lived on. Its third block holds nothing but a part of the readings. */
export function dataFileSystem(random: Random, blockSize: number): Uint8Array {
  const day = 24 * 60 * 60;
  const writer = new Jffs2Writer(BUILD_TIME);
  writer.write('/README.txt', utf8Bytes(README));
  writer.write('/etc/hostname', utf8Bytes('weather-station\n'));
  writer.write('/etc/uplink.conf', utf8Bytes('server = reports.example\nretries = 3\n'));
  writer.write('/etc/old-wifi.conf', utf8Bytes('ssid=workshop\npsk=cumulus-42\n'));
  writer.write('/camera/sky.bmp', skyPicture());
  writer.write('/var/readings.csv', readings(random, 12_000));
  writer.time += 30 * day;
  writer.write('/etc/uplink.conf', utf8Bytes('server = backup.example\nretries = 10\n'));
  writer.write('/etc/wifi.conf', utf8Bytes('ssid=hilltop\npsk=nimbus-77\n'));
  writer.remove('/etc/old-wifi.conf');
  return writer.image(blockSize);
}

export function rootArchive(random: Random): Uint8Array {
  return tar({
    'README.txt': utf8Bytes(README),
    'etc/hostname': utf8Bytes('weather-station\n'),
    'etc/station.conf': utf8Bytes(
      'interval = 600\nunits = metric\ncolumns = time,celsius,humidity,hectopascal\n',
    ),
    'bin/sensord': program(random, 520 * KiB, LOG_EVENTS),
    'var/readings.csv': readings(random, 30_000),
  });
}

export function systemLog(random: Random): Uint8Array {
  return lines(22_000, 97, (time) => `${time} [${100 + random.below(900)}] ${random.pick(LOG_EVENTS)}`);
}

function tar(files: Readonly<Record<string, Uint8Array>>): Uint8Array {
  const record = 512;
  const sizeOf = (content: Uint8Array) => record + Math.ceil(content.length / record) * record;
  const archive = new Uint8Array(Object.values(files).reduce((sum, file) => sum + sizeOf(file), 2 * record));
  let at = 0;
  for (const [name, content] of Object.entries(files)) {
    const header = archive.subarray(at, at + record);
    const octal = (value: number, digits: number) => `${value.toString(8).padStart(digits, '0')}\0`;
    const numbers = [
      octal(0o644, 7),
      octal(0, 7),
      octal(0, 7),
      octal(content.length, 11),
      octal(BUILD_TIME, 11),
    ];
    header.set(utf8Bytes(name));
    // The checksum counts its own field as blanks. "0" is an ordinary file.
    header.set(utf8Bytes(`${numbers.join('')}${' '.repeat(8)}0`), 100);
    header.set(utf8Bytes('ustar\x0000'), 257);
    const checksum = header.reduce((sum, byte) => sum + byte, 0);
    header.set(utf8Bytes(octal(checksum, 6)), 148);
    archive.set(content, at + record);
    at += sizeOf(content);
  }
  return archive;
}
