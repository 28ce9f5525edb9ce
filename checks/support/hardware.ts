// Runs in the page: Web Serial, WebHID and gamepads, with devices that a test plugs in and that speak their real bytes.
export function emulateHardware() {
  class Port {
    readable = null;
    writable = null;
    feed = null;
    timer = 0;
    constructor(public device) {}
    getInfo = () => ({ usbVendorId: this.device.vendor });
    async open({ baudRate }) {
      if (this.readable) throw new DOMException('The port is already open.', 'InvalidStateError');
      const send = (bytes) => {
        // In two pieces, as a USB bridge may deliver them.
        if (baudRate === this.device.baud)
          for (const part of [bytes.slice(0, 5), bytes.slice(5)]) this.feed?.enqueue(Uint8Array.from(part));
      };
      this.readable = new ReadableStream({ start: (feed) => (this.feed = feed), cancel: () => (this.feed = null) });
      this.writable = new WritableStream({
        write: (bytes) => void (this.device.answer && send(this.device.answer([...bytes]))),
      });
      if (this.device.frame) this.timer = window.setInterval(() => send(this.device.frame()), this.device.periodMs);
    }
    async close() {
      clearInterval(this.timer);
      this.readable = this.writable = this.feed = null;
    }
  }
  const bigEndian = (values) => values.flatMap((value) => [value >> 8, value & 255]);
  const hardware = (window['hardware'] = {
    pedals: [0x15a, 0x200, 0x15a, 0x200],
    ticks: [],
    ranges: [],
    port: null,
    mouse: null,
    pads: [],
    plug,
    unplug,
    report,
  });
  const devices = {
    pedals: {
      vendor: 0x10c4,
      baud: 921600,
      periodMs: 100,
      frame: () => [0x5a, 2, ...bigEndian([...hardware.pedals, 0x5a, 0x25a, 0x200, 0])],
    },
    athena: {
      vendor: 0x1a86,
      baud: 921600,
      periodMs: 15,
      frame: () => [...new TextEncoder().encode('Z ok\n'), 0x5a, 3, ...bigEndian(hardware.ticks)],
    },
    so101: {
      vendor: 0x1a86,
      baud: 1000000,
      answer: (request) =>
        request[4] !== 0x82
          ? []
          : hardware.ticks.flatMap((tick, index) => {
              const memory = new DataView(new ArrayBuffer(64));
              const [min, max] = hardware.ranges[index] ?? [0, 4095];
              for (const [address, value] of [
                [9, min],
                [11, max],
                [56, Math.abs(tick) | (tick < 0 ? 0x8000 : 0)],
              ])
                memory.setUint16(address, value, true);
              const body = [index + 1, request[6] + 2, 0, ...new Uint8Array(memory.buffer, request[5], request[6])];
              return [0xff, 0xff, ...body, ~body.reduce((sum, byte) => sum + byte) & 255];
            }),
    },
  };
  const serial = Object.assign(new EventTarget(), {
    getPorts: async () => (hardware.port ? [hardware.port] : []),
    requestPort: async () => hardware.port,
  });
  const hid = Object.assign(new EventTarget(), {
    getDevices: async () => [],
    requestDevice: async () => [hardware.mouse],
  });
  for (const [name, value] of Object.entries({ serial, hid, getGamepads: () => hardware.pads }))
    Object.defineProperty(navigator, name, { value });

  function plug(kind) {
    if (kind === 'mouse') hardware.mouse = { vendorId: 0x256f, productId: 0xc635, open: async () => {} };
    else if (kind === 'gamepad')
      hardware.pads = [
        {
          id: 'pad',
          index: 0,
          connected: true,
          mapping: 'standard',
          axes: [0, 0, 0, 0],
          buttons: Array.from({ length: 17 }, () => ({ value: 0 })),
        },
      ];
    else {
      hardware.port = new Port(devices[kind]);
      serial.dispatchEvent(new Event('connect'));
    }
  }
  function unplug() {
    const feed = hardware.port?.feed;
    hardware.port?.close();
    feed?.error(new DOMException('The device has been lost.', 'NetworkError'));
    hid.dispatchEvent(Object.assign(new Event('disconnect'), { device: hardware.mouse }));
    Object.assign(hardware, { port: null, mouse: null, pads: [] });
  }
  let reporting = 0;
  /** Repeats the reports, each an id and its 16-bit values, as a deflected SpaceMouse does. */
  function report(...reports) {
    const send = () =>
      reports.forEach(([reportId, ...values]) =>
        hardware.mouse?.oninputreport({ reportId, data: new DataView(Int16Array.from(values).buffer) }),
      );
    clearInterval(reporting);
    reporting = window.setInterval(send, 16);
    send();
  }
}
