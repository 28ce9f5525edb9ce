import { once } from 'node:events';
import net from 'node:net';
import readline from 'node:readline';

export type Robot = Awaited<ReturnType<typeof startRobot>>;

/** A robot on the line protocol that is at each goal at once, and keeps what it was sent. */
export async function startRobot() {
  const poses = { left: { p: [0.3, 0.3, 0.9], q: [1, 0, 0, 0] }, right: { p: [0.3, -0.3, 0.9], q: [1, 0, 0, 0] } };
  const sockets = new Set<net.Socket>();
  const log = [];
  const send = (message: object) => sockets.forEach((socket) => socket.write(`${JSON.stringify(message)}\n`));
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    readline
      .createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        const command = JSON.parse(line);
        log.push(Object.defineProperty(command, 'at', { value: performance.timeOrigin + performance.now() }));
        if (command.op === 'goal') poses[command.side] = { p: command.p, q: command.q };
      });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const timer = setInterval(() => send({ op: 'state', ...poses }), 20);
  return {
    poses,
    log,
    send,
    address: `tcp://127.0.0.1:${(server.address() as net.AddressInfo).port}`,
    last: (op: string, side?: string) => log.findLast((command) => command.op === op && command.side === side),
    hangUp: () => sockets.forEach((socket) => socket.destroy()),
    stop() {
      clearInterval(timer);
      this.hangUp();
      server.close();
    },
  };
}
