// What the C that wasm2c makes of the kernels is compiled against. The kernels are trusted, so nothing is checked, and
// their addresses are the chip's own. Loads and stores must be aligned, which lets the compiler merge them.
#pragma once
#include <string.h>

#include "chip/chip.h"

typedef uint8_t u8;
typedef int8_t s8;
typedef uint16_t u16;
typedef int16_t s16;
typedef uint32_t u32;
typedef int32_t s32;
typedef uint64_t u64 __attribute__((aligned(4))); // All that LDRD and STRD need.
typedef int64_t s64;

#define AT(type, address) (*(type *)(uintptr_t)(u32)(address))
#define i32_load_default32(memory, address) AT(u32, address)
#define i32_load8_u_default32(memory, address) ((u32)AT(u8, address))
#define i32_load8_s_default32(memory, address) ((u32)AT(s8, address))
#define i32_load16_u_default32(memory, address) ((u32)AT(u16, address))
#define i32_load16_s_default32(memory, address) ((u32)AT(s16, address))
#define i64_load_default32(memory, address) AT(u64, address)
#define i64_load8_u_default32(memory, address) ((u64)AT(u8, address))
#define i64_load8_s_default32(memory, address) ((u64)AT(s8, address))
#define i64_load16_u_default32(memory, address) ((u64)AT(u16, address))
#define i64_load16_s_default32(memory, address) ((u64)AT(s16, address))
#define i64_load32_u_default32(memory, address) ((u64)AT(u32, address))
#define i64_load32_s_default32(memory, address) ((u64)AT(s32, address))
#define i32_store_default32(memory, address, value) (AT(u32, address) = (value))
#define i32_store8_default32(memory, address, value) (AT(u8, address) = (value))
#define i32_store16_default32(memory, address, value) (AT(u16, address) = (value))
#define i64_store_default32(memory, address, value) (AT(u64, address) = (value))
#define i64_store8_default32(memory, address, value) (AT(u8, address) = (value))
#define i64_store16_default32(memory, address, value) (AT(u16, address) = (value))
#define i64_store32_default32(memory, address, value) (AT(u32, address) = (value))
#define memory_copy(to_memory, from_memory, to, from, size) memmove(&AT(u8, to), &AT(u8, from), size)
#define memory_fill(memory, to, value, size) memset(&AT(u8, to), value, size)
#define LOAD_DATA(memory, to, from, size) memcpy(&AT(u8, to), from, size)

#define FUNC_PROLOGUE
#define FUNC_EPILOGUE
#define UNREACHABLE __builtin_trap()
#define DIV_U(a, b) ((a) / (b))
#define REM_U(a, b) ((a) % (b))
#define I32_DIV_S(a, b) ((u32)((s32)(a) / (s32)(b)))
#define I32_REM_S(a, b) ((u32)((s32)(a) % (s32)(b)))
#define I64_DIV_S(a, b) ((u64)((s64)(a) / (s64)(b)))
#define I64_REM_S(a, b) ((u64)((s64)(a) % (s64)(b)))
#define I32_CLZ(a) __builtin_clzg((u32)(a), 32)
#define I32_CTZ(a) __builtin_ctzg((u32)(a), 32)
#define I64_CLZ(a) __builtin_clzg((u64)(a), 64)
#define I32_POPCNT(a) __builtin_popcount(a)
#define I32_ROTL(a, b) __builtin_rotateleft32(a, b)
#define I32_ROTR(a, b) __builtin_rotateright32(a, b)

// The imports of firmware/kernels/shared/chip.ts.
#define w2c_chip_read32(instance, address) REG(address, 0)
#define w2c_chip_write32(instance, address, value) (REG(address, 0) = (value))
#define w2c_chip_barrier(instance) barrier()
