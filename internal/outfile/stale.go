package outfile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Stale says how the file at path differs from want, or returns "" if it does not. CRLF counts
// as LF, since Git on Windows checks text out that way, and stamps do not count.
func Stale(path string, want []byte) (string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return path + " is missing", nil
	case err == nil && !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a plain file, so it cannot be checked", path)
	case err == nil && info.Size() > 2*int64(len(want))+1<<20:
		return path + " is stale: it is far too long", nil
	}
	got, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	got, _, _ = unstamp(got)
	want, _, _ = unstamp(want)
	if got = bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")); bytes.Equal(got, want) {
		return "", nil
	}
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	return fmt.Sprintf("%s is stale: it differs from line %d", path, 1+bytes.Count(want[:same], []byte("\n"))), nil
}
