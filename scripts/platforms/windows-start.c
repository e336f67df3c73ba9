// The little of Microsoft's static start-up code that a Rust DLL needs. For tests only: MSVC links a release.

typedef void (*Function)(void);

#define IN_SECTION(name) __attribute__((section(name), used))

// The linker sorts sections by the name after the $, so each pair encloses what the crates put between.
IN_SECTION(".CRT$XCA") const Function constructors_begin = 0;
IN_SECTION(".CRT$XCZ") const Function constructors_end = 0;
IN_SECTION(".CRT$XLA") const Function thread_callbacks_begin = 0;
IN_SECTION(".CRT$XLZ") const Function thread_callbacks_end = 0;
IN_SECTION(".tls") __attribute__((aligned(64))) char _tls_start = 0;
IN_SECTION(".tls$ZZZ") char _tls_end = 0;

unsigned _tls_index;

// An IMAGE_TLS_DIRECTORY, which the linker finds by this name.
const struct {
  const void *start, *end, *index, *callbacks;
  unsigned zero_fill, flags;
} _tls_used = {&_tls_start, &_tls_end, &_tls_index, &thread_callbacks_begin + 1};

// Named by code that has floats, and by Rust's panics. Neither is read.
int _fltused;
const void *type_info_vftable[2];

enum { DLL_PROCESS_ATTACH = 1 };

int _DllMainCRTStartup(void *dll, unsigned reason, void *reserved) {
  if (reason != DLL_PROCESS_ATTACH) return 1;
  // Volatile, since to the compiler the two ends are unrelated objects.
  for (const Function *volatile each = &constructors_begin; each < &constructors_end; each++) {
    if (*each) (*each)();
  }
  return 1;
}
