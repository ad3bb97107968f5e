package main

import (
	"errors"
	"fmt"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/cmd/lfsrsim/internal/locate"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/view/advice"
	"github.com/spf13/cobra"
)

// A location is what locate --json prints. The cycle is null for a state that never occurs.
type location struct {
	Cycle      *string `json:"cycle"`
	WordPeriod string  `json:"word_period,omitempty"`
	Reason     string  `json:"reason,omitempty"`
}

func locateCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "locate DESIGN STATE",
		Short: "Find the cycle at which a state occurs",
		Long: `Find the first cycle at which trace, with the same flags, shows STATE. The design is a single
LFSR, maximal or not, or an xorshift generator. Write STATE as for --state: the hex that trace
prints needs 0x in front.

The cycle is a discrete logarithm, so a late one takes no longer than an early one. Every
degree to 64 works. A higher one works if no prime factor of its period is above 2^46, and
is otherwise refused. The exit status is 1 if the state never occurs.`,
		Example: `  lfsrsim locate pcie 0xE817
  lfsrsim locate prbs31 0x12345678 --width 32
  lfsrsim locate max:61 0xC0FFEE --json
  lfsrsim locate xorshift64 0xDEADBEEF --state 1`,
		Args: arguments(2, 2),
	}
	asJSON := jsonFlag(cmd)
	design := addDesignFlags(cmd, c)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		d, err := design.parseAndWarn(args[0])
		if err != nil {
			return err
		}
		if d.Role() == catalog.Checksum {
			return errors.New("a CRC's state depends on its input, so it has no cycle to find; give an LFSR")
		}
		state, err := number.Parse(args[1], limit.Degree.Max)
		if err != nil {
			return fmt.Errorf("STATE must be one number, with 0x in front if it is hex: %w", err)
		}
		at, err := locate.InDesign(cmd.Context(), d, state)
		if count := d.Count(); err == nil && count != nil {
			if at.Period = count; at.Cycle.Cmp(count) >= 0 {
				err = fmt.Errorf("%w: the counter starts again before it", locate.ErrNever)
			}
		}
		switch never := errors.Is(err, locate.ErrNever); {
		case never && *asJSON:
			return errors.Join(errCheckFailed, writeJSON(c.out, location{Reason: advice.For(err)}))
		case never:
			c.note("lfsrsim: " + advice.For(err))
			return errCheckFailed
		case err != nil:
			return err
		case *asJSON:
			return writeJSON(c.out, location{Cycle: new(at.Cycle.String()), WordPeriod: at.Period.String()})
		}
		c.printf("State %s is at cycle %v, and recurs every %v.\n", number.Hex(state), at.Cycle, at.Period)
		return nil
	}
	return cmd
}
