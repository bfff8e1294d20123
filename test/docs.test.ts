/** The manual as a reader meets it: its commands are run as they stand, and its links are followed. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, globSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, test } from 'vitest';
import { allVectors, bound, truthTable } from './support/circuits.ts';
import { newFolder } from './support/files.ts';
import { ROOT } from './support/needs.ts';

const FENCED = /^```(\w*)\n([\s\S]*?)^```$/gm;
const NUMBER = /[-+]?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?/g;
/** What `.ci/run` does for the README's commands that a test cannot run from inside. */
const IN_CI = { 'npm install': /^npm (ci|install)\b/m, 'npm test': /\bnpm test\b/ };
const ENV = { ...process.env, PATH: `${dirname(process.execPath)}${delimiter}${process.env.PATH}` };

const WALK_THROUGH = 'docs/getting-started/walk-through.md';
const PAGES = globSync('docs/**/*.md', { cwd: ROOT });

const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** Each block of commands, with the block of output that follows it. */
function stepsOf(page) {
  const blocks = [...textOf(page).matchAll(FENCED)];
  return blocks.flatMap(([, language, commands], i) =>
    language === 'sh' ? { commands, shown: blocks[i + 1]?.[1] === 'text' ? blocks[i + 1][2] : '' } : [],
  );
}

