/** This is the entry of the window's page. */
import { mount } from 'svelte';
import App from './shell/App.svelte';
import { loadPreferences } from './state/preferences.ts';
import './theme.css';

await loadPreferences();
mount(App, { target: document.body });
