import './styles/tokens.css';
import './styles/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { listenToKeys } from './commands/keys';
import { setActions } from './commands/run';
import { followFiles } from './files/loading';
import { followEdits } from './open/counting';
import { start } from './open/start';
import { followLayoutWithTool } from './paint/restingTool';
import { ACTIONS } from './shell/actions';
import { connectToMain } from './shell/main-process';
import { followDumpForm } from './state/form';
import { reportError } from './state/notices';
import { followTheme } from './state/preferences';

window.addEventListener('unhandledrejection', ({ reason }) => reportError(reason));

setActions(ACTIONS);
connectToMain();
followTheme();
followDumpForm();
followEdits();
followFiles();
followLayoutWithTool();
listenToKeys();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
start().catch(reportError);
