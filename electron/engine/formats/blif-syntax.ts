/** Splits BLIF files into models and statements. It gives them no meaning: see blif.ts. */
import { InputError, quoted } from '../input-error.ts';
import type { DesignFiles } from './design-files.ts';
import type { Locate } from './tokens.ts';

export interface Row {
  line: number;
  words: string[];
}

export interface Statement extends Row {
  /** Of a cover or a state table. */
  rows: Row[];
}

export interface Model {
  name: string;
  line: number;
  statements: Statement[];
}

function* logicalLines(text: string, before: number): Generator<Row> {
  let words: string[] = [];
  let line = 1;
  for (const [index, raw] of [...text.split('\n'), ''].entries()) {
    if (words.length === 0) line = before + index + 1;
    const content = raw.replace(/#.*/, '').trimEnd();
    for (const word of content.replace(/\\$/, '').split(/\s+/)) if (word) words.push(word);
    if (content.endsWith('\\') || words.length === 0) continue;
    yield { line, words };
    words = [];
  }
}

/** The lines of the files that `.search` names are numbered on from the first one's. */
export function parseBlif(
  file: string,
  files: DesignFiles,
  designName: string,
): { models: Model[]; locate: Locate } {
  const starts: { file: string; before: number }[] = [];
  const locate: Locate = (line) => {
    const start = starts.findLast(({ before }) => before < line) ?? starts[0];
    return { file: start.file, line: line - start.before };
  };
  const models: Model[] = [];
  const paths = new Set([file]);
  let before = 0;
  for (const path of paths) {
    const text = files.read(path);
    starts.push({ file: path, before });
    let statements: Statement[] | undefined;
    let table: Statement | undefined;
    for (const { line, words } of logicalLines(text, before)) {
      const keyword = words[0].toLowerCase();
      const fail = (reason: string): InputError => new InputError(`syntax error: ${reason}`, locate(line));
      before = line;
      if (table) {
        if (keyword === '.end_kiss') table = undefined;
        else table.rows.push({ line, words });
      } else if (keyword === '.search') {
        paths.add(files.included(words.at(1) ?? '?', locate(line), [path]));
      } else if (keyword === '.model') {
        models.push({ name: words.at(1) ?? designName, line, statements: (statements = []) });
      } else if (keyword === '.end') {
        statements = undefined;
      } else if (keyword === '.exdc') {
        statements = [];
      } else if (keyword.startsWith('.')) {
        if (!statements && models.length > 0) throw fail(`${quoted(words[0])} stands after .end`);
        if (!statements) models.push({ name: designName, line, statements: (statements = []) });
        statements.push({ line, words: words.with(0, keyword), rows: [] });
        if (keyword === '.start_kiss') table = statements.at(-1);
      } else {
        const cover = statements?.at(-1);
        if (cover?.words[0] !== '.names') throw fail(`expected a directive, found ${quoted(words[0])}`);
        cover.rows.push({ line, words });
      }
    }
    if (table) throw new InputError('syntax error: .start_kiss has no .end_kiss', locate(table.line));
  }
  return { models, locate };
}
