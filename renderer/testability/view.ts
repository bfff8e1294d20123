/** This view rates testability and finds tests. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import TestabilityView from './TestabilityView.svelte';

export const view: ViewDescriptor = {
  id: 'testability',
  label: 'Testability',
  key: 'Alt+T',
  icon: 'M7 2H13M8 2V8L3.5 17H16.5L12 8V2M6 12.5H14',
  order: 90,
  needs: 'project',
  component: TestabilityView,
};
