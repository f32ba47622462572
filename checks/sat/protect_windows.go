package sat

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// protect gives or takes the right to read and write a page.
func protect(page []byte, usable bool) error {
	var rights, before uint32 = windows.PAGE_NOACCESS, 0
	if usable {
		rights = windows.PAGE_READWRITE
	}
	return windows.VirtualProtect(uintptr(unsafe.Pointer(&page[0])), uintptr(len(page)), rights, &before)
}
