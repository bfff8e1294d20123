/** A strike as a deck that needs no other file, for any ngspice. */
import { defineTask } from '../../base/index.ts';
import { embeddedFile } from './ngspice.ts';
import { nodeName, type SpiceStrike, StrikeDeck } from './strike-deck.ts';

/** `names` are the user's for the probes. They appear only in comments, in ASCII and in quotes. */
async function stockDeck({ strike, names }: { strike: SpiceStrike; names: string[] }): Promise<string> {
  const deck = new StrikeDeck(strike);
  const lines = deck.lines(deck.firstStopPs);
  const used = new Set(
    lines.filter((line) => line.startsWith('m')).map((line) => line.split(' ')[5].toLowerCase()),
  );
  const inlined: string[] = [];
  for (const line of lines) {
    if (!line.startsWith('.include ')) inlined.push(line);
    else inlined.push(...cardsIn(await embeddedFile(line.slice('.include '.length)), used));
  }
  const nodes = strike.probes.map(nodeName);
  const legend = nodes.map((node, i) => `* ${node} is "${names[i].replace(/[^ -~]/g, '?')}"`);
  const print = `.print tran ${nodes.map((node) => `v(${node})`).join(' ')}`;
  return ['A particle strike, from SETscope', ...legend, ...inlined, print, '.end', ''].join('\n');
}

function cardsIn(text: string, names: Set<string>): string[] {
  const cards = text
    .split(/^(?=\.model\s)/im)
    .filter((card) => names.has(card.split(/\s+/)[1]?.toLowerCase()));
  return cards.flatMap((card) => card.split('\n').filter((line) => /^[.+]/.test(line)));
}

export const stockDeckTask = defineTask('stockDeck', stockDeck);
