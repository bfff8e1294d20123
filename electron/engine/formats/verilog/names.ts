/** Makes the names in a Verilog module that we write legal and unique, by escaping and numbering them. */

const KEYWORDS = new Set(
  `alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins binsof bit break buf bufif0 bufif1
   byte case casex casez cell chandle checker class clocking cmos config const constraint context continue cover covergroup coverpoint cross
   deassign default defparam design disable dist do edge else enum event eventually expect export extends extern final for force foreach forever
   fork function generate genvar global highz0 highz1 if iff ifnone implements implies import incdir include initial inout input inside instance
   int integer interconnect interface intersect join join_any join_none large let liblist library local localparam logic longint macromodule
   matches medium modport module nand negedge nettype new nexttime nmos nor not notif0 notif1 null or output package packed parameter pmos
   posedge primitive priority program property protected pull0 pull1 pulldown pullup pure rand randc rcmos real realtime ref reg release repeat
   restrict return rnmos rpmos rtran rtranif0 rtranif1 scalared sequence shortint shortreal signed small soft solve specify specparam static
   string strong strong0 strong1 struct super supply0 supply1 table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1
   tri tri0 tri1 triand trior trireg type typedef union unique unsigned until untyped use uwire var vectored virtual void wait wand weak weak0
   weak1 while wildcard wire with within wor xnor xor`.split(/\s+/),
);

/** An escaped name takes any printable ASCII but a space. */
const writable = (name: string): string => name.replace(/[^!-~]/g, '_') || '_';

export const identifier = (name: string): string =>
  /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) && !name.startsWith('end')
    ? name
    : `\\${writable(name)} `;

/** The nets and the instances of a module share one name space. */
export class NameSpace {
  private readonly counts = new Map<string, number>();

  /** Returns the name if it is free. Otherwise it appends the suffix, and if need be a number too. */
  take(wanted: string, suffix = ''): string {
    const stem = this.counts.has(writable(wanted)) ? writable(wanted) + suffix : writable(wanted);
    let name = stem;
    let count = this.counts.get(stem) ?? 0;
    while (this.counts.has(name)) name = `${stem}_${++count}`;
    this.counts.set(name, 0).set(stem, count);
    return identifier(name);
  }
}
