/** The command line's help names these defaults and limits. The module imports no zod, so that the help is quick. */

/** Adaptive parts are kept small, for speed. With a given number of them the budget only guards the memory. */
export const DEFAULT_NODE_BUDGETS = { adaptive: 50_000, given: 2 ** 24 };

export const MAX_SHARDS = 100_000;
