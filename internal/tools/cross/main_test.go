package main

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestFindsWhatBreaksOnlyElsewhere(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"go.mod":    {Data: []byte("module m\ngo 1.26\n")},
		"m.go":      {Data: []byte("package m\nimport \"syscall\"\nfunc fast()\nfunc Stop() { syscall.Kill(1, 0) }\n")},
		"m_amd64.s": {Data: []byte("TEXT ·fast(SB),0,$0\n\tRET\n")},
	}))
	c := newChecker(dir)
	require.NoError(t, c.check("linux/amd64"))
	require.ErrorContains(t, c.check("windows/amd64"), "undefined: syscall.Kill")
	require.ErrorContains(t, c.check("linux/arm64"), "fast has no body")
}
