// The operations that take the place of wasm3's own. They rely on a memory that never moves or changes size.
#pragma once
#include "wasm/interpreter.h"

/** wasm3's one register is 32 bits here, so that it travels in a register of the core. A 64-bit value goes in this. */
#define wide_register (_mem->wideRegister)
#define REGISTER(TYPE) (*_Generic((TYPE)0, i64: &wide_register, u64: &wide_register, default: &_r0))

/** A shift's count, reduced in its own register. */
static inline __attribute__((always_inline)) u32 shift_count(u32 count) {
  __asm__ volatile("and %0, %0, #31" : "+r"(count));
  return count;
}

d_m3Op(Call) {
  pc_t callee = immediate(pc_t);
  m3stack_t frame = _sp + READ_LINE(_pc);
  IM3Operation first = READ_OPERATION(callee);
  m3ret_t trap = first(callee, frame, _mem, _r0);
  if (M3_UNLIKELY(trap)) return trap;
  nextOp();
}

d_m3Op(Entry) {
  const struct frame *frame = (const struct frame *)_pc;
  if (M3_UNLIKELY((void *)(_sp + frame->size) >= _mem->maxStack || is_c_stack_low())) return m3Err_trapStackOverflow;
  // Volatile, or the compiler would make library calls of these short loops.
  volatile m3slot_t *to = _sp + frame->first_local;
  for (u32 left = frame->locals; left; left--) *to++ = 0;
  const m3slot_t *from = frame->constants;
  for (u32 left = frame->constant_count; left; left--) *to++ = *from++;
  _pc += sizeof *frame / sizeof *_pc;
  nextOp();
}

d_m3Op(MemGrow) {
  _r0 = _r0 ? -1 : m3MemInfo(_mem)->numPages;
  nextOp();
}

d_m3Op(BranchTable) {
  u32 index = slot(u32), last = immediate(u32);
  _pc += M3_MIN(index, last) * (sizeof(pc_t) / sizeof *_pc);
  pc_t target = immediate(pc_t);
  jumpOp(target);
}

__attribute__((noinline, section(".text.op_out_of_bounds"))) static m3ret_t out_of_bounds(void) {
  return m3Err_trapOutOfBoundsMemoryAccess;
}

/** Checks an address against the two lines that `emit_memory_access` wrote, and gives its place on the chip. */
#define CHECKED(address)                                                           \
  ({                                                                               \
    u32 checked = (address);                                                       \
    if (M3_UNLIKELY(checked >= READ_LINE(_pc))) return out_of_bounds();          \
    (u8 *)_mem + checked + READ_LINE(_pc);                                         \
  })

#define LOAD_OPERATION(TYPE, STORED, form, address)             \
  d_m3Op(TYPE##_Load_##STORED##_##form) {                       \
    STORED value;                                               \
    __builtin_memcpy(&value, CHECKED(address), sizeof value);   \
    REGISTER(TYPE) = (TYPE)value;                               \
    nextOp();                                                   \
  }

/** A value in a slot is fetched last, by the number that is `lines` back, and `_r0` is spent: this spares registers. */
#define STORE_OPERATION(TYPE, STORED, form, address, lines)                       \
  d_m3Op(TYPE##_Store_##STORED##_##form) {                                        \
    if (lines) _pc++;                                                             \
    u8 *to = CHECKED(address);                                                    \
    __asm__ volatile("" : "+r"(to) : : "memory");                                 \
    STORED value = (STORED)(lines ? *(TYPE *)(_sp + _pc[-lines]) : REGISTER(TYPE)); \
    __builtin_memcpy(to, &value, sizeof value);                                   \
    if (lines) _r0 = (u32)to;                                                     \
    nextOp();                                                                     \
  }

#define LOAD_OPERATIONS(TYPE, STORED) LOAD_OPERATION(TYPE, STORED, r, _r0) LOAD_OPERATION(TYPE, STORED, s, slot(u32))

#define STORE_OPERATIONS(TYPE, STORED)                          \
  STORE_OPERATION(TYPE, STORED, rs, slot(u32), 0)               \
  STORE_OPERATION(TYPE, STORED, sr, _r0, 3)                     \
  STORE_OPERATION(TYPE, STORED, ss, slot(u32), 4)
