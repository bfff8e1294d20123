/**
 * Synthesises RTL to generic gates with the embedded Yosys. The script is our own. It knows no library and no
 * timing constraints, so its netlist is not the one that a real flow would make.
 */
import { defineTask } from '../../base/index.ts';
import { REGISTER_MARK } from './json.ts';
import { checkTopName, runYosys, type Synthesised } from './yosys.ts';

export interface SynthesisInput {
  language: 'verilog' | 'json';
  text: string;
  top?: string;
}

const SLANG_OPTIONS =
  '-j 1 --best-effort-hierarchy --ignore-timing --ignore-assertions --empty-blackboxes --allow-use-before-declare';
const OPTIMISE = 'opt -nosdff -nodffe';
const REGISTERS = 't:$*dff* t:$*dlatch* %u';

/** The hierarchy stays, state machines keep their encoding, and registers are never merged: they may be redundant on purpose. */
const scriptFor = (reading: string, top?: string): string[] => [
  reading,
  `hierarchy ${top === undefined ? '-auto-top' : `-top ${top}`}`,
  'proc',
  'tribuf',
  'chformal -remove',
  'delete t:$print',
  'opt_clean',
  `setattr -set keep 1 ${REGISTERS}`,
  `setattr -set ${REGISTER_MARK} 1 ${REGISTERS} %co:+[Q] w:* %i`,
  OPTIMISE,
  'wreduce',
  'alumacc',
  'memory -nordff',
  OPTIMISE,
  'techmap',
  `${OPTIMISE} -fast`,
  'abc -g AND,NAND,OR,NOR,XOR,XNOR,MUX',
  'opt_clean',
  'write_json netlist.json',
];

/** Yosys's own front end is the more lenient with plain Verilog, and slang has all of SystemVerilog. */
async function synthesise(input: SynthesisInput): Promise<Synthesised> {
  const { language, top } = input;
  const refusal = checkTopName(top);
  if (refusal) return refusal;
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

const run = ({ language, text, top }: SynthesisInput, reading: string): Promise<Synthesised> =>
  runYosys(scriptFor(reading, top), { [language === 'json' ? 'design.json' : 'design.sv']: text });

export const synthesiseTask = defineTask('synthesise', synthesise);
