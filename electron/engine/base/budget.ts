/** Stops a method whose time or memory would blow up. */

/** Where it reaches the user, its message states the budget and names a method that works. */
export class OverBudget extends Error {}

/** Gives what `work` gives; if that runs over its budget, it gives what `otherwise` makes of the error, or undefined. */
export function withinBudget<T, Other = undefined>(
  work: () => T,
  otherwise?: (error: OverBudget) => Other,
): T | Other {
  try {
    return work();
  } catch (error) {
    if (error instanceof OverBudget) return otherwise?.(error) as Other;
    throw error;
  }
}

/** An error loses its class on the way from a worker, so a task returns a refusal in its place. */
export const orRefusal = <T>(work: () => T): T | { refusal: string } =>
  withinBudget(work, ({ message }) => ({ refusal: message }));
