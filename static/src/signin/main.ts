import { withTimeout } from '../timeout';
import { byId } from '../ui/dom';

const MAX_REQUEST_MS = 10_000;

const problem = byId('problem', HTMLElement);

async function signIn(code: string): Promise<void> {
  try {
    await withTimeout(MAX_REQUEST_MS, async (signal) => {
      const response = await fetch('/signin', { method: 'POST', body: JSON.stringify({ code }), signal });
      if (response.ok) location.replace('/');
      else problem.textContent = await response.text();
    });
  } catch {
    problem.textContent = 'The daemon does not answer. Is it running?';
  }
}

byId('form', HTMLFormElement).addEventListener('submit', (event) => {
  event.preventDefault();
  void signIn(byId('code', HTMLInputElement).value);
});

// A printed link carries the code in its fragment, which no server or proxy ever logs.
function useLink(): void {
  const code = location.hash.slice(1);
  if (!code) return;
  history.replaceState(null, '', location.pathname);
  void signIn(decodeURIComponent(code));
}
addEventListener('hashchange', useLink);
useLink();
