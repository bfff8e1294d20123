/** The window with a chip of a million gates: how soon each click shows, and how long the UI thread is ever held. */
import { join } from 'node:path';
import { launchChromium } from '../e2e/chromium.ts';
import { startServer } from '../support/command.ts';
import { written } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { chipText } from './chip.ts';

const POLL_MS = 200;

/** In the page. An event's duration runs from the input to the next frame. */
function watchStalls() {
  window.worstMs = { longtask: 0, event: 0 };
  for (const type of Object.keys(window.worstMs))
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries())
        window.worstMs[type] = Math.max(window.worstMs[type], duration);
    }).observe({ type, durationThreshold: 16 });
}

/** Of the UI thread's tasks in a trace. Unlike the clock, it leaves out the time that other programs had the core. */
function longestCpuMs(trace) {
  const { traceEvents } = JSON.parse(trace);
  const threads = new Set(
    traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid),
  );
  return traceEvents.reduce(
    (most, { tid, tdur = 0 }) => (threads.has(tid) ? Math.max(most, tdur / 1000) : most),
    0,
  );
}

/** Asks the service for its projects over and over. `take` gives the longest wait since it was last called. */
function pollService(address) {
  const { origin, searchParams } = new URL(address);
  const headers = { authorization: `Bearer ${searchParams.get('token')}` };
  let worstMs = 0;
  const timer = setInterval(async () => {
    const startMs = performance.now();
    await fetch(`${origin}/api/listProjects`, { method: 'POST', headers, body: '{}' })
      .then((response) => response.text())
      .catch(() => undefined);
    worstMs = Math.max(worstMs, performance.now() - startMs);
  }, POLL_MS);
  return { take: () => [worstMs, (worstMs = 0)][0], stop: () => clearInterval(timer) };
}

/** Each step's act, and what it waits for. They go by CSS, since a search by role would itself hold the page. */
function stepsOn(page, file) {
  const click = (text, within = '') => page.locator(`${within} button`, { hasText: text }).first().click();
  const shown = (selector) => page.locator(selector).first().waitFor();
  const view = (name, selector) => async () => {
    await click(name, 'nav');
    await shown(selector);
  };
  const drawn = (gate) => shown(`[aria-label=Schematic] .selected[aria-label^="${gate},"]`);
  const settled = () => shown('[role=grid][aria-busy=false]');
  const run = async () => {
    await click(/^\s*Run\s*$/, 'header');
    await shown('footer progress');
    await shown('footer >> text=/Run \\d+:/');
  };
  const pickRow = async () => {
    const cell = page.locator('[role=rowgroup] [role=row] .name').nth(3);
    const gate = await cell.getAttribute('title');
    await cell.click();
    await drawn(gate);
  };
  return {
    async open() {
      await click('Open…');
      await page.getByLabel('Path').fill(file);
      await page.getByLabel('Path').press('Enter');
      await shown('text=then press Run');
    },
    run,
    'first cone': () => shown('[aria-label=Schematic] .selected'),
    'another cone': pickRow,
    async search() {
      await page.locator('#find').pressSequentially('b7_g123');
      await page.locator('#find').press('Enter');
      await drawn('b7_g123');
    },
    overview: view('Overview', 'canvas'),
    async 'sort by name'() {
      await click('Gate', '[role=columnheader]');
      await shown('[role=rowgroup] [title=b0_g0]');
    },
    async filter() {
      await page.locator('[aria-label="Filter gates"]').pressSequentially('b9_g');
      await shown('[role=rowgroup] [title=b9_g0]');
      await settled();
    },
    timing: view('Timing', '[aria-label=Slack]'),
    studies: view('Studies', 'main table'),
    methods: view('Methods', 'main select'),
    testability: view('Testability', 'main button'),
    'second run': run,
    comparison: view('Runs', '[aria-label=Comparison] [role=rowgroup] [role=row]'),
    async reopen() {
      await page.reload();
      await click('chip', 'main');
      await shown('[role=rowgroup] [role=row]');
    },
    'its cone': () => shown('[aria-label=Schematic] .selected'),
  };
}

export async function benchWindowAtScale(gates = 1_000_000, method = 'auto') {
  const file = written('chip.bench', chipText(gates));
  const server = await startServer();
  const browser = await launchChromium();
  const poll = pollService(server.address);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(600_000);
    await page.addInitScript(watchStalls);
    await page.goto(server.address);
    await page.getByLabel('Method').selectOption(method);
    console.log(
      `The window with ${gates.toLocaleString('en')} gates; tasks under 50 ms and clicks under 16 ms show as 0`,
    );
    const rows = {};
    for (const [name, step] of Object.entries(stepsOn(page, file))) {
      await browser.startTracing(page, { categories: ['toplevel'] });
      const startMs = performance.now();
      await step();
      const seconds = Number(((performance.now() - startMs) / 1000).toFixed(1));
      await page.waitForTimeout(300);
      const { longtask, event } = await page.evaluate(
        () => [window.worstMs, (window.worstMs = { longtask: 0, event: 0 })][0],
      );
      rows[name] = {
        'done (s)': seconds,
        'longest task (ms)': Math.round(longtask),
        'by CPU time (ms)': Math.round(longestCpuMs(await browser.stopTracing())),
        'input to paint (ms)': Math.round(event),
        'service answers (ms)': Math.round(poll.take()),
      };
      await page.screenshot({ path: join(ROOT, 'test-results', 'screenshots', `scale ${name}.png`) });
    }
    console.table(rows);
  } finally {
    poll.stop();
    await browser.close();
    server.stop();
  }
}
