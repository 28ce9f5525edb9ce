// These change the network that all tests share.
import { execSync } from 'node:child_process';
import { ALONE, expect, test } from '../support/fixtures';

const IN_NAMESPACE = Boolean(process.env.IN_NAMESPACE);
const NEEDS_NAMESPACE = 'needs a network namespace, which this machine does not allow';

test('it connects on a network that has no default route', ALONE, async ({ rig, astra }) => {
  test.skip(!IN_NAMESPACE, NEEDS_NAMESPACE);
  execSync('ip route del default');
  try {
    await (await astra(rig.url)).command('done', 'Done event');
  } finally {
    execSync('ip route add default dev near');
  }
});

test('with only loopback it says why video cannot start', ALONE, async ({ page, serve, request }) => {
  test.skip(!IN_NAMESPACE, NEEDS_NAMESPACE);
  execSync('ip link set near down && ip link set far down');
  try {
    const daemon = await serve(['--no-auth', '--camera', 'head=mock']);
    await page.goto(daemon.url);
    await expect(page.locator('#notice')).toContainText('no network interface but loopback');
    expect(await (await request.get(`${daemon.url}/healthz`)).text()).toContain('loopback');
    expect(daemon.log).toContain('loopback');
  } finally {
    execSync('ip link set near up && ip link set far up && ip route add default dev near');
  }
});
