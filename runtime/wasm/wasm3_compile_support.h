// Additions to wasm3's compiler, which write the operands of the operations in wasm3_exec_support.h.
#pragma once

/** The first address that is out of bounds for this load or store, and its offset from the memory's header. */
static void emit_memory_access(IM3Compilation o, m3opcode_t opcode, u32 offset) {
  enum { FIRST_OPCODE = 0x28 };
  static const u8 BYTES[] = {4, 8, 4, 8, 1, 1, 2, 2, 1, 1, 2, 2, 4, 4, /* stores: */ 4, 8, 4, 8, 1, 2, 1, 2, 4};
  if (!o->page) return;
  const M3MemoryHeader *memory = o->runtime->memory.mallocated;
  i64 limit = (i64)(memory ? memory->length : 0) - offset - BYTES[opcode - FIRST_OPCODE] + 1;
  EmitLine(o->page, M3_MAX(limit, 0));
  EmitLine(o->page, offset + sizeof *memory);
}

/** Calls to a function that is not compiled yet form a list through their operands. */
static void emit_callee(IM3Compilation o, IM3Function callee, const void *operand) {
  pc_t place = EmitPointer(o, operand);
  if (place && !callee->compiled) callee->waitingCalls = place;
}

/** Completes the calls that wait for this function, and makes room for its frame. */
static struct frame *begin_function(IM3Compilation o, pc_t start) {
  o->function->compiled = start;
  while (o->function->waitingCalls) {
    pc_t *operand = (pc_t *)o->function->waitingCalls;
    o->function->waitingCalls = *operand;
    *operand = start;
  }
  struct frame *frame = (struct frame *)GetPC(o);
  o->page->info.lineIndex += sizeof *frame / sizeof(code_t);
  return frame;
}

static void end_function(const M3Function *function, struct frame *frame) {
  *frame = (struct frame){function->maxStackSlots, function->numRetAndArgSlots, function->numLocalBytes / sizeof(m3slot_t),
                          function->numConstantBytes / sizeof(m3slot_t), function->constants};
}
