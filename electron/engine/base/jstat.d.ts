/** The part of jStat that is used; the package has no types. */
declare module 'jstat' {
  const jStat: { studentt: { inv(probability: number, freedom: number): number } };
  export default jStat;
}
