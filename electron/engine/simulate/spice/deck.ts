/** Writes SPICE decks. Every name in one is ours and every value a number, so no user's text can become a command. */
import { type Device, groundOf, type ModelCard, type TransistorNetwork } from '../../model/library/cell.ts';

export interface Conditions {
  vdd: number;
  temperatureC: number;
}

export const bulkRailOf = ({ model }: Device): string => (model.polarity === 'n' ? '0' : 'vdd');

export class Deck {
  private readonly body: string[];
  private readonly cards = new Map<string, string>();
  private readonly modelLines = new Set<string>();
  private transistorCount = 0;

  /** The supply is the node `vdd`. */
  constructor({ vdd, temperatureC }: Conditions) {
    this.body = [`.options temp=${temperatureC}`, `vsupply vdd 0 ${vdd}`];
  }

  add(...lines: string[]): void {
    this.body.push(...lines);
  }

  /** `terminals` are drain, gate, source and bulk. */
  addTransistor(device: Device, terminals: string[], multiplier = 1): void {
    const sizes = [
      `w=${device.widthUm}u l=${device.lengthUm}u ad=${device.drainAreaUm2}p as=${device.sourceAreaUm2}p`,
      `pd=${device.drainPerimeterUm}u ps=${device.sourcePerimeterUm}u m=${multiplier}`,
      ...Object.entries(device.parameters).map(([key, value]) => `${key}=${value}`),
    ];
    const model = this.nameOf(device.model);
    this.add(`m${this.transistorCount++} ${terminals.join(' ')} ${model} ${sizes.join(' ')}`);
  }

  /** `nodes` names the cell's own nodes and then its inputs. */
  addCell(cell: TransistorNetwork, nodes: string[]): void {
    const names = [...nodes.slice(0, groundOf(cell)), '0', 'vdd'];
    for (const { device, drain, gate, source, multiplier } of cell.transistors)
      this.addTransistor(device, [names[drain], names[gate], names[source], bulkRailOf(device)], multiplier);
  }

  lines(): string[] {
    return [...this.modelLines, ...this.body];
  }

  private nameOf(card: ModelCard): string {
    if ('include' in card) {
      this.modelLines.add(`.include ${card.include}`);
      return card.name;
    }
    const text = `${card.polarity}mos ${card.settings}`;
    let name = this.cards.get(text);
    if (name === undefined) {
      this.cards.set(text, (name = `card${this.cards.size}`));
      this.modelLines.add(`.model ${name} ${text.replace(/(?:\S+ ){8}/g, '$&\n+ ')}`);
    }
    return name;
  }
}
