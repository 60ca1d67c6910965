import { Tabs, Tooltip } from 'radix-ui';
import { runCommand } from './commands/run';
import { JobDrawer } from './export/JobDrawer';
import { DropTarget } from './open/DropTarget';
import { useOpening } from './open/dump';
import { Opening } from './open/Opening';
import { Welcome } from './open/Welcome';
import { Dialogs } from './shell/Dialogs';
import './shell/frame.css';
import { Notices } from './shell/Notices';
import { StatusBar } from './shell/StatusBar';
import { Toolbar } from './shell/Toolbar';
import { Stages } from './stages/Stages';
import { useDumpStore } from './state/dump';
import { useStage, type Stage } from './state/stage';

export function App() {
  const hasDump = useDumpStore((state) => state.dump !== undefined);
  // Another dump starts with fresh views: at its top, and not zoomed.
  const paths = useDumpStore((state) => state.files?.paths.join('\n'));
  // What is typed while another dump opens would be dropped with the old config.
  const isCovered = useOpening(({ opening }) => opening?.dropsConfig);
  return (
    <Tooltip.Provider delayDuration={500}>
      <Tabs.Root
        className="app"
        value={useStage().stage}
        onValueChange={(stage) => runCommand(`${stage as Stage}Stage`)}
        // Passing over Files with the arrow keys must not start a search.
        activationMode="manual"
      >
        {hasDump && <Toolbar />}
        <Notices place="top" />
        <main className="app-main" inert={isCovered}>
          {hasDump ? <Stages key={paths} /> : <Welcome />}
        </main>
        <JobDrawer />
        <StatusBar />
        <Notices place="corner" />
        <Opening />
        <DropTarget />
        <Dialogs />
      </Tabs.Root>
    </Tooltip.Provider>
  );
}
