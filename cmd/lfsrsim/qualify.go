package main

import (
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/spf13/cobra"
)

// adviceFor words an error for the command that met it. A library does not know which that is,
// so it may name an option that the command lacks. Such a flag is left out of a list, and
// elsewhere comes with a command that has it.
func adviceFor(cmd *cobra.Command, err error) string {
	has := func(cmd *cobra.Command, name string) bool { return name == "help" || cmd.Flags().Lookup(name) != nil }
	text := setting.Spell(err, flagText)
	return setting.SpellFor(err, func(name string) bool { return has(cmd, name) }, func(name string) string {
		owners := slices.DeleteFunc(slices.Clone(cmd.Root().Commands()), func(other *cobra.Command) bool { return !has(other, name) })
		named := func(owner *cobra.Command) bool { return strings.Contains(text, owner.CommandPath()+" ") }
		if has(cmd, name) || len(owners) == 0 || slices.ContainsFunc(owners, named) {
			return flagText(name)
		}
		owner := owners[max(0, slices.IndexFunc(owners, func(c *cobra.Command) bool { return c.Name() == "hdl" }))]
		return owner.CommandPath() + " " + flagText(name)
	})
}
