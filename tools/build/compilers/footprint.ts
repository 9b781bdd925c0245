// Upper bounds on what wasm3 needs for an app. They are generous: an app that is past them may still fit.
import { ENGINE } from '../../../board/chip/engine.ts';

/** The workspace, less the app's memory, wasm3's stack and its records of the runtime and the module. */
const ROOM_BYTES = ENGINE.WORKSPACE_BYTES - ENGINE.APP_MEMORY_BYTES - 8 * 1024;
/** Usual code takes under 3. */
const BYTES_PER_CODE_BYTE = 4;
const BYTES_PER_FUNCTION = 100;
const STACK_SLOTS = 1024;
const CONSTANT_SLOTS = 120;
const OPERAND_SLOTS = 32;
/** With two slots each, and the two above, a function stays within wasm3's 256. */
const MAX_VARIABLES = 48;
const MAX_NESTING = 16;

interface FunctionShape {
  variables: number;
  slots: number;
  nesting: number;
  callees: string[];
}

function nestingOf(lines: string[]): number {
  const open: number[] = [];
  let deepest = 0;
  for (const line of lines) {
    const indent = line.search(/\S/);
    while (indent >= 0 && indent <= (open.at(-1) ?? -1)) open.pop();
    if (/^ *\((block|loop|if)\b/.test(line)) deepest = Math.max(deepest, open.push(indent));
  }
  return deepest;
}

/** `text` is Binaryen's: one instruction to a line, and indented by depth. */
function shapesOf(text: string): Map<string, FunctionShape> {
  const bodies = text.split(/^ \(func /m).slice(1);
  return new Map(
    bodies.map((body) => {
      const name = body.split(/\s/, 1)[0];
      const lines = body.split('\n');
      const variables = body.match(/\((local|param) /g)?.length ?? 0;
      const slots = 2 * variables + Math.min(CONSTANT_SLOTS, 2 * lines.length) + OPERAND_SLOTS;
      const callees = [...body.matchAll(/\(call (\$[^\s)]+)/g)].map(([, callee]) => callee);
      // An indirect call might reach the caller itself.
      if (body.includes('(call_indirect')) callees.push(name);
      return [name, { variables, slots, nesting: nestingOf(lines), callees }];
    }),
  );
}

/** The stack that the deepest chain of calls takes; infinite if a function can call itself. */
function stackSlots(shapes: Map<string, FunctionShape>): number {
  const known = new Map<string, number>();
  function from(name: string): number {
    const shape = shapes.get(name);
    if (shape && !known.has(name)) {
      known.set(name, Number.POSITIVE_INFINITY);
      known.set(name, shape.slots + Math.max(0, ...shape.callees.map(from)));
    }
    return known.get(name) ?? 0;
  }
  return Math.max(...[...shapes.keys()].map(from));
}

/** Whether the board is sure to have room to compile a module. It counts data as code, and allows for an upload. */
export function codeSurelyFits(wasm: Uint8Array, text: string): boolean {
  const functions = text.match(/\(func \$/g)?.length ?? 0;
  return (BYTES_PER_CODE_BYTE + 1) * wasm.length + BYTES_PER_FUNCTION * functions <= ROOM_BYTES;
}

/** Whether its functions, and their calls to one another, are sure to be within wasm3's stacks. */
export function stackSurelyFits(text: string): boolean {
  const shapes = shapesOf(text);
  const isSimple = ({ variables, nesting }: FunctionShape): boolean =>
    variables <= MAX_VARIABLES && nesting <= MAX_NESTING;
  return [...shapes.values()].every(isSimple) && stackSlots(shapes) <= STACK_SLOTS;
}
