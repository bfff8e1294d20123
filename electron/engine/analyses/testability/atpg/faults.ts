/**
 * Lists the behavioural faults of Lam (1989) in a Verilog source. Each is a small edit of the source, and so hits
 * every instance of its module. All of them are written into one text, each behind a mark that switches it on, so
 * that Yosys runs once. Constants, indices and declarations have no faults.
 */
import type { FaultKind } from '../../../../api/atpg.ts';
import { range } from '../../../base/index.ts';
import type { Elaborated } from '../../../formats/rtl/bit-netlist.ts';
import type { RtlExpression, Span } from '../../../formats/rtl/expressions.ts';
import type { Edge, RtlAssignment, RtlConstruct } from '../../../formats/rtl/outline.ts';
import { type Edit, edited, mark, plainText, wideMark } from '../../../formats/rtl/rewriting.ts';

/** `held` is the value of a wire that nothing drives. The last three stand in a process's event list. */
export type MarkRole = 'switch' | 'held' | 'rising' | 'falling' | 'level';

/** The bit at `place` of the marks with this tag is 1; or the edge with this tag is replaced. */
export interface Injection {
  tag: number;
  place: number;
  edges?: 'either' | 'neither' | 'opposite';
}

export interface Fault {
  kind: FaultKind;
  span: Span;
  effect: string;
  injection: Injection;
  /** What makes the faulty source of the good one. */
  edit: Edit;
}

const pairs = (words: string): [string, string[]][] =>
  words.split(', ').flatMap((pair): [string, string[]][] => {
    const [a, b] = pair.split(' ');
    return [
      [a, [b]],
      [b, [a]],
    ];
  });

/** This is Table 1 of Lam (1989), with Verilog's other comparisons, shifts and reductions. */
const BINARY_SWAPS = new Map([
  ...pairs('& |, && ||, ^ ~^, == !=, === !==, < >=, > <=, << >>, <<< >>>'),
  ['^~', ['^']],
  ['+', ['-', '^']],
  ['-', ['+']],
]);
const UNARY_SWAPS = new Map([
  ...pairs('& |, ~& ~|, ^ ~^'),
  ['^~', ['^']],
  ['~', ['']],
  ['-', ['']],
  ['!', ['|']],
]);

export class FaultSchema {
  /** The text with every fault in it. In it each process runs on the rising edge of an expression of marks. */
  readonly marked: string;
  /** The role of each mark, by its tag. */
  readonly roles: MarkRole[] = [];
  private readonly text: string;
  /** What makes the faults of each tag; they are given the widths that the mark has in its instances. */
  private readonly makers = new Map<number, (widths: number[]) => Fault[]>();

  constructor(text: string, sites: RtlConstruct[]) {
    this.text = text;
    this.marked = edited(
      text,
      sites.flatMap((site) => this.editsAt(site)),
    );
  }

  /** Gives the faults in the order of the source. Text that is never elaborated has none. */
  faultsIn(marks: Elaborated['marks']): Fault[] {
    const widths = new Map<number, Set<number>>();
    for (const { tag, bits } of marks)
      widths.set(tag, (widths.get(tag) ?? new Set<number>()).add(bits.length));
    return [...this.makers].flatMap(([tag, make]) =>
      widths.has(tag) ? make([...(widths.get(tag) ?? [])]) : [],
    );
  }

  private editsAt(site: RtlConstruct): Edit[] {
    switch (site.kind) {
      case 'assignment':
        return this.assignment(site);
      case 'condition':
        return [{ ...site.value, text: this.condition(site.value) }];
      case 'selector':
        return [{ ...site.value, text: this.expression(site.value) }];
      case 'clause':
        return this.skippable(site.span, 'dead-clause', 'never runs', site.label);
      case 'process': {
        const events =
          site.edges.map((edge) => this.edge(edge)).join(' | ') || mark(this.roles.push('level') - 1);
        return [{ ...site.span, text: `always @(posedge (${events})) ` }];
      }
    }
  }

  /** Returns the mark that switches it on. */
  private add(kind: FaultKind, span: Span, effect: string, edit: Edit): string {
    const tag = this.roles.push('switch') - 1;
    this.makers.set(tag, () => [{ kind, span, effect, edit, injection: { tag, place: 0 } }]);
    return mark(tag);
  }

  private skippable(span: Span, kind: FaultKind, effect: string, shown = span): Edit[] {
    const isSkipped = this.add(kind, shown, effect, { ...span, text: 'begin end' });
    return [
      { from: span.from, to: span.from, text: ` begin if (!${isSkipped}) ` },
      { from: span.to, to: span.to, text: ' end ' },
    ];
  }

