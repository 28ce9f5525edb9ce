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

function findBrowser(...names: string[]) {
  const search = [...names.map((name) => `command -v ${name}`), 'echo chromium'].join(' || ');
  return process.env.CHROMIUM ?? execSync(search).toString().trim();
}

/** The system's own Chromium, kept from talking to anything but the daemon. */
export function launchOptions(...extra: string[]) {
  return {
    executablePath: findBrowser('chromium', 'google-chrome'),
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

/** Chromium's headless shell where it is installed, which opens a page for less. It forgets webcams on a reload. */
export const shellLaunchOptions = () => ({
  ...launchOptions(),
  executablePath: findBrowser('chromium-headless-shell', 'chromium', 'google-chrome'),
});
