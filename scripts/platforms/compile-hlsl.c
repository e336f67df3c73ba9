// compile-hlsl.exe DXC BYTES: compiles each *.dxc.hlsl of up to that size in the current folder, as wgpu would.
// A file's first line is "// PROFILE ENTRY_POINT". mingw-w64 has no header for DXC, so the calls are declared here.

#define COBJMACROS
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#include <d3dcommon.h>

static const GUID COMPILER_CLASS = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID COMPILER3 = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID RESULT = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

typedef struct {
  const char *text;
  size_t size;
  UINT code_page;
} Source;

// The first methods of IDxcResult.
typedef struct Result {
  struct {
    void *query_interface, *add_ref;
    ULONG(WINAPI *release)(struct Result *);
    HRESULT(WINAPI *get_status)(struct Result *, HRESULT *);
    void *get_result;
    HRESULT(WINAPI *get_errors)(struct Result *, ID3DBlob **);
  } *methods;
} Result;

// The first methods of IDxcCompiler3.
typedef struct Compiler {
  struct {
    void *query_interface, *add_ref, *release;
    HRESULT(WINAPI *compile)(struct Compiler *, const Source *, LPCWSTR *, UINT, void *, const GUID *, Result **);
  } *methods;
} Compiler;

typedef HRESULT(WINAPI *CreateInstance)(const GUID *, const GUID *, Compiler **);

// The whole file, with a zero after it, or NULL.
static char *read_file(const char *name, size_t size) {
  FILE *file = fopen(name, "rb");
  if (!file) return NULL;
  char *text = calloc(size + 1, 1);
  if (text) fread(text, 1, size, file);
  fclose(file);
  return text;
}

// Says why if DXC refuses it.
static BOOL compiles(Compiler *compiler, const char *name, const Source *source) {
  wchar_t profile[16], entry_point[256];
  LPCWSTR args[] = {L"-E", entry_point, L"-T", profile, L"-HV", L"2018", L"-no-warnings", L"-Ges",
                    L"-enable-16bit-types"};
  Result *result;
  if (!source->text || sscanf(source->text, "// %15ls %255ls", profile, entry_point) != 2 ||
      FAILED(compiler->methods->compile(compiler, source, args, ARRAYSIZE(args), NULL, &RESULT, &result))) {
    printf("%s could not be given to DXC\n", name);
    return FALSE;
  }
  HRESULT status = E_FAIL;
  ID3DBlob *errors = NULL;
  result->methods->get_status(result, &status);
  if (FAILED(status) && SUCCEEDED(result->methods->get_errors(result, &errors)) && errors) {
    int shown = min(ID3D10Blob_GetBufferSize(errors), 600);
    printf("%s: %.*s\n", name, shown, (const char *)ID3D10Blob_GetBufferPointer(errors));
    ID3D10Blob_Release(errors);
  }
  result->methods->release(result);
  return SUCCEEDED(status);
}

int main(int count, char **args) {
  HMODULE library = count == 3 ? LoadLibraryA(args[1]) : NULL;
  CreateInstance create = library ? (CreateInstance)GetProcAddress(library, "DxcCreateInstance") : NULL;
  Compiler *compiler;
  WIN32_FIND_DATAA file;
  HANDLE search = FindFirstFileA("*.dxc.hlsl", &file);
  if (!create || FAILED(create(&COMPILER_CLASS, &COMPILER3, &compiler)) || search == INVALID_HANDLE_VALUE) {
    puts("DXC did not load, or there is no *.dxc.hlsl");
    return 2;
  }
  int compiled = 0, refused = 0, too_large = 0;
  do {
    if (file.nFileSizeLow > strtoul(args[2], NULL, 10)) {
      too_large++;
      continue;
    }
    char *text = read_file(file.cFileName, file.nFileSizeLow);
    Source source = {text, file.nFileSizeLow, CP_UTF8};
    if (compiles(compiler, file.cFileName, &source)) compiled++;
    else refused++;
    fflush(stdout);
    free(text);
  } while (FindNextFileA(search, &file));
  printf("DXC compiled %d stages, refused %d, and was not given %d over %s bytes\n", compiled, refused, too_large,
         args[2]);
  return refused > 0 || compiled == 0;
}
