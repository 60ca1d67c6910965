import './styles/tokens.css';
import './styles/base.css';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { followDumpForm } from './open/form';
import { start } from './open/start';
import { followLayoutWithTool } from './paint/restingTool';
import { followEdits } from './shell/counting';
import { listenToKeys } from './shell/keys';
import { connectToMain } from './shell/main-process';
import { reportError } from './state/notices';
import { followTheme } from './state/preferences';

window.addEventListener('unhandledrejection', ({ reason }) => reportError(reason));

connectToMain();
followTheme();
followDumpForm();
followEdits();
followLayoutWithTool();
listenToKeys();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
start().catch(reportError);
