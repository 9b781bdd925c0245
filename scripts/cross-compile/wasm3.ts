// wasm3's sources, changed to suit a 32-bit core with little RAM. docs/internals/interpreter.md says why; the new code
// is in runtime/wasm/wasm3_*_support.h.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Rewrite, rewrite } from './rewrite.ts';

/** The old definition stays under a name that nothing uses. */
function replacedOperation(name: string): Rewrite {
  return { from: new RegExp(`d_m3Op\\s*\\(${name}\\)`), to: `d_m3Op (Replaced${name})` };
}

function wideComparison(name: string): Rewrite {
  return {
    from: new RegExp(`d_m3(Commutative)?Op_i *\\(([iu]64), ${name},`, 'g'),
    to: `d_m3$1OpMacro (_r0, wide_register, $2, ${name}, M3_OPER,`,
  };
}

const HALFWORD_CODE: Record<string, Rewrite[]> = {
  'm3_core.h': [
    { from: 'typedef void /*const*/ * code_t;', to: 'typedef u16 code_t;' },
    { from: 'd_m3CodePageFreeLinesThreshold 4+2', to: 'd_m3CodePageFreeLinesThreshold (LONGEST_LINES + BRIDGE_LINES)' },
    { from: /^d_m3EndExternC/m, to: '#include "wasm/wasm3_code_support.h"\n$&' },
  ],
  'm3_code.c': [
    { from: 'i_page->code [i_page->info.lineIndex++] = i_word;', to: 'EmitWord32 (i_page, (u32) i_word);' },
    {
      from: 'memcpy (& i_page->code[i_page->info.lineIndex++], & i_word, sizeof(i_word));',
      to: 'EmitLine (i_page, i_word); EmitLine (i_page, i_word >> 16);',
    },
    { from: 'i_page->info.lineIndex += 2;', to: 'i_page->info.lineIndex += 4;' },
  ],
  'm3_exec_defs.h': [
    { from: 'M3_MUSTTAIL return nextOpImpl()', to: 'RUN_FROM (_pc)' },
    { from: 'M3_MUSTTAIL return jumpOpImpl((pc_t)(PC))', to: 'RUN_FROM (PC)' },
    // Only operations that are never emitted use this.
    { from: '((IM3Operation)(* _pc))(_pc + 1, d_m3OpArgs)', to: '(__builtin_trap (), NULL)' },
  ],
  'm3_exec.h': [
    { from: '* ((TYPE *) _pc++)', to: 'READ_LINES (TYPE, _pc)' },
    { from: 'immediate (i32)', to: 'READ_LINE (_pc)' },
    { from: '(M3RawCall) (* _pc++)', to: 'immediate (M3RawCall)' },
    { from: 'jumpOp (* _pc);', to: 'pc_t target = immediate (pc_t); jumpOp (target);' },
    { from: '* (u32 *)_pc++', to: 'immediate (u32)' },
    { from: '* (u64 *)_pc; _pc += (M3_SIZEOF_PTR == 4) ? 2 : 1;', to: 'immediate (u64);' },
  ],
  'm3_compile.c': [
    { from: 'i_numLines += 2;', to: 'i_numLines += BRIDGE_LINES;' },
    { from: /EmitWord \((o->page|page), (op_\w+|i_operation)\)/g, to: 'EmitLine ($1, (u32) $2)' },
    { from: 'EmitWord32 (o->page, i_offset);', to: 'EmitLine (o->page, i_offset);' },
    { from: 'numCodeLines = targetCount + 4;', to: 'numCodeLines = 2 * targetCount + 6;' },
    { from: '(io_module->runtime, 4);', to: '(io_module->runtime, LONGEST_LINES + BRIDGE_LINES);' },
  ],
};

