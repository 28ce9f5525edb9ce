import { readPreference, savePreference } from '../preferences';
import { byId } from './dom';
import { button } from './widgets';

const TAB_KEY = 'teleopd.tab';

/** The first visit shows the checklist; later ones, what was shown last. Call the result when the parts have changed. */
export function setUpTabs(): () => void {
  const tabs = [...document.querySelectorAll<HTMLElement>('[data-tab]')].map((panel) => {
    const name = panel.dataset.tab ?? '';
    const tab = button(name, () => {
      savePreference(TAB_KEY, name);
      refresh();
    });
    return { name, panel, tab };
  });
  function refresh(): void {
    for (const { panel, tab } of tabs) tab.hidden = panel.hasAttribute('data-absent');
    const chosen = tabs.find(({ name, tab }) => !tab.hidden && name === readPreference(TAB_KEY)) ?? tabs[0];
    for (const { name, panel, tab } of tabs) {
      panel.hidden = name !== chosen?.name;
      tab.ariaPressed = String(name === chosen?.name);
    }
  }
  byId('tabs', HTMLElement).append(...tabs.map(({ tab }) => tab));
  refresh();
  return refresh;
}
