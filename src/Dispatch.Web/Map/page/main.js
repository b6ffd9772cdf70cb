import { askForKey, get, hasKey } from './common/api.js';
import { getElement, sleep } from './common/dom.js';
import { startTheme } from './common/theme.js';
import { startLive } from './live/start.js';
import { startSolve } from './solve/start.js';

function showView() {
  const shown = location.hash === '#solve' ? 'solve' : 'live';
  document.body.dataset.view = shown;
  for (const view of ['live', 'solve']) {
    getElement(`${view}-view`).hidden = view !== shown;
    getElement(`to-${view}`).ariaCurrent = view === shown ? 'page' : null;
  }
}

/** @returns {Promise<Settings>} */
const loadSettings = () => get('page/settings').catch(() => sleep(1000).then(loadSettings));

startTheme();
showView();
addEventListener('hashchange', showView);

const settings = await loadSettings();
getElement('change-key').hidden = !settings.needsKey;
getElement('change-key').onclick = () => askForKey().then(() => location.reload());
if (settings.needsKey && !hasKey()) await askForKey();
startSolve(settings);
await startLive(settings);
