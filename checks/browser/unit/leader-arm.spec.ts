import { expect, test } from '@playwright/test';
import { LeaderArm } from '../../../static/src/input/leader-arm';
import { ATHENA, SO_101 } from '../../../static/src/input/leader-models';

const KEY = 'teleopd.leader SO-101 left';
const POLL_MS = 10;
const NEW_SERVO = { min: 0, max: 4095, offset: 0 };
const LEROBOT = [
  { min: 750, max: 3400, offset: -100 },
  { min: 800, max: 3200, offset: 1400 },
  { min: 900, max: 3100, offset: -1900 },
  { min: 850, max: 3150, offset: 30 },
  { min: 0, max: 4095, offset: 700 },
  { min: 2040, max: 3240, offset: 5 },
];

let now = 0;
let storage = new Map<string, string>();
const real = { now: performance.now, navigator: Object.getOwnPropertyDescriptor(globalThis, 'navigator') };

test.beforeEach(() => {
  storage = new Map();
  performance.now = () => now;
  const localStorage = { getItem: (key) => storage.get(key) ?? null, setItem: (key, text) => storage.set(key, text) };
  Object.defineProperty(globalThis, 'localStorage', { value: localStorage, configurable: true });
});

test.afterEach(() => {
  performance.now = real.now;
  for (const name of ['localStorage', 'navigator']) Reflect.deleteProperty(globalThis, name);
  if (real.navigator) Object.defineProperty(globalThis, 'navigator', real.navigator);
});

const checksum = (body: number[]) => ~body.reduce((sum, byte) => sum + byte) & 255;

/** Six STS3215 on one wire: a request destroys the replies that are still to come. */
class Bus {
  registers = Array.from({ length: 6 }, () => NEW_SERVO);
  /** What the encoders read, before the homing offsets. */
  encoders = [2000, 2000, 2000, 2000, 2000, 2000];
  delayMs = 2;
  /** What the wire does to a round of replies. */
  damage = (replies: number[][]) => replies;
  collisions = 0;
  torqueOff = false;
  private due: { at: number; bytes: number[] }[] = [];

  set reported(ticks: number[]) {
    this.encoders = ticks.map((value, servo) => value + this.registers[servo].offset);
  }

  write([, , id, length, instruction, address, count, ...rest]: number[]) {
    if (rest.at(-1) !== checksum([id, length, instruction, address, count, ...rest.slice(0, -1)])) return;
    if (this.due.length > 0) {
      this.collisions++;
      this.due = [];
    } else if (instruction === 3) this.torqueOff = [id, address, count].join() === '254,40,0';
    else {
      const replies = rest.slice(0, -1).map((servo) => {
        const body = [servo, count + 2, 0, ...this.memory(servo - 1).slice(address, address + count)];
        return [255, 255, ...body, checksum(body)];
      });
      const bytes = this.damage(replies).flat();
      this.due = [bytes.slice(0, 13), bytes.slice(13)].map((part, i) => ({ at: now + this.delayMs + i, bytes: part }));
    }
  }

  read() {
    return this.due[0]?.at <= now ? this.due.shift().bytes : [];
  }

  private memory(servo: number) {
    const { min, max, offset } = this.registers[servo];
    const memory = new DataView(new ArrayBuffer(64));
    memory.setUint16(9, min, true);
    memory.setUint16(11, max, true);
    memory.setUint16(31, Math.abs(offset) | (offset < 0 ? 0x800 : 0), true);
    memory.setUint16(56, (this.encoders[servo] - offset + 8192) % 4096, true);
    return new Uint8Array(memory.buffer);
  }
}

async function connect(bus: Bus) {
  let feed: ReadableStreamDefaultController;
  const port = {
    open: async () => {},
    readable: new ReadableStream({ start: (controller) => (feed = controller) }),
    writable: new WritableStream({ write: (bytes) => bus.write([...bytes]) }),
  };
  const navigator = { serial: { requestPort: async () => port } };
  Object.defineProperty(globalThis, 'navigator', { value: navigator, configurable: true });
  const leader = new LeaderArm('left');
  await leader.connect(SO_101);
  const run = async (ms: number) => {
    for (const end = now + ms; now < end; now++) {
      await new Promise(setImmediate);
      const bytes = bus.read();
      if (bytes.length > 0) feed.enqueue(Uint8Array.from(bytes));
      if (now % POLL_MS === 0) leader.poll();
    }
  };
  /** Moves the gripper's encoder to open and back. */
  const takeHold = async (open: number) => {
    const closed = bus.encoders[5];
    for (const ticks of [closed + open, closed]) {
      bus.encoders[5] = ticks;
      await run(200);
    }
    return leader.poses().left;
  };
  await run(200);
  return { leader, run, takeHold };
}

function calibratedBus() {
  const bus = Object.assign(new Bus(), { registers: LEROBOT });
  bus.reported = [2075, 2000, 2000, 2000, 2047, 2040];
  return bus;
}

/** At twice the travel, with every joint at zero. */
const ZERO_POSE = [0.705, 0, 0.518].map((metres) => expect.closeTo(metres, 3));

