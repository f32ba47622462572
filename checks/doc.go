// Package checks is the front door of the library. Each call that it names is
// checked: it does not write, return or accept a false claim. None prints or
// exits, and each stops when its context ends.
package checks
