/** This view hardens the design of a run. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import HardenView from './HardenView.svelte';

export const view: ViewDescriptor = {
  id: 'harden',
  label: 'Harden',
  key: 'Alt+H',
  icon: 'M10 2L17 4.5V10C17 14 14 16.5 10 18C6 16.5 3 14 3 10V4.5ZM7 10L9.3 12.3L13.3 8',
  order: 70,
  needs: 'run',
  component: HardenView,
};
