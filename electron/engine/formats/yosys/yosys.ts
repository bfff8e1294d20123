/** The embedded Yosys. It sees the files that it is given, runs our scripts alone, and belongs on a worker thread. */
import { stripVTControlCharacters } from 'node:util';

export interface YosysMessage {
  text: string;
  line?: number;
}

/** Yosys's JSON netlist, or why there is none. */
export type Synthesised = { json: string; warnings: YosysMessage[] } | { error: YosysMessage };

/** The name goes into the script. */
export const checkTopName = (top?: string): { error: YosysMessage } | undefined =>
  top === undefined || /^[A-Za-z_][\w$]*$/.test(top)
    ? undefined
    : { error: { text: 'the top module of RTL needs a plain name' } };

function messageOf(line: string): YosysMessage {
  const text = line
    .replace(/design\.\w+:[\d.:-]+ |(error|warning): | \(design\.sv:\d+\)| from process .*/gi, '')
    .replace(/`\\?([^']*)'/g, "'$1'");
  return { text: text.trim(), line: Number(/design\.sv:(\d+)/.exec(line)?.[1]) || undefined };
}

/** The script reads `design.sv` or `design.json`, and writes `netlist.json`. */
export async function runYosys(script: string[], files: Record<string, string>): Promise<Synthesised> {
  const yosys = await import('@yowasp/yosys');
  const chunks: Buffer[] = [];
  const collect = (bytes: Uint8Array | null): void => void chunks.push(Buffer.from(bytes ?? []));
  const logged = (pattern: RegExp): YosysMessage[] =>
    stripVTControlCharacters(Buffer.concat(chunks).toString())
      .split('\n')
      .filter((line) => pattern.test(line))
      .map(messageOf);
  try {
    // slang's messages are only in the full log.
    const quiet = script[0].startsWith('read_slang') ? [] : ['-q'];
    const options = { stdout: collect, stderr: collect, fetchProgress: (): void => undefined };
    const written = await yosys.runYosys([...quiet, '-p', script.join('; ')], files, options);
    const json = written?.['netlist.json'] as string | Uint8Array;
    return { json: Buffer.from(json).toString(), warnings: logged(/^(?!ABC).*warning: /i) };
  } catch (error) {
    return { error: logged(/error: /i).at(0) ?? { text: `Yosys gave up: ${(error as Error).message}` } };
  }
}
