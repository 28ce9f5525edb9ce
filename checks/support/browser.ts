import { execSync } from 'node:child_process';

/** Chromium reads only the last such list, so this one also names what we need of Playwright's. */
const FEATURES_OFF = [
  // Hidden pages of the address bar, which cost each new context over a second of processor time.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'],
  // These call other hosts.
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch'],
  // These get in the way of driving the browser.
  ...[
    'AvoidUnnecessaryBeforeUnloadCheckSync',
    'DestroyProfileOnBrowserClose',
    'PaintHolding',
    'SuppressFullscreenFromUnfocusedView',
  ],
];

/** The system's own Chromium, kept from talking to anything but the daemon. */
export function launchOptions(...extra: string[]) {
  return {
    executablePath:
      process.env.CHROMIUM ??
      execSync('command -v chromium || command -v google-chrome || echo chromium').toString().trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      `--disable-features=${FEATURES_OFF.join()}`,
      ...extra,
    ],
  };
}
