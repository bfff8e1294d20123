/** This state holds the options and the logic-level results of each tab for one design. It outlives its view. */
import type { DesignRequest } from '../../electron/api/analysis.ts';
import type { CallName, Request, Result } from '../../electron/api/contract.ts';
import { METHODS_OF } from '../../electron/api/logic.ts';
import type { Statistic } from '../../electron/api/statistics.ts';
import * as sheets from '../../electron/presentation/sheets/logic.ts';
import type { Sheet } from '../../electron/presentation/sheets/sheet.ts';
import { numberIn, pairsIn, wordsIn } from '../dialogs/word-lists.ts';
import type { Colouring } from '../schematic/colouring.ts';
import { activity } from '../state/activity.svelte.ts';
import { Selection } from '../state/selection.svelte.ts';

export const TABS = [
  'Masking',
  'Signals',
  'Output errors',
  'Reliability',
  'Defects',
  'Reconvergence',
] as const;
export type Tab = (typeof TABS)[number];

export const COMPARED: Partial<Record<Tab, keyof typeof METHODS_OF>> = {
  Masking: 'masking',
  Signals: 'signals',
  Reliability: 'reliability',
};

export interface Outcome {
  sheet: Sheet;
  colourings: Colouring[];
  /** The gate of each row of the sheet's first table, where it has gates. */
  gates?: string[];
  warnings: string[];
  statistics?: Statistic[];
}

const colouring = (label: string, entries: [string, number][], top?: number): Colouring => ({
  label,
  values: new Map(entries),
  top: top ?? entries.reduce((most, [, value]) => Math.max(most, value), 0),
});

function comparisonColourings({ of, names, methods, reference }: Result<'compareMethods'>): Colouring[] {
  const entriesOf = (valueAt: (place: number) => number | null): [string, number][] =>
    names.flatMap((name, i): [string, number][] => (valueAt(i) === null ? [] : [[name, valueAt(i) ?? 0]]));
  return methods
    .filter(({ refusal }) => !refusal)
    .flatMap(({ method, values, captured }) => [
      ...(captured
        ? [
            colouring(
              `captured by ${method}`,
              entriesOf((i) => captured[i]),
            ),
          ]
        : []),
      colouring(
        method,
        entriesOf((i) => values[i]),
        of === 'reliability' ? undefined : 1,
      ),
      ...(method === reference
        ? []
        : [
            colouring(
              `error of ${method}`,
              entriesOf((i) =>
                values[i] === null ? null : Math.abs(values[i] - (methods[0].values[i] ?? 0)),
              ),
            ),
          ]),
    ]);
}

const numbersByName = (text: string): Record<string, number> =>
  Object.fromEntries(pairsIn(text).map(([name, value]) => [name, numberIn(value)]));

export class MethodsState {
  readonly request: DesignRequest;
  readonly selection: Selection;
  tab: Tab = $state('Masking');
  readonly chosen = $state({
    masking: [...METHODS_OF.masking],
    signals: [...METHODS_OF.signals],
    reliability: [...METHODS_OF.reliability],
  });
  /** By the request's key, as they are typed. */
  readonly typed: Record<string, string> = $state({});
  /** Netlists that the outputs go on into. */
  blocks: string[] = $state.raw([]);
  outcomes: Partial<Record<Tab, Outcome>> = $state.raw({});

  constructor(request: DesignRequest) {
    this.request = request;
    this.selection = new Selection(request);
  }

  /** `keys` are the fields of the tab. */
  async compute(keys: string[]): Promise<void> {
    if (activity.job) return;
    const { tab, typed } = this;
    const filled = keys.filter((key) => (typed[key] || '').trim() !== '');
    const numbers = filled
      .filter((key) => key !== 'sites' && key !== 'delaysPs')
      .map((key) => [key, numberIn(typed[key])]);
    const outcome = await this.outcomeOf(tab, {
      ...this.request,
      ...(Object.fromEntries(numbers) as object),
    });
    this.outcomes = { ...this.outcomes, [tab]: outcome };
    const first = outcome.gates?.at(0);
    const named = outcome.colourings.at(0)?.values.keys().next().value;
    if (first !== undefined) await this.selection.selectGate(first);
    else if (named !== undefined && !this.selection.gate) await this.selection.selectEndpointDriver(named);
  }

  private async outcomeOf(tab: Tab, request: DesignRequest): Promise<Outcome> {
    const run = <Name extends CallName>(name: Name, own: Request<Name>): Promise<Result<Name>> =>
      activity.runJob(name, own, 'Reading the design');
    const of = COMPARED[tab];
    if (of) {
      const result = await run('compareMethods', {
        ...request,
        of,
        methods: [...this.chosen[of]],
        delaysPs: numbersByName(this.typed.delaysPs || ''),
      });
      return {
        ...result,
        sheet: sheets.comparisonSheet(result),
        colourings: comparisonColourings(result),
      };
    }
    if (tab === 'Defects') {
      const result = await run('defects', request);
      const colourings = (['failure', 'simulated'] as const).map((key) =>
        colouring(
          key,
          result.gates.map((gate) => [gate.name, gate[key]]),
        ),
      );
      return {
        ...result,
        sheet: sheets.defectsSheet(result),
        colourings,
        gates: sheets.byFailure(result).map(({ name }) => name),
      };
    }
    if (tab === 'Reconvergence') {
      const result = await run('reconvergence', request);
      const colourings = (['pairs', 'stems'] as const).map((key) =>
        colouring(
          key,
          result.sites.map((site) => [site.name, site[key]]),
        ),
      );
      return {
        ...result,
        sheet: sheets.reconvergenceSheet(result),
        colourings,
        gates: result.sites.map(({ name }) => name),
      };
    }
    const words = wordsIn(this.typed.sites || (this.selection.gate ?? ''));
    if (words.length === 0) throw new Error('Name a site, or choose a gate in the schematic.');
    const sites = numbersByName(words.map((word) => (word.includes('=') ? word : `${word}=1`)).join(' '));
    const result = await run('outputErrors', {
      ...request,
      blocks: this.blocks,
      sites,
    });
    const colourings = (['cep', 'sampled'] as const).map((key) =>
      colouring(
        `wrong by ${key}`,
        result.endpoints.map((name, i) => [name, result[key].wrong[i]]),
        1,
      ),
    );
    return { ...result, sheet: sheets.outputErrorsSheet(result), colourings };
  }
}

let latest: MethodsState | undefined;

export function methodsStateOf(request: DesignRequest): MethodsState {
  if (!latest || JSON.stringify(latest.request) !== JSON.stringify(request))
    latest = new MethodsState(request);
  return latest;
}
