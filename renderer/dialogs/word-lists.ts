/** This module parses the lists that the user types into one field. */

export const wordsIn = (text: string): string[] => text.replace(/\s*=\s*/g, '=').match(/[^\s,]+/g) ?? [];

export const pairsIn = (text: string): [string, string][] =>
  wordsIn(text).map((word) => {
    const [, name, value] = /^(.+)=(.+)$/.exec(word) ?? [];
    if (!name) throw new Error(`Expected name=value, found '${word}'.`);
    return [name, value];
  });

export function numberIn(text: string): number {
  if (!Number.isFinite(Number(text))) throw new Error(`Expected a number, found '${text}'.`);
  return Number(text);
}
