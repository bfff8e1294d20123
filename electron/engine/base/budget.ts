/** A method whose cost would blow up stops with this. The message states the budget, and names a method that works. */
export class PastBudget extends Error {}

/** An error loses its class on the way from a worker, so a task returns this in its place. */
export function orRefusal<T>(work: () => T): T | { refusal: string } {
  try {
    return work();
  } catch (error) {
    if (error instanceof PastBudget) return { refusal: error.message };
    throw error;
  }
}
