import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { promisify } from 'node:util';

/** A process's use of the machine so far. Linux only. */
export function usage(pid: number) {
  const fields = fs
    .readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ')
    .map(Number);
  const resident = /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'));
  return {
    cpuSeconds: (fields[11] + fields[12]) / 100,
    threads: fields[17],
    residentMb: Math.round(Number(resident[1]) / 1024),
    descriptors: fs.readdirSync(`/proc/${pid}/fd`).length,
  };
}

/** The Java heap that is in use after a full collection. It must not block: the cameras live in this process. */
export async function heapMb(pid: number): Promise<number> {
  const { stdout } = await promisify(execFile)('jcmd', [String(pid), 'GC.class_histogram']);
  const total = /^Total\s+\d+\s+(\d+)/m.exec(stdout);
  return Math.round(Number(total[1]) / 2 ** 20);
}

export function report(title: string, figures: Record<string, number | string>) {
  const shown = (value: number | string) => (typeof value === 'number' ? Number(value.toFixed(1)) : value);
  console.log(
    `${title}: ${Object.entries(figures)
      .map(([name, value]) => `${name} ${shown(value)}`)
      .join(', ')}`,
  );
}
