package bundle

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// scratch is the path of a folder that one build has to itself. It holds a lock
// file and the staged bundle. The system frees the lock however the build ends,
// which tells the folder of a killed build from that of a live one.
type scratch string

const (
	scratchPrefix = ".tricycle-"
	lockName      = "lock"
	bundleName    = "bundle"

	// longestBuild is the age at which a folder with no lock is taken for dead.
	// Not every release of tricycle takes the lock.
	longestBuild = 24 * time.Hour
)

// heldLocks maps each scratch to its *flock.Flock. Without it, the garbage
// collector could free the lock of a folder that is still in use.
var heldLocks sync.Map

func newScratch(parent string) (scratch, error) {
	dir, err := os.MkdirTemp(parent, scratchPrefix)
	return scratch(dir), err
}

func (s scratch) bundle() string { return filepath.Join(string(s), bundleName) }

func (s scratch) lockFile() string { return filepath.Join(string(s), lockName) }

// hold takes the lock. It comes before the bundle's folder is made.
func (s scratch) hold() {
	lock := flock.New(s.lockFile(), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	// On a file system with no locks, sweep gets none either, and keeps off.
	_, _ = lock.TryLock()
	heldLocks.Store(s, lock)
}

// remove deletes the lock file last, so that a sweep can finish the job.
func (s scratch) remove() error {
	err := os.RemoveAll(s.bundle())
	if lock, ok := heldLocks.Load(s); ok {
		_ = lock.(*flock.Flock).Unlock() // Windows does not delete an open file
		heldLocks.Delete(s)
	}
	if err != nil {
		return err
	}
	return os.RemoveAll(string(s))
}

// sweep removes the scratch folders that dead builds have left in dir. What it
// cannot remove is no reason to fail this build.
func sweep(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		s := scratch(filepath.Join(dir, entry.Name()))
		if entry.IsDir() && isScratchName(entry.Name()) && s.isAbandoned() {
			_ = s.remove()
		}
	}
}

// isScratchName holds for the names that [newScratch] makes.
func isScratchName(name string) bool {
	number, ok := strings.CutPrefix(name, scratchPrefix)
	return ok && number != "" && strings.Trim(number, "0123456789") == ""
}

// isAbandoned errs on the side of no.
func (s scratch) isAbandoned() bool {
	entries, err := os.ReadDir(string(s))
	isForeign := func(entry os.DirEntry) bool { return entry.Name() != lockName && entry.Name() != bundleName }
	if err != nil || slices.ContainsFunc(entries, isForeign) {
		return false
	}

	// Until the bundle's folder is there, a live build may be about to take the lock.
	if !exists(string(s), bundleName) {
		return s.isOld()
	}
	lock := flock.New(s.lockFile(), flock.SetFlag(os.O_RDWR))
	isFree, err := lock.TryLock()
	if errors.Is(err, os.ErrNotExist) {
		return s.isOld()
	}
	return isFree && lock.Unlock() == nil
}

func (s scratch) isOld() bool {
	info, err := os.Stat(string(s))
	return err == nil && time.Since(info.ModTime()) > longestBuild
}
