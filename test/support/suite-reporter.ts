/** Vitest calls the tests of other suites skipped. This leaves them out, so that a skip means that something is missing. */
import { VerboseReporter } from 'vitest/node';
import { MAY_SKIP } from './needs.ts';

export class SuiteReporter extends VerboseReporter {
  constructor(suite) {
    super({ summary: false });
    this.suite = suite;
  }

  onTestCaseResult(test) {
    if (this.suite.has(test.tags)) super.onTestCaseResult(test);
  }

  reportTestSummary(files, ...others) {
    const ownPart = (task) => {
      if (task.type === 'test') return this.suite.has(task.tags ?? []) ? task : [];
      return { ...task, tasks: task.tasks.flatMap(ownPart) };
    };
    super.reportTestSummary(files.map(ownPart), ...others);
  }

  onTestRunEnd(modules, ...others) {
    super.onTestRunEnd(modules, ...others);
    const skipped = modules
      .flatMap((module) => [...module.children.allTests('skipped')])
      .filter((test) => this.suite.has(test.tags));
    if (skipped.length === 0) return;
    if (MAY_SKIP) {
      this.log('Some tests were skipped. docs/development.md says what they need.');
    } else {
      this.error('No test may be skipped here, but these were:');
      for (const test of skipped) this.error(`  ${test.module.relativeModuleId} > ${test.fullName}`);
      process.exitCode = 1;
    }
  }
}
