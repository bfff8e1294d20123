/** How quickly the window answers, in Chromium over `serve`. */
import { join } from 'node:path';
import { Service } from '../../electron/service/service.ts';
import { launchChromium } from '../e2e/chromium.ts';
import { startServer } from '../support/command.ts';
import { SHARED } from '../support/needs.ts';

const SLIDER_MOVES = 60;
const CONES = 12;
const B17 = join(SHARED, 'data/circuits/itc99/b17.bench');

function spread(times) {
  const sorted = times.toSorted((a, b) => a - b);
  return `${Math.round(sorted[times.length >> 1])} ms median, ${Math.round(sorted.at(-1))} ms worst`;
}

async function openAndRun(page, file, beforeRun = async () => {}) {
  await page.getByRole('button', { name: 'Open…' }).click();
  await page.getByLabel('Path').fill(file);
  await page.getByLabel('Path').press('Enter');
  await page.getByText('then press Run').waitFor();
  await beforeRun();
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.getByText('ps wide').first().waitFor();
  await page.locator('.selected').first().waitFor();
}

/** In the page: from each act until `watched` has changed and the frame that shows it has been drawn. */
async function timeRedraws({ kind, count }) {
  const times = [];
  for (let i = 0; i < count; i++) {
    const watched = document.querySelector(
      kind === 'slider' ? '[aria-label=Waveforms] li:last-child' : '[aria-label=Schematic] svg',
    );
    const row = document.querySelectorAll('[role=rowgroup] [role=row]')[i + 1];
    const before = watched.textContent;
    const isDone = () =>
      kind === 'slider'
        ? watched.textContent !== before
        : [...watched.querySelectorAll('.selected')].some((gate) =>
            gate.ariaLabel.startsWith(`${row.firstElementChild.title},`),
          ) && watched.textContent !== before;
    const changed = new Promise((resolve) =>
      new MutationObserver((_, observer) => isDone() && resolve(observer.disconnect())).observe(watched, {
        subtree: true,
        childList: true,
        characterData: true,
      }),
    );
    const startMs = performance.now();
    if (kind === 'slider') {
      const slider = document.querySelector('[aria-label=Charge]');
      slider.value = slider.max * (0.5 + 0.2 * (i % 2) + i / count / 4);
      slider.dispatchEvent(new Event('input', { bubbles: true }));
    } else {
      row.click();
    }
    await changed;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - startMs);
    await new Promise((resolve) => setTimeout(resolve, kind === 'slider' ? 30 : 300));
  }
  return times;
}

async function benchCancel() {
  const controller = new AbortController();
  let cancelledMs;
  await new Service().answer(
    'analyze',
    { netlist: B17, precision: 0.001 },
    controller.signal,
    ({ progress }) => {
      if (!progress?.fit || cancelledMs) return;
      cancelledMs = performance.now();
      controller.abort();
    },
  );
  console.log(
    `  cancel, until the threads have stopped: ${Math.round(performance.now() - cancelledMs)} ms (target 1000)`,
  );
}

export async function benchWindow() {
  const server = await startServer();
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(180_000);
    await page.goto(server.address);
    await openAndRun(page, join(SHARED, 'data/circuits/iscas85/c432.bench'));
    const moves = await page.evaluate(timeRedraws, { kind: 'slider', count: SLIDER_MOVES });
    const startMs = performance.now();
    await page.getByRole('button', { name: 'Check in ngspice' }).click();
    await page.getByText(/^ngspice: /).waitFor();
    console.log(
      `Charge slider on c432: ${spread(moves)} (target 50); the embedded ngspice ${Math.round(performance.now() - startMs)} ms`,
    );

    await openAndRun(page, B17, () =>
      page.evaluate(() => {
        window.longestMs = 0;
        new PerformanceObserver((list) => {
          window.longestMs = Math.max(window.longestMs, ...list.getEntries().map(({ duration }) => duration));
        }).observe({ type: 'longtask' });
        window.duringMs = [];
        setInterval(
          () => document.querySelector('footer progress') && window.duringMs.push(window.longestMs),
          20,
        );
      }),
    );
    const [duringMs, inAllMs] = await page.evaluate(() => [window.duringMs.at(-1), window.longestMs]);
    const stall = (ms) => (ms > 0 ? `${Math.round(ms)} ms` : 'under 50 ms');
    console.log(
      `b17: longest stall of the UI thread during the run ${stall(duringMs)} (target 100), with drawing its result ${stall(inAllMs)}`,
    );
    console.log(
      `  a cone opens in ${spread(await page.evaluate(timeRedraws, { kind: 'cone', count: CONES }))} (target 1000)`,
    );
  } finally {
    await browser.close();
    server.stop();
  }
  await benchCancel();
}
