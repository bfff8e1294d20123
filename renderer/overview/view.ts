/** This view shows the FIT of a run, and where it comes from. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import Overview from './Overview.svelte';

export const view: ViewDescriptor = {
  id: 'overview',
  label: 'Overview',
  key: 'Alt+2',
  icon: 'M3 17V9M8 17V3M13 17V11M18 17V14',
  order: 20,
  needs: 'run',
  component: Overview,
};
