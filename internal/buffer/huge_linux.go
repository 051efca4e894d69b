package buffer

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// adviseHugePages asks for huge pages under a slice, which many systems give only on request. The LP's large arrays are
// read at random, and with small pages most reads would miss the processor's cache of addresses.
func adviseHugePages[T any](s []T) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), uintptr(cap(s))*unsafe.Sizeof(s[0]))
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(bytes))) % hugePage)
	if whole := (len(bytes) - skip) / hugePage; whole > 0 {
		_ = syscall.Madvise(bytes[skip:skip+whole*hugePage], syscall.MADV_HUGEPAGE) // It is only advice.
	}
}
