/**
 * This module saves the window's size. That is needed before the service has started, so it has a small file
 * of its own.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow, screen } from 'electron';

interface WindowSize {
  width: number;
  height: number;
  isMaximized: boolean;
}

const FIRST_SIZE: WindowSize = { width: 1440, height: 900, isMaximized: false };

const file = (): string => join(app.getPath('userData'), 'window.json');

export function lastSize(): WindowSize {
  let stored: Partial<WindowSize> = {};
  try {
    stored = { ...(JSON.parse(readFileSync(file(), 'utf8')) as object) };
  } catch {
    // The first start, or a damaged file.
  }
  const room = screen.getPrimaryDisplay().workAreaSize;
  const fitted = (side: 'width' | 'height'): number =>
    Math.min(room[side], Number(stored[side]) || FIRST_SIZE[side]);
  return { width: fitted('width'), height: fitted('height'), isMaximized: stored.isMaximized === true };
}

export function rememberSize(window: BrowserWindow): void {
  const { width, height } = window.getNormalBounds();
  try {
    writeFileSync(file(), JSON.stringify({ width, height, isMaximized: window.isMaximized() }));
  } catch {
    // A size that is forgotten must not keep the window from closing.
  }
}
