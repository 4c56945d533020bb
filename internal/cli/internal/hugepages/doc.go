// Package hugepages asks Linux for the heap in pages of 2 MB.
//
// In a virtual machine, faulting memory in 4 KB at a time can take longer than
// the solve that uses it. Many kernels give huge pages only on request, and
// Go's runtime makes none. So a block of the heap is taken, marked and given
// back untouched, and later allocations reuse its addresses. The block is a
// goroutine's stack, as that is given back without a collection. Should the
// runtime change, or the kernel refuse, only speed is lost.
//
// The first 64 MB are marked at start-up. Importing nothing above syscall puts
// that ahead of most other packages' initialisation.
package hugepages
