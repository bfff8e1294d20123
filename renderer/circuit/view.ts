/** This view follows one strike through the circuit. */
import type { ViewDescriptor } from '../shell/view-descriptor.ts';
import CircuitView from './CircuitView.svelte';

export const view: ViewDescriptor = {
  id: 'circuit',
  label: 'Circuit',
  key: 'Alt+3',
  icon: 'M5 4H9A6 6 0 0 1 9 16H5ZM1 7H5M1 13H5M15 10H19',
  order: 30,
  needs: 'run',
  component: CircuitView,
};
