/** Installers need downloads and other systems, so only their configuration is checked here. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/needs.ts';

const { getConfig, validateConfiguration } = createRequire(import.meta.url)(
  'app-builder-lib/out/util/config/config.js',
);
const config = await getConfig(ROOT, null, null);
const validate = (given) => validateConfiguration(given, { isEnabled: false });

test("the configuration fits electron-builder's schema, which a misspelt key does not", async () => {
  await expect(validate(config)).resolves.toBeUndefined();
  await expect(validate({ ...config, nsis: { perMachin: true } })).rejects.toThrow(/nsis/);
});

test('the files that it names exist', () => {
  const launchers = [...config.mac.extraResources, ...config.win.extraFiles].map(({ from }) => from);
  const named = [...launchers, config.afterPack, `${config.directories.buildResources}/icon.png`];
  expect(named.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
});
