package main

import (
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/spf13/cobra"
)

// A parsed is a flag whose text goes through a function.
type parsed struct {
	kind, text string
	parse      func(string) error
}

func (p *parsed) String() string { return p.text }
func (p *parsed) Type() string   { return p.kind }
func (p *parsed) Set(text string) error {
	p.text = text
	return p.parse(text)
}

// countFlag adds a flag for a count of at least least, written as 1000000, 1e6 or 2^20.
func countFlag[T int | int64](cmd *cobra.Command, target *T, name, short string, least T, usage string) {
	initial := ""
	if *target > 0 {
		initial = fmt.Sprint(*target)
	}
	cmd.Flags().VarP(&parsed{"N", initial, func(text string) error {
		x, err := number.Parse(text, 62)
		if err != nil {
			return err
		}
		if *target = T(x.Int64()); int64(*target) != x.Int64() || *target < least {
			return fmt.Errorf("give a number from %d up", least)
		}
		return nil
	}}, name, short, usage)
}

func bigFlag(cmd *cobra.Command, target **big.Int, name string, maxBits int, usage string) {
	cmd.Flags().Var(&parsed{"N", "", func(text string) (err error) {
		*target, err = number.Parse(text, maxBits)
		return err
	}}, name, usage)
}

// switchFlag adds a switch that stays nil unless it is given.
func switchFlag(cmd *cobra.Command, target **bool, name, usage string) {
	cmd.Flags().BoolFunc(name, usage, func(text string) error {
		choice, err := choose(text, []bool{true, false})
		*target = &choice
		return err
	})
}

// pairsFlag adds a flag that takes KEY=VALUE pairs, and may be repeated.
func pairsFlag(cmd *cobra.Command, name, kind, usage string, set func(key, value string) error) {
	var all []string
	flag := &parsed{kind: kind}
	flag.parse = func(text string) error {
		for pair := range strings.SplitSeq(text, ",") {
			key, value, _ := strings.Cut(pair, "=")
			if key == "" || value == "" {
				return fmt.Errorf("write %s, with commas between several", kind)
			}
			if err := set(strings.TrimSpace(key), strings.TrimSpace(value)); err != nil {
				return err
			}
		}
		all = append(all, text)
		flag.text = strings.Join(all, ",")
		return nil
	}
	cmd.Flags().Var(flag, name, usage)
}

// exclusive refuses two flags together.
func exclusive(cmd *cobra.Command, a, b string) {
	earlier := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed(a) && cmd.Flags().Changed(b) {
			return fmt.Errorf("--%s and --%s do not go together; give only one", a, b)
		}
		if earlier != nil {
			return earlier(cmd, args)
		}
		return nil
	}
}

func timeoutFlag(cmd *cobra.Command, target *time.Duration) {
	cmd.Flags().Var(&parsed{"TIME", "10m", func(text string) (err error) {
		if *target, err = time.ParseDuration(text); err != nil {
			*target, err = time.ParseDuration(text + "s")
		}
		if err != nil || *target <= 0 {
			return fmt.Errorf("give a time such as 90s or 10m")
		}
		return nil
	}}, "timeout", "stop an outside tool after this long")
}

func jsonFlag(cmd *cobra.Command) *bool { return cmd.Flags().Bool("json", false, "print JSON") }

func forceFlag(cmd *cobra.Command, target *bool) {
	cmd.Flags().BoolVar(target, "force", false, "overwrite files that lfsrsim did not generate")
}
