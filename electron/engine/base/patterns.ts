/** Names as design tools match them. Brackets are plain characters, since they are in every bus. */

/** `*` stands for any text and `?` for one character. Unlike a regular expression, it cannot take exponential time. */
export function matchesPattern(name: string, pattern: string): boolean {
  let at = 0;
  let next = 0;
  let star = -1;
  let resume = 0;
  while (at < name.length) {
    if (pattern[next] === '*') {
      star = next++;
      resume = at;
    } else if (pattern[next] === '?' || pattern[next] === name[at]) {
      at = at + 1;
      next = next + 1;
    } else if (star < 0) return false;
    else {
      at = ++resume;
      next = star + 1;
    }
  }
  while (pattern[next] === '*') next++;
  return next >= pattern.length;
}

/** Returns a function that finds the places of the names that fit a pattern. The name of a bus fits all its bits. */
export function nameFinder(names: string[]): (pattern: string) => number[] {
  const places = new Map<string, number[]>();
  for (const [i, name] of names.entries())
    for (const key of new Set([name, name.replace(/\[-?\d+\]$/, '')])) {
      const known = places.get(key);
      if (known) known.push(i);
      else places.set(key, [i]);
    }
  const search = (pattern: string): number[] =>
    [...places].flatMap(([key, own]) => (matchesPattern(key, pattern) ? own : []));
  return (pattern) => places.get(pattern) ?? (/[*?]/.test(pattern) ? [...new Set(search(pattern))] : []);
}

/** Each tool escapes names and divides a hierarchy in its own way. */
export const canonicalName = (name: string): string => name.replaceAll('\\', '').replaceAll('.', '/');
