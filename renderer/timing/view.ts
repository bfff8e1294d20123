/** This view shows the static timing of the project. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import TimingView from './TimingView.svelte';

export const view: ViewDescriptor = {
  id: 'timing',
  label: 'Timing',
  key: 'Alt+5',
  icon: 'M10 2A8 8 0 1 0 10 18A8 8 0 1 0 10 2M10 5V10L13 12',
  order: 50,
  needs: 'project',
  component: TimingView,
};
