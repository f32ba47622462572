//go:build !unix

package outside

import "os/exec"

// killWithChildren leaves the default, which kills the program alone.
func killWithChildren(*exec.Cmd) {}
