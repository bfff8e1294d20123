/**
 * The files that carry a project or a library to another machine: JSON, with a format name and a version.
 * They come from anyone, so all that can reach a SPICE deck is checked to be a number or a plain word.
 */
import { z } from 'zod';
import { type AnalyzeResult, analyzeResult, name } from '../api/analysis.ts';
import { choices, view } from '../api/projects.ts';
import { settingsSchema } from '../api/settings.ts';
import { InputError } from '../engine/base/index.ts';
import { libertyData } from '../engine/model/library/liberty-data.ts';
import type { LibrarySource } from '../engine/model/library/library.ts';
import { completedResult } from './earlier-runs.ts';
import { decodeLibrary, encodeLibrary } from './encoding.ts';

/** Each version needs a fixture of both formats, and every later one must read it. */
export const EXPORT_VERSION = 1;

const HINTS = new Map<unknown, string>([
  ['setscope-project', 'a project; open it under Projects, or with `project open`'],
  ['setscope-library', 'a library; open it under Libraries, or with `library load`'],
]);

const word = z.string().regex(/^\w+$/);
const polarity = z.enum(['n', 'p']);
const size = z.number().positive();

const device = z.object({
  model: z.union([
    z.object({ polarity, settings: z.string().regex(/^(\w+=[\d.e+-]+( |$))*$/) }),
    z.object({ polarity, include: z.string().regex(/^modelcard\.\w+$/), name: word }),
  ]),
  widthUm: size,
  lengthUm: size,
  drainAreaUm2: size,
  sourceAreaUm2: size,
  drainPerimeterUm: size,
  sourcePerimeterUm: size,
  parameters: z.record(word, z.number()),
});

const librarySource = z.object({
  name,
  vdd: settingsSchema.shape.vdd,
  subcircuits: z.array(
    z.object({
      name: z.string(),
      pins: z.array(
        z.object({ name: z.string(), role: z.string().optional(), tiedTo: z.string().optional() }),
      ),
      transistors: z.array(
        z.object({
          drain: z.string(),
          gate: z.string(),
          source: z.string(),
          bulk: z.string(),
          multiplier: size,
          device,
        }),
      ),
    }),
  ),
  unreadable: z.array(z.object({ cell: z.string(), reason: z.string() })),
  liberty: libertyData.optional(),
});

/** A library travels as the store keeps it, with each model card once. */
const library = z.codec(z.string(), librarySource, {
  decode: (text) => decodeLibrary(text),
  encode: (source) => encodeLibrary(source),
});

/** A program that rewrites JSON may put a time in its own zone. */
const time = z.codec(
  z
    .string()
    .overwrite((text) => text.replace(' ', 'T'))
    .check(z.iso.datetime({ offset: true })),
  z.string(),
  { decode: (text) => new Date(text).toISOString(), encode: (text) => text },
);

const runResult = z.codec(z.looseObject({}), analyzeResult, {
  decode: (stored) => completedResult(stored) as AnalyzeResult,
  encode: (result) => result,
});

/** A `source` is a place in `netlists`. */
const projectFile = z
  .object({
    name,
    fileName: z.string().min(1),
    netlists: z.array(z.string()),
    source: z.int().min(0),
    choices,
    runs: z.array(
      z.object({
        source: z.int().min(0),
        createdAt: time,
        seconds: z.number(),
        choices,
        result: runResult,
      }),
    ),
    views: z.array(view),
    libraries: z.array(library),
  })
  .refine(
    (file) => [file, ...file.runs].every(({ source }) => source < file.netlists.length),
    'a netlist is missing',
  );

export type ProjectFile = z.output<typeof projectFile>;

const written = (format: string, content: object): string =>
  `${JSON.stringify({ format, version: EXPORT_VERSION, ...content })}\n`;

function read<T>(format: string, schema: z.ZodType<T>, text: string, file: string): T {
  const fail = (reason: string): InputError => new InputError(reason, { file });
  let parsed: z.ZodSafeParseResult<T>;
  try {
    const content = (JSON.parse(text) ?? {}) as { format?: unknown; version?: unknown };
    const { version } = content;
    if (content.format !== format) {
      const hint = HINTS.get(content.format);
      throw fail(`this is not an exported ${format.replace('setscope-', '')}${hint ? `, but ${hint}` : ''}`);
    }
    if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
      throw fail('the file is damaged at version: expected a whole number from 1');
    if (version > EXPORT_VERSION)
      throw fail(
        `a newer SETscope wrote this file: its format is ${version}, and this one reads up to ${EXPORT_VERSION}`,
      );
    parsed = schema.safeParse(content);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : fail(`the file is damaged or cut short (${(error as Error).message})`);
  }
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw fail(`the file is damaged at ${path.map(String).join('.') || 'its top'}: ${message}`);
}

/** Yosys writes JSON too. The key may be anywhere, once another program has sorted the file. */
export const isExported = (text: string, file: string): boolean =>
  /"format"\s*:\s*"setscope/.test(text) || /\.setscope$/i.test(file);

export const writeProjectFile = (project: ProjectFile): string =>
  written('setscope-project', projectFile.encode(project));

export const readProjectFile = (text: string, file: string): ProjectFile =>
  read('setscope-project', projectFile, text, file);

export const writeLibraryFile = (source: LibrarySource): string =>
  written('setscope-library', { library: library.encode(source) });

export const readLibraryFile = (text: string, file: string): LibrarySource =>
  read('setscope-library', z.object({ library }), text, file).library;

/** A name that any file system takes. */
export const fileNameOf = (stem: string, extension: string): string =>
  `${stem.replace(/[^\p{L}\p{N}_-]+/gu, '_').slice(0, 80)}.${extension}`;
