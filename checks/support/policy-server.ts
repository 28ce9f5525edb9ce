import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { ROOT } from './daemon';

export async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The example server, with the `python3` on the path. */
export async function startPolicyServer(dataset: string, port: number, ...flags: string[]) {
  const child = spawn(
    'python3',
    [path.join(ROOT, 'examples/policy_server.py'), dataset, '--port', String(port), ...flags],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const exited = once(child, 'exit');
  await Promise.race([
    once(child.stdout, 'data'),
    exited.then(() => Promise.reject(new Error('The policy server ended'))),
  ]);
  return async () => {
    child.kill('SIGKILL');
    await exited;
  };
}
