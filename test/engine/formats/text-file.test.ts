import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bound, read, readNetlistFile, refusal, truthTable } from '../../support/circuits.ts';
import { newFolder } from '../../support/files.ts';

const TEXT = '# café\nINPUT(a)\nOUTPUT(y)\ny = NOT(a)\n';

test.each([
  ['CRLF', 'x.bench', TEXT.replaceAll('\n', '\r\n')],
  ['CR alone', 'x.bench', TEXT.replaceAll('\n', '\r')],
  ['a byte-order mark', 'x.bench', `\ufeff${TEXT}`],
  ['UTF-16', 'x.bench', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', 'x.bench', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Latin-1', 'x.bench', Buffer.from(TEXT, 'latin1')],
  ['tabs and no last newline', 'x.bench', TEXT.replaceAll(' ', '\t').trim()],
  ['gzip', 'x.bench.gz', gzipSync(TEXT)],
  ['an upper-case extension', 'X.BENCH', TEXT],
  ['no extension, under a path with spaces and accents', 'dossier à part/x', TEXT],
])('reads %s', (_, name, content) => {
  const design = bound(name, content);
  expect(truthTable(design)).toEqual(['1', '0']);
  expect(design.instances.get(0).line).toBe(4);
});

test('says why a file cannot be read', () => {
  expect(refusal(() => readNetlistFile(`${newFolder()}/gone.v`))).toBe('gone.v: no such file');
  expect(refusal(() => readNetlistFile(newFolder()))).toMatch(/is a folder/);
  expect(refusal(() => read('x.v', ' \n'))).toBe('x.v:1: the file is empty');
  expect(refusal(() => read('x.v', Buffer.from([1, 2, 3, 0, 0, 0])))).toBe(
    'x.v:1: this is binary data, not text',
  );
  expect(refusal(() => read('x.v.gz', gzipSync(TEXT).subarray(0, 20)))).toMatch(/^x.v.gz: damaged gzip/);
  expect(refusal(() => read('x.txt', 'Dear reader'))).toMatch(/^x.txt:1: this is not Verilog, BLIF/);
});
