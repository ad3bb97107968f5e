package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/verify"
	"github.com/spf13/cobra"
)

func modelCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "model DESIGN",
		Short: "Print a C header or Python module that gives the same bits as a core",
		Long: `Print a model of a core, for firmware and benches: one C99 header that is also C++, or one
Python 3 module. It needs no library. Every design and role that has a core has a model.

In C, every name starts with --name: NAME_t s; NAME_init(&s); NAME_next(&s). In Python it is
m = Model(); next(m). A CRC has update and value instead, a scrambler has scramble, and a
checker has update and its counts.

With -o FILE.h or FILE.py, the name gives the language. A file that was edited, or came from a
different design, is kept as NAME.orig when it is replaced. With --check, nothing is written,
and the exit status is 1 if the file is missing or stale.`,
		Example: `  lfsrsim model prbs31 --width 32 --lang c
  lfsrsim model crc32 --name fcs -o fcs.h
  lfsrsim model 64b66b --width 64 --role descrambler --lang python
  lfsrsim model taus88 --seed 7 -o noise.py && lfsrsim model taus88 --seed 7 -o noise.py --check`,
		Args: arguments(1, 1),
	}
	language := verify.C
	choiceFlag(cmd, &language, "lang", "language", verify.ModelLanguages()...)
	out := addOutputFlags(cmd, c)
	check := cmd.Flags().Bool("check", false, "write nothing, and exit with status 1 if the file at -o is stale")
	exclusive(cmd, "check", "force")
	name := cmd.Flags().String("name", "", "the `NAME` that starts every identifier in C (default: the core's)")
	flags := addDesignFlags(cmd, c)
	flags.addRoleFlags()
	var options circuit.Options
	addCounterFlags(cmd, &options)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if out.isFile() {
			language, err = modelLanguage(out.path, language, cmd.Flags().Changed("lang"))
		} else if *check {
			err = errors.New("--check needs the model to look at; name its file with -o")
		}
		if err != nil {
			return err
		}
		d, err := flags.parseAndWarn(args[0])
		if err != nil {
			return err
		}
		text, err := verify.Model(cmd.Context(), d, options, language, *name)
		switch {
		case err != nil:
			return err
		case !out.isFile():
			_, err = c.out.Write(text)
			return err
		case *check:
			difference, err := outfile.Stale(out.path, text)
			if err != nil {
				return err
			}
			return (&hdlOutput{c: c, path: out.path}).report(difference)
		}
		warnings, err := outfile.Update(cmd.Context(), filepath.Dir(out.path), out.force, outfile.Bytes(filepath.Base(out.path), text))
		if c.warn(warnings...); err == nil && isCSource(out.path) {
			c.warn("the C model is a header, whose functions are static; #include " + out.path + " rather than linking it, or end its name in .h")
		}
		return err
	}
	return cmd
}

func isCSource(path string) bool {
	return slices.Contains([]string{".c", ".cc", ".cpp", ".cxx"}, extensionOf(path))
}

// modelLanguage returns the language that a file's name asks for, if that agrees with any that was given.
func modelLanguage(path string, chosen verify.ModelLanguage, given bool) (verify.ModelLanguage, error) {
	extension := extensionOf(path)
	if slices.Contains([]string{".hpp", ".hh", ".hxx"}, extension) || isCSource(path) {
		extension = verify.C.Extension()
	}
	for _, language := range verify.ModelLanguages() {
		switch {
		case language.Extension() != extension:
		case given && language != chosen:
			return "", fmt.Errorf("--lang %v does not suit %s; leave it out, or end the name in %s", chosen, path, chosen.Extension())
		default:
			return language, nil
		}
	}
	if !given || strings.HasSuffix(path, "/") {
		return "", fmt.Errorf("%s does not name a language; end it in .h for a C header or .py for Python", path)
	}
	return chosen, nil
}
