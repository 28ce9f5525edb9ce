import { type Info, type Side, SIDES } from '../protocol';

export type Part = Side | 'lift' | 'head' | 'base' | 'recording' | 'policy';

/** Marks what is shown only if the daemon has one of these parts. */
export function onlyWith<T extends HTMLElement>(shown: T, ...parts: Part[]): T {
  if (parts.length > 0) shown.dataset.part = parts.join(' ');
  return shown;
}

export function showParts(info: Info): void {
  const has = (part: Part): boolean =>
    SIDES.some((side) => side === part) ? info.arms.some((side) => side === part) : Boolean(info[part as keyof Info]);
  for (const marked of document.querySelectorAll<HTMLElement>('[data-part]'))
    marked.toggleAttribute('data-absent', !(marked.dataset.part?.split(' ') as Part[]).some(has));
}
