package main

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkWholeCommand runs "verify 10000" as a process. Most of that is start-up,
// which any work in the initializer of a package's variable adds to.
func BenchmarkWholeCommand(b *testing.B) {
	program := filepath.Join(b.TempDir(), "tricycle.exe")
	if out, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}

	var cpu time.Duration
	for b.Loop() {
		cmd := exec.CommandContext(b.Context(), program, "verify", "10000")
		if err := cmd.Run(); err != nil {
			b.Fatal(err)
		}
		cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	b.ReportMetric(float64(cpu)/float64(b.N), "cpu-ns/op")
}
