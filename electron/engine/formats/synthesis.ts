/** Synthesis by the embedded Yosys. It sees one file, runs our script alone, and belongs on a worker thread. */
import { REGISTER_MARK } from './yosys-json.ts';

export interface SynthesisInput {
  language: 'verilog' | 'json';
  text: string;
  top?: string;
}

export interface Message {
  text: string;
  line?: number;
}

/** Yosys's JSON netlist, or why there is none. */
export type Synthesised = { json: string; warnings: Message[] } | { error: Message };

const OPTIMISE = 'opt -nosdff -nodffe';
const REGISTERS = 't:$*dff* t:$*dlatch* %u';

/** The hierarchy stays, state machines keep their encoding, and registers are never merged: they may be redundant on purpose. */
const scriptFor = ({ language, top }: SynthesisInput): string[] => [
  language === 'json' ? 'read_json design.json' : 'read_verilog -sv design.sv',
  ...[
    `hierarchy ${top === undefined ? '-auto-top' : `-top ${top}`}`,
    'proc',
    'tribuf',
    'chformal -remove',
    'delete t:$print',
    'opt_clean',
  ],
  ...[`setattr -set keep 1 ${REGISTERS}`, `setattr -set ${REGISTER_MARK} 1 ${REGISTERS} %co:+[Q] w:* %i`],
  ...[OPTIMISE, 'wreduce', 'alumacc', 'memory -nordff', OPTIMISE, 'techmap', `${OPTIMISE} -fast`],
  ...['abc -g AND,NAND,OR,NOR,XOR,XNOR,MUX', 'opt_clean', 'write_json netlist.json'],
];

function messageOf(line: string): Message {
  const text = line.replace(/design\.\w+:[\d.-]+: |(ERROR|Warning): /g, '').replace(/`\\?([^']*)'/g, "'$1'");
  return { text: text.trim(), line: Number(/design\.sv:(\d+)/.exec(line)?.[1]) || undefined };
}

export async function synthesise(input: SynthesisInput): Promise<Synthesised> {
  if (input.top !== undefined && !/^[A-Za-z_][\w$]*$/.test(input.top))
    return { error: { text: 'the top module of RTL needs a plain name' } };
  const { runYosys } = await import('@yowasp/yosys');
  const chunks: Buffer[] = [];
  const collect = (bytes: Uint8Array | null): void => void chunks.push(Buffer.from(bytes ?? []));
  const logged = (pattern: RegExp): Message[] =>
    Buffer.concat(chunks)
      .toString()
      .split('\n')
      .filter((line) => pattern.test(line))
      .map(messageOf);
  try {
    const files = { [input.language === 'json' ? 'design.json' : 'design.sv']: input.text };
    const written = await runYosys(['-q', '-p', scriptFor(input).join('; ')], files, {
      stdout: collect,
      stderr: collect,
    });
    const json = written?.['netlist.json'] as string | Uint8Array;
    return { json: Buffer.from(json).toString(), warnings: logged(/Warning: /) };
  } catch (error) {
    return { error: logged(/ERROR: /).at(0) ?? { text: `Yosys gave up: ${(error as Error).message}` } };
  }
}
