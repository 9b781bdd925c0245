// The form of wasm3's compiled code, for all of its units. A line of code is 16 bits. An operation or a slot number
// takes one line, and a pointer two, at any even address: the core allows that.
#pragma once
#include "chip/heap.h"

/** The longest operation with its operands, and the branch from a full page to the next. */
enum { LONGEST_LINES = 7, BRIDGE_LINES = 3 };

#define EmitLine(page, value) ((page)->code[(page)->info.lineIndex++] = (code_t)(value))

#define READ_LINES(TYPE, pc)                  \
  ({                                          \
    TYPE read;                                \
    __builtin_memcpy(&read, pc, sizeof read); \
    pc += sizeof read / sizeof(code_t);       \
    read;                                     \
  })

// An operation has one spare register. Left to itself, the compiler reads all its lines first, and saves two more
// registers to hold them. These read each line when it is needed.

#define READ_LINE(pc)                                                            \
  ({                                                                             \
    u32 line;                                                                    \
    __asm__ volatile("ldrh %0, [%1], #2" : "=&r"(line), "+r"(pc) : : "memory"); \
    line;                                                                        \
  })

/** A line holds the low half of an operation's address. board/chip/link.ld sees that all have the same high half. */
#define READ_OPERATION(pc)                                                   \
  ({                                                                         \
    IM3Operation operation;                                                  \
    __asm__ volatile("ldrh %0, [%1], #2; movt %0, #:upper16:operations_start" \
                     : "=&r"(operation), "+r"(pc) : "r"(_r0) : "memory");    \
    operation;                                                               \
  })

#define RUN_FROM(start)                               \
  do {                                                \
    pc_t pc = (start);                                \
    IM3Operation first = READ_OPERATION(pc);          \
    M3_MUSTTAIL return first(pc, _sp, _mem, _r0);     \
  } while (0)

/** The operands of a function's first operation. Sizes are in slots. */
struct __attribute__((packed, aligned(2))) frame {
  u16 size, first_local, locals, constant_count;
  const m3slot_t *constants;
};

/** runtime/wasm/interpreter.c */
M3Result read_opcode_guarded(m3opcode_t *opcode, bytes_t *bytes, cbytes_t end);
