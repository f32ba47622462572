//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/tricycle/tricycle/checks/outside/outsidetest"
)

// The binary must need nothing of the source tree, nor any other program.
func TestInstalledBinaryStandsAlone(t *testing.T) {
	outsidetest.Need(t, "go")
	outsidetest.Need(t, "git")
	root, exit := shell(t, "../..", "test -e .git && pwd")
	if exit != holds || testing.Short() {
		t.Skip("this needs a git checkout, and time to compile")
	}
	t.Setenv("ROOT", strings.TrimSpace(root))
	out, exit := shell(t, t.TempDir(), `set -e
		git clone -q "file://$ROOT" clone
		GOBIN=$PWD/installed go install -C clone -trimpath ./cmd/tricycle
		CGO_ENABLED=0 go build -C clone -trimpath -ldflags '-s -w -X main.release=v9.9.9' \
			-o ../release/tricycle ./cmd/tricycle
		rm -rf clone
		for kind in installed release; do
			mkdir empty-$kind
			(cd empty-$kind; PATH=$PWD/../$kind; tricycle --version; tricycle build 4)
		done`)
	if exit != holds || strings.Count(out, "wrote tricycle-m4") != 2 || !strings.Contains(out, "tricycle v9.9.9") {
		t.Errorf("status %d:\n%s", exit, out)
	}
}
