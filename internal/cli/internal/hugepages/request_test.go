//go:build linux && (amd64 || arm64) && !race

package hugepages

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"unsafe"
)

var block []byte

func TestLaterAllocationsLieInMarkedMemory(t *testing.T) {
	if !givenOnRequest() {
		t.Skip("this kernel takes no requests for huge pages")
	}
	block = make([]byte, 8<<20)
	address := uintptr(unsafe.Pointer(&block[4<<20]))
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Fatal(err)
	}
	inside := false
	for line := range strings.Lines(string(mappings)) {
		var start, end uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x ", &start, &end); n == 2 {
			inside = start <= address && address < end
		} else if inside && strings.HasPrefix(line, "VmFlags:") && strings.Contains(line, " hg") {
			return
		}
	}
	t.Error("the allocation is not marked for huge pages")
}
