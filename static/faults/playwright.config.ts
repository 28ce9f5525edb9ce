import { defineConfig } from '@playwright/test';
import tests from '../playwright.config';

export default defineConfig(tests, { testDir: '.', outputDir: '../../target/faults', timeout: 180_000 });
