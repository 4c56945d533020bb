//go:build linux && (amd64 || arm64)

package hugepages

import (
	"syscall"
	"unsafe"
)

const (
	pageSize     = 2 << 20
	blockSize    = 64 << 20
	madvCollapse = 25
)

func init() {
	if givenOnRequest() {
		mark(1)
	}
}

// Extend marks the next 512 MB, which is worth its cost for a large model.
func Extend() {
	if givenOnRequest() {
		mark(8)
	}
}

// mark holds so many blocks at once, each the stack of one goroutine.
func mark(blocks int) {
	marked := make(chan struct{})
	go func() {
		defer close(marked)
		growStack(false)
		var top byte
		start := (uintptr(unsafe.Pointer(&top)) - blockSize) &^ (pageSize - 1)
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, blockSize+pageSize, syscall.MADV_HUGEPAGE)
		if blocks > 1 {
			mark(blocks - 1)
		} else {
			_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, pageSize, madvCollapse) // this page is partly in use
		}
	}()
	<-marked
}

// growStack needs room for the result of blank even when it makes no call, and
// then touches none of it. A stack's size is a power of two, so this takes one block.
//
//go:noinline
func growStack(call bool) {
	if call {
		blank()
	}
}

//go:noinline
func blank() (_ [blockSize/2 + pageSize]byte) { return }

// givenOnRequest reports whether the kernel's policy is neither always nor never.
func givenOnRequest() bool {
	file, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer syscall.Close(file)
	var policy [64]byte
	n, _ := syscall.Read(file, policy[:])
	return n > 0 && string(policy[:n]) == "always [madvise] never\n"
}
