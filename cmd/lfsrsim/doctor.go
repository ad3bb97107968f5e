package main

import (
	"runtime"
	"time"

	"github.com/lfsrsim/lfsrsim/internal/tool"
	"github.com/spf13/cobra"
)

func doctorCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Show which outside tools are installed, and how to get the rest",
		Long: `Show whether the HDL tools, gcc and python3 are on the PATH and new enough, and how to get the
rest. A tool is "limited" if it is too old for some commands, and "old" if for all. Only verify,
synth and audit use them, so a missing or old tool is not an error here.`,
		Example: "  lfsrsim doctor\n  lfsrsim doctor --json",
		Args:    arguments(0, 0),
	}
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		tools, err := tool.Survey(cmd.Context(), 20*time.Second)
		if err != nil {
			return err
		}
		system := runtime.GOOS + "/" + runtime.GOARCH
		if *asJSON {
			return writeJSON(c.out, struct {
				Version string        `json:"version"`
				System  string        `json:"system"`
				Tools   []tool.Status `json:"tools"`
			}{buildVersion(), system, tools})
		}
		c.printf("lfsrsim %s on %s\n\n", buildVersion(), system)
		rows := [][]string{{"tool", "status", "version", "needs", "used by", "path"}}
		for _, t := range tools {
			rows = append(rows, []string{t.Title, string(t.State), t.Version, t.Least, t.UsedBy, t.Path})
		}
		c.table("  ", rows)
		gap := "\n"
		for _, t := range tools {
			if t.Remedy != "" {
				c.println(gap + t.Remedy)
				gap = ""
			}
		}
		return nil
	}
	return cmd
}
