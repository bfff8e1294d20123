<!-- This table lists some of a run's gates, the highest FIT first. -->
<script lang="ts">
  import type { AnalyzeResult } from '../../electron/api/analysis.ts';
  import { gateShare, significant } from '../../electron/presentation/wording.ts';
  import { activity } from '../state/activity.svelte.ts';
  import type { Run } from '../state/app-state.svelte.ts';
  import type { Column } from '../widgets/column.ts';
  import DataTable from '../widgets/DataTable.svelte';

  type Gate = AnalyzeResult['gates'][number];

  const { run, gates, label }: { run: Run; gates: Gate[]; label: string } = $props();
  const columns: Column<Gate>[] = [
    { title: 'Gate', width: 'minmax(0, 3fr)', value: (gate) => gate.name },
    { title: 'Cell', width: 'minmax(0, 2fr)', value: (gate) => gate.cell },
    { title: 'FIT', width: '66px', value: (gate) => gate.fit, text: (gate) => significant(gate.fit) },
    {
      title: 'Share',
      width: '78px',
      value: (gate) => gate.fit,
      text: (gate) => gateShare(gate.fit / (run.result.fit || 1)),
      share: (gate) => gate.fit / (gates[0].fit || 1),
    },
  ];
</script>

<section class="pane side" aria-label={label}>
  <DataTable
    noun="gates"
    rows={gates}
    {columns}
    selected={run.selection.gate}
    onselect={(gate: Gate) => run.selection.selectGate(gate.name)}
    onopen={() => (activity.view = 'circuit')}
  />
  <p class="pane-footer muted small">Double-click or Enter opens a gate's pulses.</p>
</section>
