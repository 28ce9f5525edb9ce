import { execSync } from 'node:child_process';

/** The system's own Chromium, kept from talking to anything but the daemon. */
export function launchOptions(...extra: string[]) {
  return {
    executablePath:
      process.env.CHROMIUM ?? execSync('command -v chromium || command -v google-chrome').toString().trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      ...extra,
    ],
  };
}
