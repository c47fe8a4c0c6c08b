/* Rust's standard library gets random bytes from this DLL, which Wine 8 lacks. It is only for
   the tests, and is in no archive. */

#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) {
    return RtlGenRandom(bytes, (ULONG)length);
}
