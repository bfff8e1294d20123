/** This view compares the logic-level methods. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import MethodsView from './MethodsView.svelte';

export const view: ViewDescriptor = {
  id: 'methods',
  label: 'Methods',
  key: 'Alt+M',
  icon: 'M3 2V17H18M5.5 14.5L17 3M8 8.5H8.5M13 11H13.5M11.5 4.5H12',
  order: 80,
  needs: 'project',
  component: MethodsView,
};
