// ESLint sees one file at a time, so cycles are looked for here. The floors are in scripts/lint/imports.js.

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    // An import that is not resolved could hide a cycle.
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true, path: '^\\.' } },
  ],
  options: { exclude: 'node_modules', tsPreCompilationDeps: true },
};
