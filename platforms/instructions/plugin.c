/* A plugin for qemu-aarch64. At each getppid it prints the instructions run since the last, and how many of
 * them use the vector registers. */

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

/* Version 1 of the interface, which is QEMU 7.2's. Debian does not ship its header. */
int qemu_plugin_version = 1;
typedef struct block block;
typedef struct instruction instruction;
typedef void on_system_call(uint64_t, unsigned, int64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t,
                            uint64_t, uint64_t);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t, block *));
void qemu_plugin_register_vcpu_syscall_cb(uint64_t id, on_system_call *);
void qemu_plugin_register_vcpu_tb_exec_inline(block *, int operation, void *counter, uint64_t amount);
size_t qemu_plugin_tb_n_insns(const block *);
instruction *qemu_plugin_tb_get_insn(const block *, size_t index);
const void *qemu_plugin_insn_data(const instruction *);

enum { ADD = 0, GETPPID = 173 };

static uint64_t all, vector;

static void translated(uint64_t id, block *code) {
    size_t count = qemu_plugin_tb_n_insns(code), vectors = 0;
    (void)id;
    for (size_t i = 0; i < count; i++) {
        uint32_t word;
        memcpy(&word, qemu_plugin_insn_data(qemu_plugin_tb_get_insn(code, i)), sizeof word);
        /* These two bits are set for arithmetic on those registers, and for their loads and stores. */
        vectors += (word >> 26 & 3) == 3;
    }
    qemu_plugin_register_vcpu_tb_exec_inline(code, ADD, &all, count);
    qemu_plugin_register_vcpu_tb_exec_inline(code, ADD, &vector, vectors);
}

static void called(uint64_t id, unsigned cpu, int64_t number, uint64_t a, uint64_t b, uint64_t c, uint64_t d,
                   uint64_t e, uint64_t f, uint64_t g, uint64_t h) {
    (void)id, (void)cpu, (void)a, (void)b, (void)c, (void)d, (void)e, (void)f, (void)g, (void)h;
    if (number != GETPPID) return;
    printf("%" PRIu64 " %" PRIu64 "\n", all, vector);
    fflush(stdout);
    all = vector = 0;
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
    (void)info, (void)argc, (void)argv;
    qemu_plugin_register_vcpu_tb_trans_cb(id, translated);
    qemu_plugin_register_vcpu_syscall_cb(id, called);
    return 0;
}
