// Compiles the HLSL on standard input as a release build of wgpu does. Prints the CPU seconds that this took, and
// FXC's messages on standard error.
#include <d3dcompiler.h>
#include <stdio.h>
#include <windows.h>

static double cpu_seconds(void) {
    FILETIME created, ended, kernel, user;
    GetProcessTimes(GetCurrentProcess(), &created, &ended, &kernel, &user);
    double high = (double)kernel.dwHighDateTime + user.dwHighDateTime;
    return (high * 0x1p32 + kernel.dwLowDateTime + user.dwLowDateTime) * 1e-7;
}

int main(int argc, char **argv) {
    static char source[1 << 24];
    if (argc != 3) {
        fputs("usage: fxc NAME ENTRY_POINT < HLSL\n", stderr);
        return 2;
    }
    size_t length = fread(source, 1, sizeof source, stdin);
    ID3DBlob *code = NULL, *messages = NULL;
    double start = cpu_seconds();
    HRESULT result = D3DCompile(source, length, argv[1], NULL, NULL, argv[2], "cs_5_1", D3DCOMPILE_ENABLE_STRICTNESS, 0,
                                &code, &messages);
    printf("%.1f", cpu_seconds() - start);
    if (messages) {
        fputs(messages->lpVtbl->GetBufferPointer(messages), stderr);
    }
    if (FAILED(result)) {
        fprintf(stderr, "D3DCompile returned 0x%08lx\n", (unsigned long)result);
    }
    return FAILED(result);
}
