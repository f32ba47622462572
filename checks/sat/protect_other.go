//go:build !unix && !windows

package sat

import "errors"

// protect fails where pages have no rights. There gophersat runs to its end.
func protect([]byte, bool) error { return errors.ErrUnsupported }
