// The compiler's own thread. It gets the path of an app, and answers with the module or with what is wrong.
import { parentPort } from 'node:worker_threads';
import { compileApp } from '../../build/app.ts';
import { causeOf } from '../../common/errors.ts';

export type Compilation = { module: Uint8Array; error?: undefined } | { error: string };

parentPort?.on('message', async (path: string) => {
  const result: Compilation = await compileApp(path).then(
    (module) => ({ module: new Uint8Array(module) }),
    (error) => ({ error: causeOf(error) }),
  );
  parentPort?.postMessage(result);
});
