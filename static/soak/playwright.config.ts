import { defineConfig } from '@playwright/test';
import tests from '../playwright.config';

export default defineConfig(tests, {
  testDir: '.',
  testMatch: '*.soak.ts',
  outputDir: '../../target/soak',
  timeout: 900_000,
});
