// Package text is the one place where files as editors, spreadsheets and
// Windows save them become plain UTF-8, and where a user's text is made safe to
// quote.
package text

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// NewReader returns r as UTF-8 with lines that end in "\n". It drops a
// byte-order mark and decodes UTF-16 and UTF-32, marked or not. Reading fails
// after limit bytes of text, or once ctx is done.
func NewReader(ctx context.Context, r io.Reader, limit int64) io.Reader {
	return &reader{ctx: ctx, raw: r, limit: limit}
}

// ReadAll returns all that [NewReader] reads.
func ReadAll(ctx context.Context, r io.Reader, limit int64) (string, error) {
	var b strings.Builder
	_, err := io.Copy(&b, NewReader(ctx, r, limit))
	return b.String(), err
}

type reader struct {
	ctx          context.Context
	raw, decoded io.Reader
	read, limit  int64
	afterCR      bool
}

func (r *reader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	if r.decoded == nil {
		r.decoded = decode(bufio.NewReader(r.raw))
	}
	n, err := r.decoded.Read(p)
	r.read += int64(n)
	if r.read > r.limit {
		return 0, fmt.Errorf("the file is longer than the limit of %s", size(r.limit))
	}
	return r.newlines(p[:n]), err
}

// LimitLines returns a reader of r that fails as soon as a line is longer than
// limit bytes, so that whoever holds a line in memory need not count.
func LimitLines(r io.Reader, limit int) io.Reader {
	return &lineLimiter{r: r, limit: limit, line: 1}
}

type lineLimiter struct {
	r            io.Reader
	limit        int
	line, length int // the current line, and how much of it has been read
}

func (l *lineLimiter) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	for rest := p[:n]; ; {
		part, after, ended := bytes.Cut(rest, []byte{'\n'})
		l.length += len(part)
		if l.length > l.limit {
			return n - len(rest), fmt.Errorf("line %d is longer than the limit of %s", l.line, size(int64(l.limit)))
		}
		if !ended {
			return n, err
		}
		l.line++
		l.length = 0
		rest = after
	}
}

// newlines turns "\r\n" and "\r" into "\n" in place, and returns the length.
func (r *reader) newlines(p []byte) int {
	if !r.afterCR && bytes.IndexByte(p, '\r') < 0 {
		return len(p)
	}
	kept := p[:0]
	for _, b := range p {
		if b == '\r' {
			kept = append(kept, '\n')
		} else if b != '\n' || !r.afterCR {
			kept = append(kept, b)
		}
		r.afterCR = b == '\r'
	}
	return len(kept)
}

// decode tells the encoding by its mark, or else by the zero bytes that pad a
// first character of ASCII.
func decode(r *bufio.Reader) io.Reader {
	var head [4]byte
	peeked, _ := r.Peek(len(head)) // the next Read meets the error again
	n := copy(head[:], peeked)
	switch s := string(head[:]); {
	case s[:3] == "\xef\xbb\xbf":
		_, _ = r.Discard(3)
		return r
	case n == 4 && s[2:] == "\x00\x00" && (s[1] == 0 || s[:2] == "\xff\xfe"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(r)
	case n == 4 && s[:2] == "\x00\x00":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder().Reader(r)
	case n >= 2 && (s[1] == 0 || s[:2] == "\xff\xfe"):
		return utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder().Reader(r)
	case n >= 2 && (s[0] == 0 || s[:2] == "\xfe\xff"):
		return utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder().Reader(r)
	}
	return r
}

func size(n int64) string {
	for _, unit := range []string{"bytes", "KiB", "MiB"} {
		if n%1024 != 0 {
			return fmt.Sprint(n, " ", unit)
		}
		n /= 1024
	}
	return fmt.Sprint(n, " GiB")
}
