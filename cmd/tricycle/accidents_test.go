//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// shell runs a line in dir. TestMain has put tricycle on PATH.
func shell(t *testing.T, dir, line string) (output string, exit status) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return string(out), status(cmd.ProcessState.ExitCode())
}

// earlier returns a folder with the bundle b, and a test that it is still whole.
func earlier(t *testing.T) (dir string, whole func()) {
	dir = t.TempDir()
	if out, exit := shell(t, dir, "tricycle build 3 --out b"); exit != holds {
		t.Fatal(out)
	}
	return dir, func() {
		t.Helper()
		out, exit := shell(t, dir, "tricycle check b --no-outside")
		if exit != holds || !strings.Contains(out, "D3(3)") {
			t.Errorf("the earlier bundle is harmed:\n%s", out)
		}
	}
}

func litter(dir string) []string {
	found, _ := filepath.Glob(filepath.Join(dir, ".tricycle-*"))
	return found
}

func TestFullDisk(t *testing.T) {
	dir, whole := earlier(t)
	// A limit on a file's size fails a write in mid-file, as a full disk does.
	out, exit := shell(t, dir, "trap '' XFSZ; ulimit -f 100; tricycle build 8 --out b")
	if exit != badUsage || !strings.Contains(out, "cannot write the bundle b") || litter(dir) != nil {
		t.Errorf("status %d, litter %v, output %s", exit, litter(dir), out)
	}
	whole()

	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	for _, args := range []string{
		"emit json 4", "emit search-cnf 8", "verify 4", "rules", "search 4", "count 3", "check b --no-outside",
	} {
		out, exit := shell(t, dir, "tricycle "+args+" >/dev/full")
		if exit != badUsage || !strings.Contains(out, "no space left") {
			t.Errorf("%s: status %d, output %s", args, exit, out)
		}
	}
}

func TestSignalInMidWrite(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		dir, whole := earlier(t)
		cmd := exec.CommandContext(t.Context(), "tricycle", "build", "32", "--out", filepath.Join(dir, "b"))
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for writing := []string(nil); writing == nil; time.Sleep(time.Millisecond) {
			writing, _ = filepath.Glob(filepath.Join(dir, ".tricycle-*", "bundle", "search.cnf"))
		}
		if out, exit := shell(t, dir, "tricycle build 999 --out c"); exit != holds || len(litter(dir)) != 1 {
			t.Errorf("another build has left %v of the live one's folder:\n%s", litter(dir), out)
		}
		if err := errors.Join(cmd.Process.Signal(signal), cmd.Wait()); err == nil {
			t.Fatalf("%v did not stop it", signal)
		}
		exit := status(cmd.ProcessState.ExitCode())
		if signal == syscall.SIGINT && (exit != interrupted || litter(dir) != nil) {
			t.Errorf("status %d, litter %v", exit, litter(dir))
		}
		whole()
		if out, exit := shell(t, dir, "tricycle build 999 --out c"); exit != holds || litter(dir) != nil {
			t.Errorf("after %v, the next build has left %v:\n%s", signal, litter(dir), out)
		}
	}
}

func TestClosedPipe(t *testing.T) {
	for args, want := range map[string]status{
		"emit search-cnf 40": pipeClosed,
		"emit json 100":      pipeClosed,
		"verify 3..1000000":  pipeClosed, // not 0: the rest has no verdict
		"search 4 --all":     holds,
	} {
		var stderr bytes.Buffer
		cmd := exec.CommandContext(t.Context(), "tricycle", strings.Fields(args)...)
		cmd.Stderr = &stderr
		stdout, err := cmd.StdoutPipe()
		err = errors.Join(err, cmd.Start())
		if err != nil {
			t.Fatal(err)
		}
		_, err = bufio.NewReader(stdout).ReadString('\n')
		err = errors.Join(err, stdout.Close())
		if err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); status(cmd.ProcessState.ExitCode()) != want || stderr.Len() > 0 {
			t.Errorf("%s: %v, and it printed %q", args, err, &stderr)
		}
	}
}
