/** A result's statistics by name, each as its count and how often it could have happened. */
export const countsIn = ({ statistics }) =>
  Object.fromEntries(statistics.map(({ name, count, outOf }) => [name, [count, outOf]]));
