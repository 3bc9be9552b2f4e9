// Finds and starts the browser that the page's tests and the screenshot use. Nothing is ever downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

export const NO_CHROMIUM = 'No Chromium was found. Install it, or give its path in SLACKLINE_CHROMIUM.';

export const chromiumPath =
  process.env.SLACKLINE_CHROMIUM ||
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export async function launchChromium() {
  if (!chromiumPath) throw new Error(NO_CHROMIUM);
  const { chromium } = await import('playwright-core');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath: chromiumPath, args });
}
