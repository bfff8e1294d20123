/**
 * Splits BLIF files into models and statements, and follows `.search` to further files. It gives the statements no
 * meaning: see blif.ts.
 */
import { InputError, type Locate, quoted } from '../../base/index.ts';
import { type DesignFiles, type FileStart, locateAmong } from '../design-files.ts';

/** A line with its continuations. It is split into words only when needed, as a million lists of them are large. */
export interface LogicalLine {
  line: number;
  text: string;
}

export interface BlifStatement extends LogicalLine {
  /** It is in lower case. */
  keyword: string;
  /** Only a cover or a state table has rows. */
  rows: LogicalLine[];
}

export const wordsOf = ({ text }: LogicalLine): string[] => text.split(/\s+/);

export interface BlifModel {
  name: string;
  line: number;
  statements: BlifStatement[];
}

function* logicalLines(whole: string, before: number): Generator<LogicalLine> {
  let text = '';
  let first = 0;
  for (let at = 0, line = before + 1; at <= whole.length + 1; line++) {
    const found = whole.indexOf('\n', at);
    const end = found < 0 ? Math.max(at, whole.length) : found;
    const raw = whole.slice(at, end);
    const content = (raw.includes('#') ? raw.slice(0, raw.indexOf('#')) : raw).trim();
    at = end + 1;
    if (text === '') first = line;
    if (content.endsWith('\\')) text += `${content.slice(0, -1)} `;
    else {
      text = (text + content).trim();
      if (text !== '') yield { line: first, text };
      text = '';
    }
  }
}

/** The lines of the files that `.search` names are numbered on from the first one's. */
export function parseBlif(
  file: string,
  files: DesignFiles,
  designName: string,
): { models: BlifModel[]; locate: Locate } {
  const starts: FileStart[] = [];
  const locate = locateAmong(starts);
  const models: BlifModel[] = [];
  const paths = new Set([file]);
  let before = 0;
  for (const path of paths) {
    starts.push({ first: before + 1, file: path, line: 1 });
    let statements: BlifStatement[] | undefined;
    let table: BlifStatement | undefined;
    for (const row of logicalLines(files.read(path), before)) {
      const { line } = row;
      const keyword = row.text.startsWith('.names ')
        ? '.names'
        : row.text.startsWith('.')
          ? wordsOf(row)[0].toLowerCase()
          : '';
      const fail = (reason: string): InputError => new InputError(`syntax error: ${reason}`, locate(line));
      before = line;
      if (table) {
        if (keyword === '.end_kiss') table = undefined;
        else table.rows.push(row);
      } else if (keyword === '.search') {
        paths.add(files.included(wordsOf(row).at(1) ?? '?', locate(line), [path]));
      } else if (keyword === '.model') {
        models.push({ name: wordsOf(row).at(1) ?? designName, line, statements: (statements = []) });
      } else if (keyword === '.end') {
        statements = undefined;
      } else if (keyword === '.exdc') {
        statements = [];
      } else if (keyword.startsWith('.')) {
        if (!statements && models.length > 0) throw fail(`${quoted(keyword)} stands after .end`);
        if (!statements) models.push({ name: designName, line, statements: (statements = []) });
        statements.push({ line, text: row.text, keyword, rows: [] });
        if (keyword === '.start_kiss') table = statements.at(-1);
      } else {
        const cover = statements?.at(-1);
        if (cover?.keyword !== '.names') throw fail(`expected a directive, found ${quoted(wordsOf(row)[0])}`);
        // An array that is pushed to takes room for 16 more.
        if (cover.rows.length < 4) cover.rows = cover.rows.concat(row);
        else cover.rows.push(row);
      }
    }
    if (table) throw new InputError('syntax error: .start_kiss has no .end_kiss', locate(table.line));
  }
  return { models, locate };
}
