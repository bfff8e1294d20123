/** This class reads a user's JSON file, and can say on what line any of its values stands. */
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { InputError, type Place } from '../engine/base/input-error.ts';
import { readTextFile } from '../engine/formats/text-file.ts';

export class JsonFile {
  readonly content: Record<string, unknown>;
  private readonly file: string;
  private readonly text: string;
  private readonly root: Node;

  constructor(file: string) {
    this.file = file;
    this.text = readTextFile(file);
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    for (const { error, offset } of errors) {
      const cause = printParseErrorCode(error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      throw new InputError(`syntax error in JSON: ${cause}`, this.placeAt(offset));
    }
    if (root?.type !== 'object')
      throw new InputError('expected a JSON object', this.placeAt(root?.offset ?? 0));
    this.root = root;
    this.content = getNodeValue(root) as Record<string, unknown>;
  }

  /** Gives the place of the value at `path`, or else of the nearest one around it that exists. */
  placeOf(path: (string | number)[]): Place {
    const node = findNodeAtLocation(this.root, [...path]);
    return node ? this.placeAt(node.offset) : this.placeOf(path.slice(0, -1));
  }

  private placeAt(offset: number): Place {
    return { file: this.file, line: this.text.slice(0, offset).split('\n').length };
  }
}
