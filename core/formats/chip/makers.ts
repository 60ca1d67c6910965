export const MAKER = {
  amd: 0x01,
  fujitsu: 0x04,
  renesas: 0x07,
  st: 0x20,
  micron: 0x2c,
  sandisk: 0x45,
  national: 0x8f,
  toshiba: 0x98,
  hynix: 0xad,
  esmt: 0xc8,
  samsung: 0xec,
} as const;

const NAMES: Readonly<Record<number, string>> = {
  [MAKER.amd]: 'AMD/Spansion',
  [MAKER.fujitsu]: 'Fujitsu',
  [MAKER.renesas]: 'Renesas',
  0x0b: 'XTX',
  [MAKER.st]: 'ST',
  [MAKER.micron]: 'Micron',
  [MAKER.sandisk]: 'SanDisk',
  0x52: 'Alliance Memory',
  0x89: 'Intel',
  [MAKER.national]: 'National',
  0x92: 'Eon',
  [MAKER.toshiba]: 'Toshiba',
  0x9b: 'ATO',
  [MAKER.hynix]: 'Hynix',
  0xc2: 'Macronix',
  [MAKER.esmt]: 'ESMT',
  0xcd: 'Foresee',
  [MAKER.samsung]: 'Samsung',
  0xef: 'Winbond',
};

export function makerName(id: number): string | null {
  return NAMES[id] ?? null;
}
