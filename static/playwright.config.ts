import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/support/browser';

export default defineConfig({
  testDir: 'test',
  outputDir: '../target/playwright',
  // Video in real time needs the processor to itself.
  workers: 1,
  forbidOnly: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: {
    ignoreHTTPSErrors: true,
    viewport: { width: 1366, height: 768 },
    launchOptions: launchOptions(),
    screenshot: 'only-on-failure',
  },
});
