import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { range } from '../../../electron/engine/base/arrays.ts';
import { newFolder, written } from '../../support/files.ts';
import { MUTANTS, mutated } from '../../support/mutation.ts';
import { SAMPLES } from '../../support/samples.ts';

describe.each(Object.entries(SAMPLES))('%s', (name, { text, read, comment, recased }) => {
  const original = read(written(name, text));

  test('reads the same in any encoding, line end, letter case, compression and path', () => {
    expect(original.warnings).toEqual([]);
    const others = [
      [`${name}.gz`, gzipSync(text)],
      [`é f/${name.toUpperCase()}`, text],
      ['bare', text],
    ];
    if (typeof text === 'string') {
      const noted = comment ? `${comment('Größe')}\n${text}` : text;
      const wide = Buffer.from(`\ufeff${noted}`, 'utf16le');
      const forms = [
        noted.replaceAll('\n', '\r\n'),
        noted.replaceAll('\n', '\r'),
        `\ufeff${noted}`,
        wide,
        Buffer.from(wide).swap16(),
        Buffer.from(noted, 'latin1'),
        text.trimEnd(),
        recased?.(text) ?? text,
      ];
      others.push(...forms.map((form) => [name, form]));
      if (name !== 'x.aag' && name !== 'x.lib') others.push([name, text.replaceAll(' ', '\t')]);
    }
    for (const [i, [path, content]] of others.entries())
      expect(read(written(path, content)), String(i)).toEqual(original);
  });

  test('mutated, gives a result or an error with its place', () => {
    const folder = newFolder();
    const counts = { read: 0, refused: 0 };
    for (const stream of range(MUTANTS)) {
      const mutant = mutated(typeof text === 'string' ? text : text.toString('latin1'), stream);
      try {
        read(written(name, mutant, folder));
        counts.read++;
      } catch (error) {
        expect([error.name, error.place?.line > 0], `${error.stack}\n${mutant}`).toEqual([
          'InputError',
          true,
        ]);
        counts.refused++;
      }
    }
    expect(counts.read * counts.refused).toBeGreaterThan(0);
  });

  // These formats say where they end.
  if (/\.(v|json|lib|def|saif)$/.test(name))
    test('cut short anywhere, is never taken for the whole', () => {
      const folder = newFolder();
      for (let length = text.trimEnd().length - 1; length > 0; length -= 3) {
        let result;
        try {
          result = read(written(name, text.slice(0, length), folder));
        } catch (error) {
          expect(error.name).toBe('InputError');
          continue;
        }
        // Verilog may end after any module.
        expect(
          result.warnings.length > 0 || /endmodule\s*$/.test(text.slice(0, length)),
          text.slice(0, length),
        ).toBe(true);
      }
    });
});
