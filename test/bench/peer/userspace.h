/* The few kernel facilities that lib/bch.c uses, in terms of the C library. */
#include <endian.h>
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef uint32_t u32;

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(a, b) (((a) + (b) - 1) / (b))
#define WARN_ON(condition) (condition)
#define cpu_to_be32 htobe32
#define fls(x) ((x) ? 32 - __builtin_clz(x) : 0)
#define kmalloc(size, flags) malloc(size)
#define kzalloc(size, flags) calloc(1, size)
#define kfree free

#define EXPORT_SYMBOL_GPL(name)
#define MODULE_LICENSE(text)
#define MODULE_AUTHOR(text)
#define MODULE_DESCRIPTION(text)
