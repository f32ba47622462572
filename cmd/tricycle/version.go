package main

import (
	"cmp"
	"runtime/debug"
)

// release is set by -ldflags "-X main.release=v1.2.3" where Go cannot tell it.
var release string

// version returns the release, or else the tag or commit that Go has recorded.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return cmp.Or(release, info.Main.Version, "(devel)")
	}
	return cmp.Or(release, "(devel)")
}
