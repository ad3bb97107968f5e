// Package shell writes commands for people to paste into a POSIX shell.
package shell

import (
	"regexp"
	"strings"
)

var bare = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Command returns an lfsrsim command line in which every argument stays one word of text.
func Command(args ...string) string {
	words := []string{"lfsrsim"}
	for _, arg := range args {
		words = append(words, Quote(arg))
	}
	return strings.Join(words, " ")
}

// Quote returns text as one word of a command line.
func Quote(text string) string {
	if bare.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
