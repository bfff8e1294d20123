/** A project's copy of its files, as one text. A netlist that has no other file is kept as it is. */
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { z } from 'zod';
import { InputError } from '../engine/base/index.ts';

/** No file's text has this character, which the reader drops. */
const MARK = '\x1a';

const entries = z.array(z.tuple([z.string(), z.string()]));

/** What a file is stored under: its path from the netlist's folder, so that it holds on another machine. */
export function bundleKey(netlist: string, path: string): string {
  const key = isAbsolute(netlist) ? relative(dirname(netlist), path) : join('.', path.replace(/^\w:/, ''));
  return key.replaceAll('\\', '/');
}

/** The netlist comes first. */
export const packBundle = (files: Map<string, string>): string =>
  files.size === 1 ? [...files.values()][0] : MARK + JSON.stringify([...files]);

/** Returns a function that gives the text of a path. */
export function unpackBundle(netlist: string, text: string): (path: string) => string | undefined {
  let files = new Map([[basename(netlist), text]]);
  try {
    if (text.startsWith(MARK)) files = new Map(entries.parse(JSON.parse(text.slice(MARK.length))));
  } catch {
    throw new InputError("the project's copy of its files is damaged", { file: netlist });
  }
  return (path) => files.get(bundleKey(netlist, path));
}
