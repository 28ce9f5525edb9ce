// A device's calibration in the browser's storage. One of another version, or damaged, counts as absent and is left alone.
const VERSION = 1;

export function load<T>(name: string, isValid: (value: Partial<T>) => boolean): T | undefined {
  try {
    const kept = JSON.parse(localStorage.getItem(`teleopd.${name}`) ?? 'null') as (T & { version?: number }) | null;
    return kept?.version === VERSION && isValid(kept) ? kept : undefined;
  } catch {
    return undefined;
  }
}

export function save(name: string, value: object): void {
  localStorage.setItem(`teleopd.${name}`, JSON.stringify({ ...value, version: VERSION }));
}
