import { expect as base } from '@playwright/test';

const poll: typeof base.poll = (read, options) =>
  base.poll(read, { intervals: [100], ...(typeof options === 'string' ? { message: options } : options) });

/** Playwright's own polls ever more slowly, up to once a second, which adds up to a minute over all tests. */
export const expect = new Proxy(base, { get: (target, name) => (name === 'poll' ? poll : target[name]) });
