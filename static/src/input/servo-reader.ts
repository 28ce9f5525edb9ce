/** What a LeRobot calibration leaves in a servo, in ticks. The range counts after the offset. */
export interface ServoRegisters {
  min: number;
  max: number;
  offset: number;
}

const BROADCAST = 0xfe;
const [WRITE, SYNC_READ] = [0x03, 0x82];
const [MIN_POSITION, MAX_POSITION, HOMING_OFFSET, TORQUE_ENABLE, POSITION] = [9, 11, 31, 40, 56];
/** Their lengths differ, so a late reply to one cannot pass for a reply to the other. */
const POSITION_BYTES = 2;
const REGISTER_BYTES = HOMING_OFFSET + 2 - MIN_POSITION;
/** Two start bytes, the id, the length and the error bits come before the data, and the checksum after it. */
const [HEAD_BYTES, TAIL_BYTES] = [5, 1];
const REPLY_TIMEOUT_MS = 50;
/** Another arm may be put on the same adapter, or another program may calibrate this one. */
const REGISTERS_PERIOD_MS = 1000;

const checksum = (bytes: number[]): number => ~bytes.reduce((sum, byte) => sum + byte) & 0xff;

function broadcast(instruction: number, parameters: number[]): Uint8Array {
  const body = [BROADCAST, parameters.length + 2, instruction, ...parameters];
  return Uint8Array.of(0xff, 0xff, ...body, checksum(body));
}

export const TORQUE_OFF = broadcast(WRITE, [TORQUE_ENABLE, 0]);

/** Asks one thing at a time: the bus has a single wire, so a request would destroy the replies that are still on it. */
export class ServoReader {
  registers: ServoRegisters[] | undefined;
  private registersAt = -Infinity;
  private asked: { bytes: number; at: number } | undefined;
  private buffer: number[] = [];
  private replies: number[][] = [];

  /** The servos have the ids from 1 to `count`. */
  constructor(private readonly count: number) {}

  /** What to send now, if the bus is free. */
  request(nowMs: number): Uint8Array | undefined {
    if (this.asked && nowMs - this.asked.at < REPLY_TIMEOUT_MS) return undefined;
    const [address, bytes] =
      nowMs - this.registersAt > REGISTERS_PERIOD_MS ? [MIN_POSITION, REGISTER_BYTES] : [POSITION, POSITION_BYTES];
    this.asked = { bytes, at: nowMs };
    this.replies = [];
    return broadcast(SYNC_READ, [address, bytes, ...Array.from({ length: this.count }, (_, index) => index + 1)]);
  }

  /** The positions, if the bytes complete a round in which every servo answered. */
  push(bytes: Uint8Array, nowMs: number): number[] | undefined {
    if (!this.asked) return undefined;
    const dataBytes = this.asked.bytes;
    const size = HEAD_BYTES + dataBytes + TAIL_BYTES;
    for (this.buffer.push(...bytes); this.buffer.length >= size;) {
      const [first, second, id, length] = this.buffer;
      const isReply =
        first === 0xff &&
        second === 0xff &&
        length === dataBytes + 2 &&
        this.buffer[size - 1] === checksum(this.buffer.slice(2, size - 1));
      const taken = this.buffer.splice(0, isReply ? size : 1);
      if (isReply && id === 1) this.replies = [];
      if (isReply && id === this.replies.length + 1) this.replies.push(taken.slice(HEAD_BYTES));
    }
    if (this.replies.length < this.count) return undefined;
    this.asked = undefined;
    if (dataBytes === POSITION_BYTES) return this.replies.map((data) => word(data, 0, 15));
    this.registersAt = nowMs;
    this.registers = this.replies.map((data) => ({
      min: word(data, 0, 15),
      max: word(data, MAX_POSITION - MIN_POSITION, 15),
      offset: word(data, HOMING_OFFSET - MIN_POSITION, 11),
    }));
    return undefined;
  }
}

/** Little-endian, as a sign and a magnitude. */
function word(data: number[], at: number, signBit: number): number {
  const value = (data[at] ?? 0) + 256 * (data[at + 1] ?? 0);
  return value & (1 << signBit) ? (1 << signBit) - value : value;
}
