package bundle_test

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

func TestSweepTakesOnlyWhatDeadBuildsLeft(t *testing.T) {
	for _, test := range []struct {
		name    string
		files   []string
		isOld   bool
		removed bool
	}{
		{"killed", []string{".tricycle-1/lock", ".tricycle-1/bundle/search.cnf"}, false, true},
		{"killed within the target", []string{"b/.tricycle-1/lock", "b/.tricycle-1/bundle/search.cnf"}, false, true},
		{"about to take its lock", []string{".tricycle-1/lock"}, false, false},
		{"killed before it wrote", []string{".tricycle-1/lock"}, true, true},
		{"live, with no lock", []string{".tricycle-1/bundle/search.cnf"}, false, false},
		{"long dead, with no lock", []string{".tricycle-1/bundle/search.cnf"}, true, true},
		{"with a user's file", []string{".tricycle-1/lock", ".tricycle-1/bundle/x", ".tricycle-1/notes"}, true, false},
		{"a user's folder", []string{".tricycle-old/lock", ".tricycle-old/bundle/x"}, true, false},
		{"a file", []string{".tricycle-1"}, true, false},
	} {
		root := t.TempDir()
		for _, file := range test.files {
			put(t, filepath.Join(root, file), "")
		}
		left, _ := filepath.Glob(filepath.Join(root, ".tricycle-*"))
		if left == nil {
			left, _ = filepath.Glob(filepath.Join(root, "b", ".tricycle-*"))
		}
		if test.isOld {
			check(t, os.Chtimes(left[0], time.Time{}, time.Now().Add(-25*time.Hour)))
		}

		check(t, build(t.Context(), paper(t, 999), filepath.Join(root, "b")))
		if _, err := os.Stat(left[0]); (err != nil) != test.removed {
			t.Errorf("%s: want removed: %v, but Stat says %v", test.name, test.removed, err)
		}
	}
}

func TestSweepLeavesALiveBuild(t *testing.T) {
	root := t.TempDir()
	live, err := paper(t, 999).Stage(t.Context(), root+"/a", "test")
	check(t, err)
	check(t, os.Chtimes(filepath.Dir(live.Dir()), time.Time{}, time.Now().Add(-100*time.Hour)))
	runtime.GC()

	check(t, build(t.Context(), paper(t, 999), root+"/b"))
	check(t, live.Manifest.Verify(t.Context(), live.Dir()))
	check(t, live.Discard())
}
