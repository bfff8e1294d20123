/** Helpers for maps and plain objects. */

/** Returns the value under `key`, which is made and kept if there is none yet. It works on any kind of map. */
export function getOrInsert<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => NoInfer<Value>,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Lays the given values over their defaults. Unlike a spread, it lets no `undefined` of `given` hide a default. */
export const withDefaults = <Defaults extends object>(defaults: Defaults, given: object): Defaults => ({
  ...defaults,
  ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
});