/** In one shell, from a folder that stands for the clone. It gives what each script printed. */
function runInClone(scripts) {
  const clone = join(newFolder(), 'setscope');
  mkdirSync(clone);
  for (const name of ['bin', 'resources']) symlinkSync(join(ROOT, name), join(clone, name));
  const script = ['shopt -s expand_aliases', ...scripts.map((each) => `${each}\nprintf '\\0'`), 'pwd'];
  const { status, stdout, stderr } = spawnSync('bash', ['-ec', script.join('\n')], {
    cwd: clone,
    env: ENV,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  const printed = stdout.split('\0');
  return { printed, lastFolder: printed.at(-1).trim() };
}

const shapeOf = (line) => line.replace(NUMBER, '#').replace(/\s+/g, ' ').trim();
/** The figures of a line, less names, vectors, counts of strikes, and signed changes, which are differences. */
const figuresOf = (line) =>
  line
    .split(/[\s()]+/)
    .flatMap((word) =>
      /^\d+(\.\d+)?(e-\d+)?%?$/.test(word) && !/^[01]{8}$/.test(word) ? parseFloat(word) : [],
    );

/** Sampling moves the results, so a figure may be a fifth off. */
function isShownBy(shown, line) {
  const figures = figuresOf(line);
  return (
    shapeOf(line) === shapeOf(shown) &&
    figuresOf(shown).every((figure, i) => Math.abs(figures[i] - figure) <= 0.2 * figure)
  );
}

const linesMissingFrom = (printed, shown) =>
  shown.split('\n').filter((line) => line && !printed.split('\n').some((own) => isShownBy(line, own)));

describe.runIf(process.platform === 'linux')('the README', () => {
  const commands = stepsOf('README.md').flatMap((step) =>
    step.commands.replace(/ *#.*/g, '').split('\n').filter(Boolean),
  );

  test('installs and tests as CI does', () => {
    for (const [command, pattern] of Object.entries(IN_CI)) {
      expect(commands).toContain(command);
      expect(textOf('.ci/run')).toMatch(pattern);
    }
  });

  test('starts the interface', async () => {
    expect(commands).toContain('npm start');
    const env = { ...ENV, DISPLAY: '', WAYLAND_DISPLAY: '' };
    const child = spawn('npm', ['start'], {
      cwd: ROOT,
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const closed = once(child, 'close');
    let page = '';
    for await (const line of createInterface(child.stdout)) {
      if (!line.startsWith('http://127.0.0.1:')) continue;
      // npm leaves its script running when it alone is stopped.
      page = await fetch(line)
        .then((reply) => reply.text())
        .finally(() => process.kill(-child.pid));
    }
    await closed;
    expect(page).toContain('<title>SETscope</title>');
  });

  test('rates an example with its other commands', () => {
    const { printed } = runInClone(
      commands.filter((command) => !(command in IN_CI) && command !== 'npm start'),
    );
    const [fit, low, high] = /^(\S+) FIT \(95% interval (\S+) to (\S+),/m
      .exec(printed.join(''))
      .slice(1)
      .map(Number);
    expect([0 < low, low <= fit, fit <= high]).toEqual([true, true, true]);
  });
});

describe.runIf(process.platform === 'linux')('the walk-through', () => {
  const steps = stepsOf(WALK_THROUGH);
  let printed;
  let lastFolder;
  const fileText = (name) => readFileSync(join(lastFolder, name), 'utf8');
  /** Of the step whose commands have these words: the figures on the line that starts so. */
  const figuresAt = (words, start) =>
    figuresOf(
      printed[steps.findIndex(({ commands }) => commands.includes(words))]
        .split('\n')
        .find((line) => line.startsWith(start)),
    );
  beforeAll(() => {
    ({ printed, lastFolder } = runInClone(steps.map(({ commands }) => commands)));
  });

  test('prints what it shows', () => {
    expect(steps.filter(({ shown }) => shown).length).toBeGreaterThan(5);
    for (const [i, { shown }] of steps.entries()) {
      expect(linesMissingFrom(printed[i], shown), printed[i]).toEqual([]);
    }
  });

  test('has a strike on which ngspice agrees', () => {
    const [ours, ngspice] = ['strike.svg', '--engine ngspice'].map(
      (words) => figuresAt(words, 'Captured by')[0],
    );
    expect(ours / ngspice).toBeCloseTo(1, 1);
    expect(fileText('strike.svg')).toMatch(/<svg[\s\S]*product\[\d\]/);
  });

  test('lowers the FIT past its limit, within the budgets', () => {
    const [fits, areas, delays] = ['FIT of', 'Area', 'Delay'].map((start) =>
      figuresAt('harden multiplier.v', start),
    );
    const limit = Number(/--max-fit (\S+)/.exec(textOf(WALK_THROUGH))[1]);
    expect(fits[0]).toBeGreaterThan(limit);
    expect(JSON.parse(fileText('after.json')).fit).toBeLessThan(limit);
    // Each has been rounded to three digits.
    expect(areas[1] - 0.5).toBeLessThanOrEqual(1.05 * (areas[0] + 0.5));
    expect(delays[1]).toBeLessThanOrEqual(delays[0]);
    expect(fileText('before.html')).toContain('row1/bit1/x2');
    expect(fileText('changes.csv')).toMatch(/^Name,Move,From,To\r?\n.*,(size|pins|"size, pins"),/);
  });

  test('writes a netlist that still multiplies', () => {
    const products = allVectors(8).map(
      (vector) => parseInt(vector.slice(0, 4), 2) * parseInt(vector.slice(4), 2),
    );
    expect(truthTable(bound('hardened.v', fileText('hardened.v'))).map((bits) => parseInt(bits, 2))).toEqual(
      products,
    );
  });

  test('triplicates flip-flops', () => {
    const { registers, endpoints } = bound('crc8.v', fileText('crc8.v'));
    expect(registers.length).toBeGreaterThan(8);
    // The three copies of a bit share one endpoint.
    expect(endpoints.filter(({ name }) => name.endsWith('/D'))).toHaveLength(8);
  });
});

describe.runIf(process.platform === 'linux')('the first command of a task', () => {
  // The other tasks need files that are not shipped, or take several seconds.
  const quickTasks = ['analyze', 'strikes', 'timing', 'flip-flops', 'masking', 'reliability', 'testability'];

  test.each(quickTasks)('prints what the page on %s shows', (task) => {
    const [{ commands, shown }] = stepsOf(`docs/tasks/${task}.md`);
    const { printed } = runInClone(['alias setscope="node bin/setscope.js"', commands]);
    expect(shown).not.toBe('');
    expect(linesMissingFrom(printed[1], shown), printed[1]).toEqual([]);
  });
});

describe('wording', () => {
  /** A source has an author and a year, and the field says probability and bit. */
  const UNCLEAR = /\bthe\s+papers?\b|\bchances?\b|(?<!significant\s+)\bdigits?\b/gi;

  test.each(['README.md', ...PAGES])('of %s is plain', (page) => {
    expect(textOf(page).match(UNCLEAR)).toBeNull();
  });
});

describe('links', () => {
  const proseOf = (page) => textOf(page).replace(FENCED, '');
  const linksOf = (page) =>
    Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([, path, anchor]) => ({
      target: path ? join(dirname(page), path) : page,
      anchor,
    }));
  /** As GitHub names them. */
  const anchorsOf = (page) =>
    Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );

  test.each(['README.md', ...PAGES])('of %s resolve', (page) => {
    const resolves = ({ target, anchor }) =>
      existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
    expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
  });

  test.each(['README.md', 'docs/README.md'])('of %s reach every page', (contents) => {
    const reached = [contents, ...linksOf(contents).map(({ target }) => target)];
    expect(PAGES.filter((page) => !reached.includes(page))).toEqual([]);
  });
});
