/** This module makes the marks that stand beside the lines of source. */
export interface GutterMark {
  /** From 0 to 1. */
  heat: number;
  text: string;
  isAlert: boolean;
}

export interface SourcePlace {
  file: string;
  line: number;
}

export const keyOf = ({ file, line }: SourcePlace): string => `${line} ${file}`;

/** One mark for all the items of a line. */
export function marksOf<Item extends SourcePlace>(
  items: Item[],
  markOf: (own: Item[]) => GutterMark,
): Map<string, GutterMark> {
  const byLine = new Map<string, Item[]>();
  for (const item of items) {
    const own = byLine.get(keyOf(item)) ?? [];
    byLine.set(keyOf(item), own);
    own.push(item);
  }
  return new Map(Array.from(byLine, ([key, own]) => [key, markOf(own)]));
}
