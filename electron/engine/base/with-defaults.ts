/** This function lays a request's own values over their defaults. */

/** Unlike a spread, it lets no `undefined` of `given` hide a default. */
export const withDefaults = <Defaults extends object>(defaults: Defaults, given: object): Defaults => ({
  ...defaults,
  ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
});
