/** This state holds the options, testability results and tests of one design. It outlives its view. */
import type { DesignRequest } from '../../electron/api/analysis.ts';
import { type Atpg, FAULT_KINDS } from '../../electron/api/atpg.ts';
import type { PatternSampling, Testability } from '../../electron/api/testability.ts';
import { numberIn } from '../dialogs/word-lists.ts';
import { activity } from '../state/activity.svelte.ts';
import { Selection } from '../state/selection.svelte.ts';

export const TABS = ['Statements', 'Nets', 'Sequences'] as const;
export type Tab = (typeof TABS)[number];

export class TestabilityState {
  readonly request: DesignRequest;
  readonly selection: Selection;
  /** Until one is chosen, the one that suits the design. */
  tab?: Tab = $state();
  /** By the request's key, as they are typed. */
  readonly typed: Record<string, string> = $state({});
  stems: PatternSampling['stems'] = $state('exact');
  sat = $state(true);
  kinds = $state([...FAULT_KINDS]);
  statements?: Testability = $state.raw();
  nets?: Testability = $state.raw();
  tests?: Atpg = $state.raw();

  constructor(request: DesignRequest) {
    this.request = request;
    this.selection = new Selection(request);
  }

  /** `keys` are the fields of the tab. */
  async compute(tab: Tab, keys: string[]): Promise<void> {
    if (activity.job) return;
    const { typed, stems, sat } = this;
    const numbers = keys
      .filter((key) => (typed[key] || '').trim() !== '')
      .map((key) => [key, numberIn(typed[key])]);
    const request = { ...this.request, ...(Object.fromEntries(numbers) as object) };
    const stage = 'Reading the design';
    if (tab === 'Sequences')
      this.tests = await activity.runJob('atpg', { ...request, kinds: [...this.kinds] }, stage);
    else {
      const result = await activity.runJob(
        'testability',
        { ...request, stems, sat, level: tab === 'Nets' ? 'gates' : 'rtl' },
        stage,
      );
      this[tab === 'Nets' ? 'nets' : 'statements'] = result;
    }
  }
}

let latest: TestabilityState | undefined;

export function testabilityStateOf(request: DesignRequest): TestabilityState {
  if (!latest || JSON.stringify(latest.request) !== JSON.stringify(request))
    latest = new TestabilityState(request);
  return latest;
}
