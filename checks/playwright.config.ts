import { defineConfig, type Project } from '@playwright/test';
import { launchOptions } from './support/browser';

const { REPORT } = process.env;

/** Each has its own output folder, because a run begins by emptying it. */
const project = (name: string, options: Project = {}): Project => ({
  name,
  testDir: name,
  outputDir: `../target/checks/${name}`,
  ...options,
});

export default defineConfig({
  outputDir: '../target/checks/last-run',
  // Video in real time needs the processor to itself: on two cores, two tests at once are no quicker, and they fail.
  workers: 1,
  forbidOnly: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  // scripts/test looks for skipped tests in the file.
  reporter: REPORT ? [['list'], ['junit', { outputFile: `../target/checks/${REPORT}.xml` }]] : 'list',
  use: {
    ignoreHTTPSErrors: true,
    viewport: { width: 1366, height: 768 },
    launchOptions: launchOptions(),
    screenshot: 'only-on-failure',
  },
  projects: [
    // The page's modules in Node.js, with neither the jar nor a browser.
    project('unit', { testDir: 'browser/unit' }),
    project('browser', { testIgnore: 'unit/**' }),
    project('faults', { timeout: 180_000 }),
    project('interop', { default: false, timeout: 120_000, expect: { timeout: 30_000 } }),
    project('bench', { default: false, timeout: 600_000, testMatch: '*.bench.ts' }),
    project('soak', { default: false, timeout: 900_000, testMatch: '*.soak.ts' }),
  ],
});
