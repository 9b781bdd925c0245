import type { WasmFunction } from '../../tools/build/compilers/assemblyscript.ts';
import { snakeCase } from '../../tools/build/generate/runtime-header.ts';

/**
 * C that defines `table`, which links each import `module.someName` to the C function `module_some_name`.
 * The compiler checks each call against its prototype in `headers`.
 */
export function hostCallsSource(table: string, imports: WasmFunction[], headers: string[]): string {
  const wrappers = imports.map(({ module, name, parameters, hasResult }, index) => {
    const args = Array.from({ length: parameters }, (_, position) => `SLOT(${position + Number(hasResult)})`);
    const call = `${hasResult ? 'SLOT(0) = ' : ''}${module}_${snakeCase(name)}(${args.join(', ')})`;
    return `static m3ApiRawFunction(call${index}) { ${call}; m3ApiSuccess(); }`;
  });
  const entries = imports.map(({ module, name }, index) => `{"${module}", "${name}", call${index}},`);
  return [
    ...headers.map((header) => `#include "${header}"`),
    '#define SLOT(index) (*(uint32_t *)&_sp[index])',
    ...wrappers,
    `const struct host_call ${table}[] = {`,
    ...entries,
    '{0}};',
  ].join('\n');
}
