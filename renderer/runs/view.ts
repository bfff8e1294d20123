/** This view lists and compares the runs of the project. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import RunsView from './RunsView.svelte';

export const view: ViewDescriptor = {
  id: 'runs',
  label: 'Runs',
  key: 'Alt+7',
  icon: 'M3 4H8V16H3ZM12 9H17V16H12Z',
  order: 100,
  needs: 'run',
  component: RunsView,
};
