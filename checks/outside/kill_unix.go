//go:build unix

package outside

import (
	"os/exec"
	"syscall"
)

// killWithChildren makes a time-out end what the program has started, too: go
// and elan's lean do their work in other processes.
func killWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