  private assignment({ span, target, value, within }: RtlAssignment): Edit[] {
    const like = plainText(this.text, target);
    const around = within === 'process' ? this.skippable(span, 'assignment', 'never assigns') : [];
    const isUndriven =
      within === 'module' && this.add('assignment', span, 'never assigns', { ...value, text: "'bz" });
    const own = this.expression(value, true);
    const data = value.kind === 'constant' ? own : this.stuckData(own, value, like, span);
    const text = isUndriven
      ? `${isUndriven} ? ${wideMark(this.roles.push('held') - 1, like)} : (${data})`
      : data;
    return [...around, { ...value, text }];
  }

  private edge({ span, signal, isRising }: Edge): string {
    const tag = this.roles.push(isRising ? 'rising' : 'falling') - 1;
    const name = plainText(this.text, signal);
    const opposite = `${isRising ? 'negedge' : 'posedge'} ${name}`;
    const fault = (kind: FaultKind, effect: string, edges: Injection['edges'], text: string): Fault => ({
      kind,
      span,
      effect,
      injection: { tag, place: 0, edges },
      edit: { ...span, text },
    });
    this.makers.set(tag, () => [
      fault('stuck-then', 'fires on either edge', 'either', `${plainText(this.text, span)} or ${opposite}`),
      fault('stuck-else', 'never fires', 'neither', "posedge 1'b0"),
      fault('micro-op', 'fires on the other edge', 'opposite', opposite),
    ]);
    return `(${mark(tag)} & (${name}))`;
  }

  private condition(value: RtlExpression): string {
    if (value.kind === 'constant') return plainText(this.text, value);
    const isTrue = this.add('stuck-then', value, 'always holds', { ...value, text: " 1'b1 " });
    const isFalse = this.add('stuck-else', value, 'never holds', { ...value, text: " 1'b0 " });
    return `(${isTrue} ? 1'b1 : ${isFalse} ? 1'b0 : |(${this.expression(value, true)}))`;
  }

  /** `isCovered` says that its own value has faults already. */
  private expression(node: RtlExpression, isCovered = false): string {
    const { kind, word, operands } = node;
    // Yosys takes no mark in an index, so an index has no faults.
    if (kind === 'constant' || kind === 'read') {
      const plain = plainText(this.text, node);
      return kind === 'read' && !isCovered ? this.stuckData(plain, node, plain, node) : plain;
    }
    const swaps =
      kind === 'operator' ? (operands.length === 1 ? UNARY_SWAPS : BINARY_SWAPS).get(word) : undefined;
    const switches = (swaps ?? []).map((other) => {
      const parts = operands.map((operand) => `(${plainText(this.text, operand)})`);
      const text = `(${parts.length === 1 ? `${other}${parts[0]}` : parts.join(` ${other} `)})`;
      const effect =
        parts.length === 1 && !/[&|^]/.test(word) ? `${word} is lost` : `${word} becomes ${other}`;
      return `${this.add('micro-op', node, effect, { ...node, text })} ? ${text} : `;
    });
    const inner = operands.map((operand, place) => ({
      ...operand,
      text:
        word === '?' && place === 0
          ? this.condition(operand)
          : this.expression(operand, isCovered && word === '('),
    }));
    const own = plainText(this.text, node, inner);
    return switches.length > 0 ? `(${switches.join('')}(${own}))` : own;
  }

  /** Each bit of `value` can be stuck. It has as many as `like`. */
  private stuckData(own: string, value: RtlExpression, like: string, span: Span): string {
    const [low, high] = [0, 1].map((level) => {
      const tag = this.roles.push('switch') - 1;
      this.makers.set(tag, (widths) =>
        range(Math.max(...widths)).map((place) => {
          const width = widths.length === 1 ? widths[0] : `$bits({${like}})`;
          const bit = `$signed({${width}{1'b0}} | 1'b1 << ${place})`;
          const text = `((${plainText(this.text, value)}) ${level ? '| ' : '& ~'}${bit})`;
          const effect = `${width === 1 ? '' : `bit ${place} `}stuck at ${level}`;
          return { kind: 'stuck-data', span, effect, injection: { tag, place }, edit: { ...value, text } };
        }),
      );
      return wideMark(tag, like);
    });
    return `(((${own}) & ~${low}) | ${high})`;
  }
}
