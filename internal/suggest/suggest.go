// Package suggest finds what a mistyped name was meant to be.
package suggest

import (
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Closest returns up to three names that are nearest to text, or none if nothing is near.
func Closest(text string, names []string) []string {
	if len(text) > 64 {
		return nil
	}
	text = strings.ToLower(text)
	best, found := 1+len(text)/4, []string(nil)
	for _, name := range names {
		d := levenshtein.ComputeDistance(text, strings.ToLower(name))
		if sameLetters(text, name) || len(text) >= 2 && strings.HasPrefix(name, text) {
			d = min(d, 1)
		}
		if Bare(text) == Bare(name) {
			d = 0
		}
		if d < best {
			best, found = d, nil
		}
		if d == best && len(found) < 3 {
			found = append(found, name)
		}
	}
	return found
}

// sameLetters catches swapped letters, which edit distance counts twice.
func sameLetters(a, b string) bool {
	for _, r := range a {
		if strings.Count(a, string(r)) != strings.Count(b, string(r)) {
			return false
		}
	}
	return len(a) == len(b)
}

// Bare returns a name in lower case, without the spaces and punctuation that people vary.
func Bare(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" -_/.,:;", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// Hint asks after the names that are nearest to text.
func Hint(text string, names []string) string { return Ask(Closest(text, names)...) }

// Ask returns "did you mean a or b? ", or "" if there is nothing to offer.
func Ask(guesses ...string) string {
	if len(guesses) == 0 {
		return ""
	}
	return "did you mean " + List(guesses, "or") + "? "
}

// List writes items as "a, b and c".
func List(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}