const NARROW_REGISTER: Record<string, Rewrite[]> = {
  'm3_core.h': [
    { from: 'typedef i64 m3reg_t;', to: 'typedef u32 m3reg_t;' },
    { from: '} M3MemoryHeader;', to: 'i64 wideRegister; $&' },
  ],
  'm3_exec.h': [
    { from: /OpMacro *\( _r0, +_r0, TYPE/g, to: 'OpMacro (REGISTER (TYPE), REGISTER (TYPE), TYPE' },
    ...['Equal', 'NotEqual', 'LessThan', 'GreaterThan', 'LessThanOrEqual', 'GreaterThanOrEqual'].map(wideComparison),
    { from: 'd_m3UnaryMacro( _r0, _r0,', to: 'd_m3UnaryMacro (REGISTER (TYPE), REGISTER (TYPE),' },
    { from: 'd_m3UnaryOp_i (i64, EqualToZero,', to: 'd_m3UnaryMacro (_r0, wide_register, i64, EqualToZero, M3_UNARY,' },
    { from: '(i64) _r0', to: 'wide_register' },
    { from: '(u64) _r0', to: 'wide_register' },
    { from: 'd_m3TypeModifyOp (_r0, _r0, i64', to: 'd_m3TypeModifyOp (wide_register, _r0, i64' },
    { from: 'd_m3SetRegisterSetSlot (i64, _r0)', to: 'd_m3SetRegisterSetSlot (i64, wide_register)' },
    { from: 'd_m3Select_i (i64, _r0)', to: 'd_m3Select_i (i64, wide_register)' },
  ],
};

const OWN_OPERATIONS: Record<string, Rewrite[]> = {
  'm3_exec.h': [
    { from: '#define jumpOp(PC) jumpOpDirect(PC)', to: '$&\n#include "wasm/wasm3_exec_support.h"' },
    ...['Call', 'Entry', 'MemGrow', 'BranchTable'].map(replacedOperation),
    { from: '((u32)(N) % 32)', to: 'shift_count (N)' },
    { from: 'm3_Yield ()', to: 'm3Err_none' },
    { from: 'd_m3Load(_r0, DEST_TYPE, SRC_TYPE)', to: 'LOAD_OPERATIONS (DEST_TYPE, SRC_TYPE)' },
    { from: 'd_m3Store(_r0, SRC_TYPE, DEST_TYPE)', to: 'STORE_OPERATIONS (SRC_TYPE, DEST_TYPE)' },
  ],
  'm3_function.h': [{ from: 'void * constants;', to: 'union { void * constants; pc_t waitingCalls; };' }],
  'm3_compile.c': [
    { from: '#define d_indent', to: '#include "wasm/wasm3_compile_support.h"\n$&' },
    { from: 'EmitConstant32 (o, memoryOffset);', to: 'emit_memory_access (o, i_opcode, memoryOffset);' },
    { from: 'op = op_Compile; operand = function;', to: 'op = op_Call; operand = function->waitingCalls;' },
    { from: 'EmitPointer (o, operand);', to: 'emit_callee (o, function, operand);' },
    { from: 'EmitPointer (o, io_function);', to: 'struct frame * frame = begin_function (o, pc);' },
    { from: '} _catch: ReleaseCompilationCodePage (o); return result;', to: 'end_function (io_function, frame);\n$&' },
    // A loop is a plain jump backwards, so it takes no room on the C stack.
    { from: '_ (EmitOp (o, op_Loop));', to: '' },
    { from: 'op_ContinueLoopIf', to: 'op_BranchIf_r' },
    { from: 'op_ContinueLoop', to: 'op_Branch' },
    { from: 'Read_opcode', to: 'read_opcode_guarded' },
  ],
};

/** What only loading needs is borrowed from the top of the heap. */
const BORROWED_TABLES: Record<string, Rewrite[]> = {
  'm3_core.c': [{ from: 'm3_Malloc ("UTF8", utf8Length + 1)', to: 'heap_borrow (utf8Length + 1, NULL, 0)' }],
  'm3_module.c': [
    {
      from: 'm3_ReallocArray (M3Function, io_module->functions, i_totalFunctions, io_module->allFunctions)',
      to: 'heap_borrow (i_totalFunctions * sizeof (M3Function), io_module->functions, io_module->allFunctions * sizeof (M3Function))',
    },
  ],
};

const WASM3_REWRITES = [HALFWORD_CODE, NARROW_REGISTER, OWN_OPERATIONS, BORROWED_TABLES];

export function adaptWasm3(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  const rewritten = WASM3_REWRITES.flatMap(Object.keys);
  for (const name of new Set([
    ...readdirSync(from).filter((file) => /^(m3_|wasm3).*\.[ch]$/.test(file)),
    ...rewritten,
  ])) {
    const rewrites = WASM3_REWRITES.flatMap((group) => group[name] ?? []);
    writeFileSync(join(to, name), rewrite(`wasm3's ${name}`, readFileSync(join(from, name), 'utf8'), rewrites));
  }
}
