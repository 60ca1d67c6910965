import { streamPatternOf, streamPatterns } from '../../core/layout/edits/streams';
import { rawPageSize } from '../../core/layout/layout';
import type { Layout, LfsrKey, Scrambler, TableKey } from '../../core/layout/model';
import { byteRange } from '../../core/layout/ranges';
import { KNOWN_SCRAMBLERS } from '../../presets/scramblers';
import { reportError } from '../state/notices';
import { choosePath, request } from '../state/request';
import { currentLayout, useLayout } from '../state/selection';
import { Button, Checkbox, type Option } from '../ui';
import { baseName, formatHex, formatSize } from '../ui/format';
import { integerIn, listOf, NumberRow, SelectRow, setLayout, TextRow, useRangeNotation } from './fields';
import { Section } from './Section';

const STAGES: Option<Scrambler['stage']>[] = [
  { value: 'after-ecc', label: 'After the ECC' },
  { value: 'before-ecc', label: 'Before the ECC' },
];

const PLAIN_LFSR: LfsrKey = {
  kind: 'lfsr',
  width: 15,
  taps: 0b11,
  warmUp: 0,
  stepsPerByte: 8,
  reverseBits: false,
  seeds: [1],
};

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

function setKey(key: Scrambler['key']) {
  const layout = currentLayout();
  const [{ streams }] = streamPatterns(layout);
  setLayout({ scrambler: { streams, exempt: [], stage: 'after-ecc', ...layout.scrambler, key } });
}

async function chooseKeyFile() {
  const path = await choosePath('keyFile');
  if (!path) return;
  const bytes = await request('readSmallFile', { path });
  const { geometry, scrambler } = currentLayout();
  const rowLength =
    [rawPageSize(geometry), geometry.pageSize].find((size) => bytes.length % size === 0) ?? bytes.length;
  const streams = [[byteRange(0, rowLength === geometry.pageSize ? rowLength : rawPageSize(geometry))]];
  const key: TableKey = { kind: 'table', bytes, rowLength, file: baseName(path) };
  setLayout({ scrambler: { streams, exempt: [], stage: 'after-ecc', ...scrambler, key } });
}

export function ScramblerSection() {
  const layout = useLayout();
  const { scrambler } = layout;
  const key = scrambler?.key;
  const isSmall = key?.kind === 'lfsr' || key?.file === undefined;
  const known = isSmall ? KNOWN_SCRAMBLERS.find((each) => same(each.key, key)) : undefined;
  const options = [
    { value: 'none', label: 'None' },
    { value: 'lfsr', label: 'Shift register (LFSR)' },
    { value: 'table', label: 'Key file' },
    ...KNOWN_SCRAMBLERS.map(({ name }) => ({ value: name, label: name })),
  ];
  const chosen = known?.name ?? key?.kind ?? 'none';

  function choose(value: string) {
    if (value === 'none') setLayout({ scrambler: undefined });
    else if (value === 'table') chooseKeyFile().catch(reportError);
    else setKey(KNOWN_SCRAMBLERS.find(({ name }) => name === value)?.key ?? PLAIN_LFSR);
  }

  return (
    <Section title="Scrambler" summary={key ? options.find(({ value }) => value === chosen)?.label : 'none'}>
      <SelectRow label="Scrambler" value={chosen} options={options} onChange={choose} />
      {key?.kind === 'lfsr' && <LfsrFields lfsr={key} />}
      {key?.kind === 'table' && <TableFields table={key} />}
      {scrambler && <StreamFields layout={layout} scrambler={scrambler} />}
    </Section>
  );
}

function LfsrFields({ lfsr }: { lfsr: LfsrKey }) {
  const set = (fields: Partial<LfsrKey>) => setKey({ ...lfsr, ...fields });
  const most = 2 ** lfsr.width - 1;
  return (
    <>
      <NumberRow
        label="Register bits"
        value={lfsr.width}
        min={8}
        max={32}
        onChange={(width) => set({ width })}
      />
      <NumberRow label="Taps" hex value={lfsr.taps} min={1} max={most} onChange={(taps) => set({ taps })} />
      <TextRow
        label="Seeds"
        hint="One for each page, in turn"
        value={lfsr.seeds}
        notation={listOf(integerIn(0, most, formatHex), ',', 1)}
        onChange={(seeds) => set({ seeds })}
      />
      <NumberRow
        label="Warm-up steps"
        value={lfsr.warmUp}
        max={4096}
        onChange={(warmUp) => set({ warmUp })}
      />
      <NumberRow
        label="Steps per byte"
        value={lfsr.stepsPerByte}
        min={1}
        max={32}
        onChange={(stepsPerByte) => set({ stepsPerByte })}
      />
      <Checkbox checked={lfsr.reverseBits} onChange={(reverseBits) => set({ reverseBits })}>
        Reverse the bits of each key byte
      </Checkbox>
    </>
  );
}

function TableFields({ table }: { table: TableKey }) {
  return (
    <>
      <div className="row">
        <span className="grow truncate">
          {table.file ?? 'Key in the config'} <span className="muted">{formatSize(table.bytes.length)}</span>
        </span>
        <Button onClick={() => chooseKeyFile().catch(reportError)}>Choose key file…</Button>
      </div>
      <NumberRow
        label="Row length"
        hint="Key bytes for each page"
        value={table.rowLength}
        min={1}
        max={table.bytes.length}
        onChange={(rowLength) => setKey({ ...table, rowLength })}
      />
    </>
  );
}

function StreamFields({ layout, scrambler }: { layout: Layout; scrambler: Scrambler }) {
  const set = (fields: Partial<Scrambler>) => setLayout({ scrambler: { ...scrambler, ...fields } });
  const ranges = listOf(useRangeNotation());
  const ways = streamPatterns(layout);
  const present = streamPatternOf(layout);
  const way = ways.findIndex(({ label }) => label === present?.label);
  const options = [
    ...(way < 0 ? [{ value: -1, label: 'Custom' }] : []),
    ...ways.map(({ label }, value) => ({ value, label })),
  ];
  return (
    <>
      <SelectRow
        label="Scrambled"
        value={scrambler.stage}
        options={STAGES}
        onChange={(stage) => set({ stage })}
      />
      <SelectRow
        label="Key runs over"
        value={way}
        options={options}
        onChange={(index) => set({ streams: ways[index].streams })}
      />
      <TextRow
        label="Streams"
        hint="The key restarts at each semicolon"
        value={scrambler.streams}
        notation={listOf(ranges, ';', 1)}
        onChange={(streams) => set({ streams })}
      />
      <TextRow
        label="Stored plain"
        placeholder="a-b, c-d"
        value={scrambler.exempt}
        notation={ranges}
        onChange={(exempt) => set({ exempt })}
      />
    </>
  );
}
