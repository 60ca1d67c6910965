import { Cpu, FlaskConical, FolderOpen, Layers } from 'lucide-react';
import { useState } from 'react';
import { CommandButton } from '../commands/CommandButton';
import { reportError } from '../state/notices';
import { usePreferences } from '../state/preferences';
import { baseName } from '../ui/format';
import { openFiles, useOpening } from './dump';
import './open.css';

const CODEWORDS = [1, 2, 3, 4];

/** A page as the window paints it: each codeword's data, then its parity. */
function PageMotif() {
  return (
    <div className="page-motif" aria-hidden>
      {CODEWORDS.map((codeword) => (
        <span key={codeword} />
      ))}
    </div>
  );
}

function RecentDumps() {
  const recentDumps = usePreferences((preferences) => preferences.recentDumps);
  if (recentDumps.length === 0) return null;
  return (
    <section className="stack" aria-labelledby="recent-title">
      <h2 id="recent-title" className="welcome-heading">
        Recent
      </h2>
      <ul className="plain-list">
        {recentDumps.map((files) => (
          <li key={files.paths[0]}>
            <button className="recent row" onClick={() => openFiles(files).catch(reportError)}>
              <span className="recent-name truncate">{baseName(files.paths[0])}</span>
              <span className="muted truncate grow">{files.paths[0]}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Welcome() {
  const isOpening = useOpening(({ opening }) => opening !== undefined);
  // The welcome page stays hidden while one dump replaces another, or it would flash.
  const [isBetweenDumps] = useState(isOpening);
  if (isBetweenDumps && isOpening) return null;
  return (
    <div className="welcome">
      <div className="stack">
        <h1>nandscope</h1>
        <p className="welcome-lead muted">See, work out and correct the page layout of raw NAND dumps.</p>
      </div>
      <div className="welcome-open">
        <PageMotif />
        <div className="row">
          <CommandButton command="openDump" variant="primary" icon={FolderOpen} />
          <CommandButton command="openSample" icon={FlaskConical}>
            Try the sample
          </CommandButton>
        </div>
        <p className="muted">
          Or drop a dump here: raw, gzipped, in parts, or a text capture.
          <br />
          It is only ever read.
        </p>
      </div>
      <RecentDumps />
      <div className="welcome-tools row">
        <CommandButton command="chip" variant="quiet" icon={Cpu} />
        <CommandButton command="merge" variant="quiet" icon={Layers} />
      </div>
    </div>
  );
}
