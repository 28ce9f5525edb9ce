import { defineConfig } from '@playwright/test';

export default defineConfig({
  outputDir: '../../target/interop',
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
});
