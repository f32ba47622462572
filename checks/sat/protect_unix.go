//go:build unix

package sat

import "golang.org/x/sys/unix"

// protect gives or takes the right to read and write a page.
func protect(page []byte, usable bool) error {
	if usable {
		return unix.Mprotect(page, unix.PROT_READ|unix.PROT_WRITE)
	}
	return unix.Mprotect(page, unix.PROT_NONE)
}
