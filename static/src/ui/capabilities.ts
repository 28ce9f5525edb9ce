import { type Info, type Side, SIDES } from '../protocol';

export type Capability = Side | 'lift' | 'head' | 'base' | 'lateral' | 'recording' | 'policy';

/** Marks what is shown only if the daemon has one of these parts. */
export function showOnlyWith<T extends HTMLElement>(shown: T, ...parts: Capability[]): T {
  if (parts.length > 0) shown.dataset.part = parts.join(' ');
  return shown;
}

export function showCapabilities(info: Info): void {
  const has = (part: Capability): boolean =>
    part === 'lateral'
      ? Boolean(info.base?.lateral)
      : SIDES.some((side) => side === part)
        ? info.arms.some((side) => side === part)
        : Boolean(info[part as keyof Info]);
  for (const marked of document.querySelectorAll<HTMLElement>('[data-part]'))
    marked.toggleAttribute('data-absent', !(marked.dataset.part?.split(' ') as Capability[]).some(has));
}
