import { Panel } from '../ui';
import { BadBlockSection } from './BadBlockSection';
import { BlockNumberSection } from './BlockNumberSection';
import { CodeSection, OwnCodeSection } from './CodeSection';
import { CodewordSection } from './CodewordSection';
import { ErasedSection } from './ErasedSection';
import { Hints } from './Hints';
import './inspector.css';
import { OutputSection } from './OutputSection';
import { RepeatSection } from './RepeatSection';
import { ScramblerSection } from './ScramblerSection';
import { SpareFieldSection } from './SpareFieldSection';
import { Variants } from './Variants';

export function Inspector() {
  return (
    <Panel title="Inspector" flush>
      <div className="inspector">
        <div className="inspector-sections">
          <CodewordSection />
          <RepeatSection />
          <CodeSection />
          <OutputSection />
          <BadBlockSection />
          <ScramblerSection />
          <ErasedSection />
          <OwnCodeSection />
          <SpareFieldSection />
          <BlockNumberSection />
        </div>
        {/* Below the fields, so that a hint coming or going never moves one under the pointer. */}
        <div className="inspector-hints" role="group" aria-label="Hints" aria-live="polite">
          <Variants />
          <Hints />
        </div>
      </div>
    </Panel>
  );
}
