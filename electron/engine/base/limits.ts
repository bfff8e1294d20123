/** What SETscope refuses to read. Each is far above real use, and is checked before the memory is spent. */
export const LIMITS = {
  /** Of one file once it is unpacked, and of a design's files together. A string can hold little more. */
  fileBytes: 500_000_000,
  /** Once flattened. */
  instances: 5_000_000,
  netBits: 20_000_000,
  busBits: 1 << 20,
  dumpedBits: 5_000_000,
  hierarchyDepth: 1000,
  /** Of brackets, groups, macros and includes. */
  nesting: 200,
  /** Of the statements and operators in RTL that is analysed before synthesis. */
  rtlNesting: 500,
  includes: 10_000,
  cellTransistors: 10_000,
  /** The commands that an SDC script may run, and the macros that Verilog may expand. */
  steps: 2_000_000,
} as const;

export const pastLimit = (what: string, limit: number, unit: string): string =>
  `${what} more than the limit of ${limit.toLocaleString('en')} ${unit}`;
