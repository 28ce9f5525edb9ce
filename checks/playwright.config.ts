import { defineConfig, type Project } from '@playwright/test';
import { launchOptions, shellLaunchOptions } from './support/browser';
import type { Options } from './support/fixtures';

const { REPORT } = process.env;
const LIGHT = { launchOptions: shellLaunchOptions(), webGl: false };

/** Each has its own output folder, because a run begins by emptying it. */
const project = (name: string, options: Project<Options> = {}): Project<Options> => ({
  name,
  testDir: name,
  outputDir: `../target/checks/${name}`,
  ...options,
});

export default defineConfig<Options>({
  outputDir: '../target/checks/last-run',
  // A measurement needs the machine to itself. scripts/test runs two tests at once; see BUSY in support/fixtures.ts.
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
    project('quick-start', { default: false, testDir: 'support', testMatch: 'quick-start.setup.ts', use: LIGHT }),
    project('browser', { testIgnore: 'unit/**', use: LIGHT }),
    project('faults', { timeout: 180_000, fullyParallel: true, use: LIGHT }),
    project('interop', { default: false, timeout: 120_000, expect: { timeout: 30_000 } }),
    project('bench', { default: false, timeout: 600_000, testMatch: '*.bench.ts' }),
    project('soak', { default: false, timeout: 900_000, testMatch: '*.soak.ts' }),
  ],
});
