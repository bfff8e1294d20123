/** Synthesis by the embedded Yosys. It sees one file, runs our script alone, and belongs on a worker thread. */
import { stripVTControlCharacters } from 'node:util';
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

const SLANG_OPTIONS =
  '-j 1 --best-effort-hierarchy --ignore-timing --ignore-assertions --empty-blackboxes --allow-use-before-declare';
const OPTIMISE = 'opt -nosdff -nodffe';
const REGISTERS = 't:$*dff* t:$*dlatch* %u';

/** The hierarchy stays, state machines keep their encoding, and registers are never merged: they may be redundant on purpose. */
const scriptFor = (reading: string, top?: string): string[] => [
  reading,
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
  const text = line
    .replace(/design\.\w+:[\d.:-]+ |(error|warning): | \(design\.sv:\d+\)| from process .*/gi, '')
    .replace(/`\\?([^']*)'/g, "'$1'");
  return { text: text.trim(), line: Number(/design\.sv:(\d+)/.exec(line)?.[1]) || undefined };
}

/** Yosys's own front end is the more lenient with plain Verilog, and slang has all of SystemVerilog. */
export async function synthesise(input: SynthesisInput): Promise<Synthesised> {
  const { language, top } = input;
  if (top !== undefined && !/^[A-Za-z_][\w$]*$/.test(top))
    return { error: { text: 'the top module of RTL needs a plain name' } };
  const first = await run(
    input,
    language === 'json' ? 'read_json design.json' : 'read_verilog -sv design.sv',
  );
  if (language === 'json' || !('error' in first)) return first;
  const second = await run(
    input,
    `read_slang ${SLANG_OPTIONS} ${top === undefined ? '' : `--top ${top}`} design.sv`,
  );
  return 'error' in second && second.error.line === undefined ? first : second;
}

async function run({ language, text, top }: SynthesisInput, reading: string): Promise<Synthesised> {
  const { runYosys } = await import('@yowasp/yosys');
  const chunks: Buffer[] = [];
  const collect = (bytes: Uint8Array | null): void => void chunks.push(Buffer.from(bytes ?? []));
  const logged = (pattern: RegExp): Message[] =>
    stripVTControlCharacters(Buffer.concat(chunks).toString())
      .split('\n')
      .filter((line) => pattern.test(line))
      .map(messageOf);
  try {
    const files = { [language === 'json' ? 'design.json' : 'design.sv']: text };
    // slang's messages are only in the full log.
    const quiet = reading.startsWith('read_slang') ? [] : ['-q'];
    const options = { stdout: collect, stderr: collect, fetchProgress: (): void => undefined };
    const written = await runYosys([...quiet, '-p', scriptFor(reading, top).join('; ')], files, options);
    const json = written?.['netlist.json'] as string | Uint8Array;
    return { json: Buffer.from(json).toString(), warnings: logged(/^(?!ABC).*warning: /i) };
  } catch (error) {
    return { error: logged(/error: /i).at(0) ?? { text: `Yosys gave up: ${(error as Error).message}` } };
  }
}
