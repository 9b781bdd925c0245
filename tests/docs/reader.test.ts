// The test of the manual must catch a page that is wrong.
import { expect, test } from 'vitest';
import { follow } from './reader.ts';

const block = (info, ...lines) => `\`\`\`${info}\n${lines.join('\n')}\n\`\`\`\n\n`;
const FORMATS = block('sh', 'linecast formats');
const BUILD_APP = block('sh', 'linecast build --app app.ts -o app.uf2');
const WRONG_APP = block('ts file=app.ts', "import { paint } from 'linecast/app';", 'paint();');

test.each([
  ['a wrong flag', block('sh', 'linecast formats --all', 'true'), /exited with 2, not 0/],
  ['a pass that should be a failure', block('sh exit=1', 'true'), /exited with 0, not 1/],
  ['output that is not printed', FORMATS + block('text', '625i50 ...', '625p60 ...'), /shows "625p60/],
  ['output in the wrong order', FORMATS + block('text', '625p50 ...', '625i50 ...'), /shows "625i50/],
  ['a listing that does not compile', WRONG_APP + BUILD_APP, /exited with 2[\s\S]*paint/],
  ['a listing that nothing uses', WRONG_APP, /no command uses the listing app.ts/],
  ['a listing with no name', block('ts', 'paint();'), /needs file=NAME/],
  ['a line that the board refuses', block('sh board', 'linecast send "set white 950"'), /white cannot be "950"/],
  ['a board command that is not marked', block('sh', 'linecast send status'), /needs a board/],
  ['a wrong flag in a block that is only parsed', block('sh parse', 'linecast send --prot x status'), /--prot/],
  ['a mistyped mark', block('sh bored', 'true'), /cannot be marked "bored"/],
])('%s is caught', async (_, page, message) => {
  await expect(follow(page)).rejects.toThrow(message);
});

test('a block that is only parsed is not run', async () => {
  const page = block('sh parse', 'linecast analyze absent.u16 --json', 'false');
  await expect(follow(page)).resolves.toBeUndefined();
});
