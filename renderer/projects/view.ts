/** This view lists the recent projects and the examples. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import Welcome from './Welcome.svelte';

export const view: ViewDescriptor = {
  id: 'projects',
  label: 'Projects',
  key: 'Alt+1',
  icon: 'M2 5V16H18V7H10L8 4H2Z',
  order: 10,
  needs: 'nothing',
  component: Welcome,
};
