import { sentenceOf } from '../../core/findings';
import type { Place } from '../../core/formats/partitions';
import { layoutOf } from '../../core/layout/layout';
import type { FoundTable } from '../../core/results/tables';
import { Badge, Banner, type Tone } from '../ui';
import { formatHex, formatSize } from '../ui/format';

const INTEGRITIES: Record<Place['integrity'], [Tone | undefined, string]> = {
  verified: ['good', 'checksum holds'],
  unchecked: [undefined, 'no checksum'],
  damaged: ['danger', 'damaged'],
};

function PlaceRow({ place: { description, block, offset, integrity, superseded } }: { place: Place }) {
  const [tone, label] = INTEGRITIES[integrity];
  return (
    <li className="row">
      <div className="grow selectable">
        <p>{description}</p>{' '}
        <p className="muted">
          In block {block}, offset {formatHex(offset)}
        </p>
      </div>
      {superseded && <Badge tone="warning">superseded</Badge>}
      <Badge tone={tone}>{label}</Badge>
    </li>
  );
}

export function TableDetails({ table: { partitions, places, findings, config } }: { table: FoundTable }) {
  const { pageSize, pagesPerBlock } = layoutOf(config, config.partitions[0]).geometry;
  return (
    <div className="table-details stack" tabIndex={0} role="group" aria-label="The chosen table">
      {findings.map((note, index) => (
        <Banner key={index} tone="warning">
          {sentenceOf(note)}
        </Banner>
      ))}
      <table className="table">
        <thead>
          <tr>
            <th>Name</th>
            <th className="number">Blocks</th>
            <th className="number">Size</th>
            <th>Holds</th>
          </tr>
        </thead>
        <tbody>
          {partitions.map(({ name, startBlock, endBlock, content, readOnly }, index) => (
            <tr key={index}>
              <td className="selectable">
                {name} {readOnly && <Badge>read-only</Badge>}
              </td>
              <td className="number">
                {startBlock}–{endBlock}
              </td>
              <td className="number">{formatSize((endBlock - startBlock + 1) * pagesPerBlock * pageSize)}</td>
              <td className={content === 'unknown' || content === 'erased' ? 'muted' : undefined}>
                {content}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <h3>Found in</h3>
      <ul className="plain-list stack small">
        {places.map((place, index) => (
          <PlaceRow key={index} place={place} />
        ))}
      </ul>
    </div>
  );
}
