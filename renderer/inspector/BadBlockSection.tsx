import { factoryMarker, linuxTable } from '../../core/volume/bad-blocks/rules';
import { rawPageSize } from '../../core/layout/layout';
import type { BadBlockMarker, BadBlockTable, Geometry } from '../../core/layout/model';
import { withBlocksJudged } from '../partitions/changes';
import { editConfig, useConfig } from '../state/document';
import { useLayout } from '../state/selection';
import { Checkbox, Field, type Option, TextField } from '../ui';
import { integerIn, listOf, NumberRow, SelectRow, setLayout, TextRow } from './fields';
import { Section } from './Section';

const SIGNATURE_PLACES: Option<BadBlockTable['signatureIn']>[] = [
  { value: 'page', label: 'The raw page' },
  { value: 'data', label: 'The user data' },
];

export function BadBlockSection() {
  const { marker, badBlockTable: table, geometry } = useLayout();
  const { bad = [], good = [] } = useConfig().blockOverrides ?? {};
  const byHand = bad.length + good.length;
  const summary = [
    marker && `marker at ${marker.offset}`,
    table && 'table',
    byHand > 0 && `${byHand} by hand`,
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <Section title="Bad blocks" summary={summary || 'no marker'}>
      <Checkbox
        checked={marker !== undefined}
        onChange={(on) => setLayout({ marker: on ? usualMarker(geometry) : undefined })}
      >
        Read the bad-block marker
      </Checkbox>
      {marker && <MarkerFields marker={marker} geometry={geometry} />}
      <Checkbox
        checked={table !== undefined}
        onChange={(on) => setLayout({ badBlockTable: on ? usualTable(geometry, 'page') : undefined })}
      >
        Look for an on-flash table
      </Checkbox>
      {table && <TableFields table={table} geometry={geometry} />}
      <JudgedBlocks verdict="bad" blocks={bad} />
      <JudgedBlocks verdict="good" blocks={good} />
    </Section>
  );
}

function JudgedBlocks({ verdict, blocks }: { verdict: 'bad' | 'good'; blocks: readonly number[] }) {
  return (
    <TextRow
      label={`Set ${verdict}`}
      placeholder="Block numbers"
      value={blocks}
      notation={listOf(integerIn(0, 2 ** 32))}
      onChange={(list) => editConfig((config) => withBlocksJudged(config, verdict, list))}
    />
  );
}

function usualMarker(geometry: Geometry): BadBlockMarker {
  const marker = factoryMarker(geometry);
  return { ...marker, offset: Math.min(marker.offset, rawPageSize(geometry) - 1) };
}

function usualTable(geometry: Geometry, signatureIn: BadBlockTable['signatureIn']): BadBlockTable {
  const inSpare = linuxTable(geometry, 'spare');
  return signatureIn === 'page' && inSpare.versionOffset < rawPageSize(geometry)
    ? inSpare
    : linuxTable(geometry, 'data');
}

function MarkerFields({ marker, geometry }: { marker: BadBlockMarker; geometry: Geometry }) {
  const set = (fields: Partial<BadBlockMarker>) => setLayout({ marker: { ...marker, ...fields } });
  const size = rawPageSize(geometry);
  const pages = listOf(integerIn(-geometry.pagesPerBlock, geometry.pagesPerBlock - 1), ',', 1);
  return (
    <>
      <NumberRow
        label="Marker offset"
        value={marker.offset}
        max={size - marker.width}
        onChange={(offset) => set({ offset })}
      />
      <NumberRow
        label="Marker bytes"
        value={marker.width}
        min={1}
        max={size - marker.offset}
        onChange={(width) => set({ width })}
      />
      <TextRow
        label="Marker pages"
        hint="Of each block; -1 is the last"
        value={marker.pages}
        notation={pages}
        onChange={(list) => set({ pages: list })}
      />
      <NumberRow
        label="Least 1 bits"
        hint="In a good block's marker; 7 allows a flip"
        value={marker.minOnes}
        min={1}
        max={8}
        onChange={(minOnes) => set({ minOnes })}
      />
    </>
  );
}

function TableFields({ table, geometry }: { table: BadBlockTable; geometry: Geometry }) {
  const set = (fields: Partial<BadBlockTable>) => setLayout({ badBlockTable: { ...table, ...fields } });
  const signature = (label: string, field: 'mainSignature' | 'mirrorSignature') => (
    <Field label={label}>
      <TextField
        value={table[field]}
        maxLength={64}
        validate={(text) => (text ? undefined : 'Type the signature.')}
        onCommit={(text) => set({ [field]: text })}
      />
    </Field>
  );
  const offset = (label: string, field: 'signatureOffset' | 'versionOffset' | 'tableOffset') => (
    <NumberRow
      label={label}
      value={table[field]}
      max={rawPageSize(geometry) - 1}
      onChange={(value) => set({ [field]: value })}
    />
  );
  function moveSignature(signatureIn: BadBlockTable['signatureIn']) {
    const { signatureOffset, versionOffset, tableOffset } = usualTable(geometry, signatureIn);
    set({ signatureIn, signatureOffset, versionOffset, tableOffset });
  }
  return (
    <>
      {signature('Main signature', 'mainSignature')}
      {signature('Mirror', 'mirrorSignature')}
      <SelectRow
        label="Signed in"
        value={table.signatureIn}
        options={SIGNATURE_PLACES}
        onChange={moveSignature}
      />
      {offset('Signature at', 'signatureOffset')}
      {offset('Version at', 'versionOffset')}
      {offset('Table at', 'tableOffset')}
      <NumberRow
        label="Table blocks"
        hint="Reserved at the end of the chip"
        value={table.blocks}
        min={1}
        max={1024}
        onChange={(blocks) => set({ blocks })}
      />
    </>
  );
}