test('a leader that LeRobot calibrated works at once, and sends its joints in calibrated units', async () => {
  const bus = calibratedBus();
  const { leader, run, takeHold } = await connect(bus);
  expect([bus.torqueOff, leader.needsCalibration, leader.canCalibrate]).toEqual([true, false, false]);
  expect((await takeHold(1200)).pose.p).toEqual(ZERO_POSE);
  bus.reported = [2075 + 455, 2000 - 1183, 2000 + 91, 2000, 0, 2340];
  await run(50);
  const degrees = { shoulder_pan: 40, shoulder_lift: -104, elbow_flex: 8, wrist_flex: 0, wrist_roll: -180 };
  expect(leader.poses().left).toMatchObject({ kind: 'so', gripper: 0.25 });
  expect(leader.poses().left.joints).toEqual(
    Object.fromEntries(
      Object.entries(degrees).map(([motor, value]) => [motor, expect.closeTo((value * Math.PI) / 180, 6)]),
    ),
  );
});

test('the servos outrank a stored calibration, and a new one in them ends the hold', async () => {
  const stored = JSON.stringify({ zero: [100, 200, 300, 400, 500], closed: 600, open: 1600, version: 1 });
  storage.set(KEY, stored);
  const bus = calibratedBus();
  const { leader, run, takeHold } = await connect(bus);
  expect((await takeHold(1200)).pose.p).toEqual(ZERO_POSE);
  bus.registers = LEROBOT.map(({ min, max, offset }) => ({ min, max, offset: offset + 50 }));
  await run(1100);
  expect(leader.poses()).toEqual({});
  expect((await takeHold(1200)).joints.elbow_flex).toBeCloseTo((-50 * 2 * Math.PI) / 4095, 6);
  expect(storage.get(KEY)).toBe(stored);
});

test('a calibration of the first release opens, gives no joints, and outlasts new homing offsets', async () => {
  storage.set(KEY, JSON.stringify({ zero: [2000, 2000, 2000, 2000, 2000], closed: 2000, open: 3000, version: 1 }));
  const bus = new Bus();
  const first = await (await connect(bus)).takeHold(1000);
  expect([first.pose.p, first.joints, first.kind]).toEqual([ZERO_POSE, undefined, undefined]);
  // LeRobot's calibration was abandoned after its first step.
  const again = Object.assign(new Bus(), { registers: LEROBOT.map(({ offset }) => ({ ...NEW_SERVO, offset })) });
  expect((await (await connect(again)).takeHold(1000)).pose.p).toEqual(ZERO_POSE);
});

test('new servos ask for a calibration', async () => {
  expect((await connect(new Bus())).leader.status.text).toBe('Calibrate it');
});

test('replies that take longer than a poll are never talked over', async () => {
  const bus = Object.assign(calibratedBus(), { delayMs: 25 });
  const { leader, run, takeHold } = await connect(bus);
  await takeHold(1200);
  await run(2500);
  expect([bus.collisions, leader.status.text]).toEqual([0, 'Leading']);
});

test('damaged rounds give no pose, and a silent servo ends the hold', async () => {
  const bus = calibratedBus();
  const { leader, run, takeHold } = await connect(bus);
  expect((await takeHold(1200)).pose.p).toEqual(ZERO_POSE);
  const damages = [
    (replies: number[][]) => replies.with(1, replies[1].with(6, replies[1][6] ^ 4)),
    (replies: number[][]) => replies.with(5, replies[5].slice(0, 5)),
    (replies: number[][]) => replies.toSpliced(2, 1),
    (replies: number[][]) => [[0, 255, 255, 255], ...replies],
  ];
  let round = 0;
  bus.damage = (replies) => (++round % 3 === 0 ? damages[(round / 3) % 4](replies) : replies);
  const before = JSON.stringify(leader.poses());
  const seen = new Set<string>();
  for (let i = 0; i < 250; i++) {
    await run(10);
    seen.add(JSON.stringify(leader.poses()));
  }
  expect([...seen]).toEqual([before]);
  bus.damage = damages[2];
  await run(200);
  expect([leader.poses(), leader.status.connected, bus.collisions]).toEqual([{}, false, 0]);
});

for (const padding of [[], [0, 0], [0xbe, 0x5a]])
  for (const text of ['', 'Z ok\r\n'])
    test(`an Athena's frames with the padding [${padding}] and the text "${text.trim()}" are read however they are cut`, () => {
      // These hold the start byte and the type, side by side.
      const values = (frame: number) => [0x85a, 0x300 + frame, 0x75a, 0x35a, 0x3ff, 2048, 1900];
      const bytes = Array.from({ length: 60 }, (_, frame) => [
        ...[0x5a, 3, ...values(frame).flatMap((value) => [value >> 8, value & 255]), ...padding],
        ...Buffer.from(text),
      ]).flat();
      const period = bytes.length / 60;
      for (const size of [1, 5, 16, 18, period, 2 * period])
        for (const first of [0, 3, 7]) {
          const reader = ATHENA.newReader();
          const frames = new Set<number>();
          for (let at = first; at < bytes.length; at += size) {
            const read = reader.push(Uint8Array.from(bytes.slice(at, at + size)), at / 10);
            if (!read) continue;
            if (read.join() !== values(read[1] - 0x300).join()) throw new Error(`Misread ${read} at ${at}`);
            frames.add(read[1]);
          }
          expect(frames.size, `pieces of ${size} from ${first}`).toBeGreaterThanOrEqual(size > period ? 28 : 56);
        }
    });
