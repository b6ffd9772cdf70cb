// Makes the README's picture: plays the demo's day, and photographs its page in mid-morning. Run it with `npm ci && npm
// run picture`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

const MOMENT = /^10:[2-5]/;
const root = join(import.meta.dirname, '../..');
const executablePath =
  process.env.DISPATCH_CHROMIUM ??
  process.env.PATH?.split(delimiter)
    .map(folder => join(folder, 'chromium'))
    .find(existsSync);

const [status] = await once(
  spawn('dotnet', ['build', 'src/Dispatch.Cli', '-c', 'Release'], { cwd: root, stdio: 'inherit' }),
  'exit',
);
if (status !== 0) throw new Error('The build failed.');
const browser = await chromium.launch({ executablePath });
const demo = spawn(
  'dotnet',
  ['src/Dispatch.Cli/bin/Release/net10.0/dispatch.dll', 'demo', '--no-browser', '--seconds', '120'],
  { cwd: root },
);
try {
  const page = await browser.newPage({
    viewport: { width: 1360, height: 900 },
    deviceScaleFactor: 1.5,
    colorScheme: 'light',
  });
  await page.goto(await mapAddress());
  await page.locator('#clock').filter({ hasText: MOMENT }).waitFor({ timeout: 180_000 });
  await page.screenshot({ path: join(import.meta.dirname, 'live-map.png') });
} finally {
  demo.kill();
  await browser.close();
}

async function mapAddress() {
  for await (const line of createInterface(demo.stderr)) {
    const address = /http:\S+/.exec(line);
    if (address) return address[0];
  }
  throw new Error('The demo ended without giving its address.');
}
