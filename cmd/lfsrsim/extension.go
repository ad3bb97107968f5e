package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// fileKinds gives the formats that suit each extension, the usual one first. Any other extension
// leaves the format alone.
type fileKinds[F comparable] map[string][]F

// strictExtensions are those of files that other programs read only in one format.
var strictExtensions = strings.Fields(".png .svg .pdf .jpg .jpeg .gif .eps .html .vcd .fst .ghw .json .coe .mif .wav .npy .xlsx .v .sv .vhd .vhdl .c .h .py")

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// settle sets the format from the file's name. If the user has chosen one, that wins, with a
// warning if the name says otherwise. It reports whether the name decided.
func (k fileKinds[F]) settle(o *output, format *F, chosen bool) bool {
	suited := k[extensionOf(o.path)]
	switch {
	case suited == nil:
		if extension := extensionOf(o.path); slices.Contains(strictExtensions, extension) {
			o.c.warn(fmt.Sprintf("this command has no format for a %s file, so %s is written as %v", extension, o.path, *format))
		}
	case !chosen:
		*format = suited[0]
		return true
	case !slices.Contains(suited, *format):
		o.c.warn(fmt.Sprintf("%s is written as %v, as asked, though its name suggests %v", o.path, *format, suited[0]))
	}
	return false
}
