import { byId } from './dom';
import { button } from './widgets';

const TAB_KEY = 'teleopd.tab';

/** The first visit shows the checklist; later ones, what was shown last. */
export function setUpTabs(): void {
  const tabs = [...document.querySelectorAll<HTMLElement>('[data-tab]')].map((panel) => {
    const name = panel.dataset.tab ?? '';
    return { name, panel, tab: button(name, () => select(name)) };
  });
  function select(chosen: string | undefined): void {
    for (const { name, panel, tab } of tabs) {
      panel.hidden = name !== chosen;
      tab.ariaPressed = String(name === chosen);
    }
    localStorage.setItem(TAB_KEY, chosen ?? '');
  }
  byId('tabs', HTMLElement).append(...tabs.map(({ tab }) => tab));
  select((tabs.find(({ name }) => name === localStorage.getItem(TAB_KEY)) ?? tabs[0])?.name);
}
