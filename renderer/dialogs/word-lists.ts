/** Lists that the user types into one field. */

export const wordsIn = (text: string): string[] => text.replace(/\s*=\s*/g, '=').match(/[^\s,]+/g) ?? [];

export const pairsIn = (text: string): [string, string][] =>
  wordsIn(text).map((word) => {
    const [, name, value] = /^(.+)=(.+)$/.exec(word) ?? [];
    if (!name) throw new Error(`Expected name=value, found '${word}'.`);
    return [name, value];
  });
