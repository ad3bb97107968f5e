package main

import (
	"github.com/lfsrsim/lfsrsim/cmd/lfsrsim/internal/manpage"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/spf13/cobra"
)

func manCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "man DIR",
		Short:   "Write a man page for each command",
		Example: "  lfsrsim man share/man/man1",
		Args:    arguments(1, 1),
	}
	var force bool
	forceFlag(cmd, &force)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		pages := manpage.Pages(cmd.Root())
		err := outfile.Write(cmd.Context(), args[0], force, pages...)
		if err == nil {
			c.printf("Wrote %d pages to %s\n", len(pages), args[0])
		}
		return err
	}
	return cmd
}
