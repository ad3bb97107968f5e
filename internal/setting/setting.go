// Package setting lets a library's error name an option without naming a command-line flag.
// The error gives the option's Go name, and a command turns that into its own spelling.
package setting

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A Name is an option, in lower case with hyphens between its words.
type Name string

// Names is several options, with commas between.
type Names []string

var (
	inBraces = regexp.MustCompile(`\{[a-z][a-z-]*\}`)

	// Most Go names are the words joined, each with a capital.
	irregular = map[string]string{
		"axis": "AXIS", "xnor": "XNOR", "lsb-first": "LSBFirst", "number": "the count", "port": "Ports", "tie": "Ties",
		"input-format": "Format", "dimension": "Dimensions", "param": "Params", "sim": "Simulators",
	}
)

func goName(name string) string {
	if known, ok := irregular[name]; ok {
		return known
	}
	words := strings.Split(name, "-")
	for i, word := range words {
		words[i] = strings.ToUpper(word[:1]) + word[1:]
	}
	return strings.Join(words, "")
}

type named struct {
	format  string
	args    []any
	wrapped error
}

// Errorf is fmt.Errorf for a message that names options: in its format as {lsb-first}, or as
// arguments of the types [Name] and [Names]. Other arguments are never taken for options.
func Errorf(format string, args ...any) error {
	return &named{format, args, fmt.Errorf(format, args...)}
}

func (e *named) Error() string { return e.spelt(always, goName) }

func (e *named) Unwrap() error { return e.wrapped }

func always(string) bool { return true }

func (e *named) spelt(offered func(string) bool, spell func(string) string) string {
	args := slices.Clone(e.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Name:
			args[i] = spell(string(arg))
		case Names:
			names := slices.Clone(arg)
			if slices.ContainsFunc(names, offered) {
				names = slices.DeleteFunc(names, func(name string) bool { return !offered(name) })
			}
			for j, name := range names {
				names[j] = spell(name)
			}
			args[i] = strings.Join(names, ", ")
		case error:
			args[i] = errors.New(SpellFor(arg, offered, spell))
		}
	}
	format := inBraces.ReplaceAllStringFunc(e.format, func(name string) string { return spell(name[1 : len(name)-1]) })
	return fmt.Errorf(format, args...).Error()
}

// Spell returns an error's message, with each option that it names as spell writes it.
func Spell(err error, spell func(name string) string) string { return SpellFor(err, always, spell) }

// SpellFor is [Spell] for a caller that offers only some options. Lists leave the others out.
func SpellFor(err error, offered func(name string) bool, spell func(name string) string) string {
	var causes []error
	switch e := err.(type) {
	case *named:
		return e.spelt(offered, spell)
	case interface{ Unwrap() error }:
		causes = []error{e.Unwrap()}
	case interface{ Unwrap() []error }:
		causes = e.Unwrap()
	}
	text := err.Error()
	for _, cause := range causes {
		if cause != nil {
			text = strings.Replace(text, cause.Error(), SpellFor(cause, offered, spell), 1)
		}
	}
	return text
}
