import { Tooltip } from 'radix-ui';
import { JobCard } from './export/JobCard';
import { DropTarget } from './open/DropTarget';
import { useOpening } from './open/dump';
import { Opening } from './open/Opening';
import { Welcome } from './open/Welcome';
import { Dialogs } from './shell/Dialogs';
import './shell/frame.css';
import { Notices } from './shell/Notices';
import { StatusBar } from './shell/StatusBar';
import { Toolbar } from './shell/Toolbar';
import { LayoutStage } from './stages/LayoutStage';
import { useDumpStore } from './state/dump';

export function App() {
  const hasDump = useDumpStore((state) => state.dump !== undefined);
  // Another dump starts with fresh views: at its top, and not zoomed.
  const paths = useDumpStore((state) => state.files?.paths.join('\n'));
  // What is typed while another dump opens would be dropped with the old config.
  const isCovered = useOpening(({ opening }) => opening?.dropsConfig);
  return (
    <Tooltip.Provider delayDuration={500}>
      <div className="app">
        {hasDump && <Toolbar />}
        <Notices place="top" />
        <main className="app-main" inert={isCovered}>
          {hasDump ? <LayoutStage key={paths} /> : <Welcome />}
        </main>
        {hasDump && <StatusBar />}
        <div className="corner stack">
          <Notices place="corner" />
          <JobCard />
        </div>
        <Opening />
        <DropTarget />
        <Dialogs />
      </div>
    </Tooltip.Provider>
  );
}
