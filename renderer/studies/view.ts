/** This view adds studies to a run. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import StudiesView from './StudiesView.svelte';

export const view: ViewDescriptor = {
  id: 'studies',
  label: 'Studies',
  key: 'Alt+6',
  icon: 'M8.5 3A5.5 5.5 0 1 0 8.5 14A5.5 5.5 0 1 0 8.5 3M12.5 12.5L18 18',
  order: 60,
  needs: 'run',
  component: StudiesView,
};
